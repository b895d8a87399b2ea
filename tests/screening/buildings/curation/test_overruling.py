import csv
import io
import uuid

from django.urls import reverse

from codes.facts import read_facts
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.overruling import overrule, withdraw
from screening.buildings.surveys.review import approve
from tests.cast import SCHOOL, add_revision, make_building
from tests.screening.buildings.tables.test_switching import SOUND

REASON = "Columns were <b>jacketed</b>"


def levels(building):
    building.refresh_from_db()
    return building.risk_level, building.computed_level


def test_both_levels_show_everywhere_until_it_is_withdrawn(building, engineer, admin, outsider, client_of):
    client, url = client_of(engineer), reverse("curation:overrule", args=[building.uid])
    good = {"level": "low", "reason": REASON, "revision": building.result.revision.uid}
    outsider.role = "engineer"
    outsider.save()
    for each in (url, reverse("curation:withdraw", args=[building.uid])):
        assert [client_of(user).post(each, good).status_code for user in (admin, outsider)] == [403, 404]
    for bad in ({"reason": ""}, {"level": "high"}, {"level": "unknown"}, {"revision": uuid.uuid4()}):
        assert client.post(url, good | bad).status_code == 400

    assert "&lt;b&gt;jacketed" in client.post(url, good, follow=True).text
    assert levels(building) == ("low", "high")
    assert "Overruled by an engineer" in client.get(reverse("buildings:list")).text
    told = client.get(reverse("api:building", args=[building.uid])).json()
    assert (told["risk"]["level"], told["computed_level"]) == ("low", "high")
    assert told["overruled"]["reason"] == REASON
    exported = client.post(reverse("exports:list", args=["csv"])).getvalue().decode("utf-8-sig")
    [row] = csv.DictReader(io.StringIO(exported))
    columns = ("risk", "computed_risk", "overruled_by", "overruled_reason")
    assert [row[f"result_{name}"] for name in columns] == ["low", "high", "engineer", REASON]

    client.post(reverse("curation:withdraw", args=[building.uid]))
    assert levels(building) == ("high", "high")
    assert [change.kind for change in building.history.all()] == ["overruled", "overrule_withdrawn"]


def test_it_follows_its_survey_and_lapses_with_new_facts(building, engineer, officer, client_of):
    other = make_building(building.organisation)
    overrule(building, engineer, "medium", REASON)
    approve(building.survey, officer)
    merge(other, building, officer)
    assert levels(other) == ("medium", "high")
    unmerge(building, officer)
    assert (levels(other), levels(building)) == (("high", "high"), ("medium", "high"))

    add_revision(building.survey, read_facts(SCHOOL | {"storeys": 3}))
    assert levels(building) == ("high", "high")
    assert "Other findings now decide it" in client_of(officer).get(building.get_absolute_url()).text


def test_raising_to_high_calls_for_a_detailed_evaluation(organisation, engineer, client_of):
    client, building = client_of(engineer), make_building(organisation, SOUND)

    def calls():
        exported = client.post(reverse("exports:list", args=["csv"])).getvalue().decode("utf-8-sig")
        [row] = csv.DictReader(io.StringIO(exported))
        listed = client.get(reverse("buildings:list")).text
        return row["result_detailed_evaluation"], ">Evaluate<" not in listed

    assert calls() == ("no", True)
    overrule(building, engineer, "high", REASON)
    assert calls() == ("yes", False)
    withdraw(building, engineer)
    assert calls() == ("no", True)
