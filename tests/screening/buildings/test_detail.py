import html
import re
import uuid
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from codes.facts import FACTS, read_facts
from codes.methods import METHODS
from codes.methods.dpt import UNOFFICIAL
from codes.wording import localise
from screening.accounts.models import Role
from screening.buildings.models import Result, Source, State, Survey
from screening.buildings.presenter import figure
from screening.buildings.summaries import refresh_building
from tests.cast import SCHOOL, add_revision, make_building, make_user

MEMBERS = {"upper_floor_area_m2": 313.2, "column_area_m2": 2.16, "infill_solid_x_m2": 1.8}


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def part(page, start, end):
    return words("<" + page[page.index(start) :].split(end)[0])


def page_of(client, building, **query):
    response = client.get(building.get_absolute_url(), query)
    assert response.status_code == 200
    return response.text


def survey_again(building, **changes):
    survey = Survey.objects.create(
        organisation=building.organisation,
        building=building,
        source=Source.FIELD,
        state=State.SUBMITTED,
        surveyed_on=date(2025, 6, 1),
    )
    add_revision(survey, read_facts(SCHOOL | changes))
    return survey


@pytest.mark.parametrize("language", ["en", "th"])
def test_shows_the_verdict_and_every_line_of_working(client_of, surveyor, language):
    building = make_building(surveyor.organisation, **MEMBERS)
    result = localise(building.result.screened, language)
    page = page_of(client_of(surveyor, language), building)
    for text in [result["risk"]["verdict"], *result["risk"]["next_steps"], result["regulation"]["summary"]]:
        assert text in words(page)
    for name, method in {"site": result["site"], **result["methods"]}.items():
        shown = part(page, f'id="{name}"', "</article>")
        for step in method.get("steps", []):
            assert step["label"] in shown
            assert step["source"] in shown
        for assumption in method.get("assumed", []):
            assert assumption["text"] in shown
    assert ("28 มีนาคม 2568" if language == "th" else "28 March 2025") in page


def test_fema_reads_as_a_sum(client_of, surveyor, building):
    shown = part(page_of(client_of(surveyor), building), 'id="fema"', "</article>")
    assert METHODS["fema"].shown(building.result.screened["methods"]["fema"]["score"]) in shown
    assert re.search(r"− \d\.\d", shown)
    assert "+ −" not in shown


def test_the_dpt_table_is_called_unofficial_beside_each_of_its_scores(client_of, surveyor, building):
    page = page_of(client_of(surveyor), building)
    assert localise(UNOFFICIAL, "en") in part(page, 'id="dpt"', "</article>")
    assert "*" in part(page, 'data-method="dpt"', "</li>")
    assert "* Rests on recalled or unofficial figures" in part(page, 'class="fine-print"', "</p>")


def test_shows_the_stored_result_rather_than_scoring_again(client_of, surveyor, building):
    stored = building.result.screened
    stored["methods"]["fema"]["score"] = 4.7
    Result.holding(stored | {"edition": "an earlier edition"}, building.result.revision_id, {}).save()
    page = page_of(client_of(surveyor), building)
    assert "4.7" in part(page, 'data-method="fema"', "</li>")
    assert "an earlier edition" in page


def test_a_place_alone_gives_a_hazard_and_an_unknown_risk(client_of, officer):
    building = make_building(officer.organisation, {"province": "เชียงราย"}, source=Source.DESK)
    page = page_of(client_of(officer), building)
    verdict = part(page, 'id="verdict"', "</section>")
    assert "Risk unknown" in verdict
    assert "desk record" in verdict
    assert "level-low" not in page
    assert "SDS" in part(page, 'id="site"', "</article>")
    assert FACTS["building_type"].label.en in part(page, 'id="fema"', "</article>")
    assert f"/field/?building={building.uid}" in page
    assert "/field/?survey=" not in page


def test_a_building_with_no_place_says_what_that_leaves_unknown(client_of, officer):
    page = page_of(client_of(officer), make_building(officer.organisation, {"name": "Store"}))
    assert "The hazard is unknown" in page
    assert "Which regulations apply is unknown" in page


def test_shows_members_and_extra_columns_as_text(client_of, officer, building):
    markup = "<img src=x> & co"
    add_revision(
        building.survey,
        read_facts(SCHOOL | {"name": markup, "notes": markup, "campus": markup}),
        members={"columns": [{"count": 24, "width_cm": 30, "depth_cm": 35}]},
        extra_columns={"Asset <no>": "0071"},
    )
    make_building(officer.organisation, campus=markup)
    page = page_of(client_of(officer), building)
    assert "<img src=x>" not in page
    for text in (markup, "24 of 30 × 35 cm", "Asset <no> 0071"):
        assert text in words(page)


def test_earlier_surveys_and_revisions_stay_readable(client_of, surveyor, building):
    client, first = client_of(surveyor), building.survey
    add_revision(first, read_facts(SCHOOL | {"occupants": 777}))
    survey_again(building, occupants=888)
    current = page_of(client, building)
    assert "888 people" in current
    assert "Show the current result" not in current
    assert "777 people" in page_of(client, building, survey=first.uid)
    oldest = page_of(client, building, survey=first.uid, revision=1)
    assert "280 people" in oldest
    assert "Show the current result" in oldest
    assert f".pdf?language=en&amp;survey={first.uid}&amp;revision=1" in oldest


def test_a_building_whose_only_survey_was_sent_back_still_has_a_page(client_of, surveyor, building):
    building.surveys.update(state=State.RETURNED)
    refresh_building(building)
    shown = words(page_of(client_of(surveyor), building))
    assert "Sent back" in shown
    assert "no survey that counts" in shown


def test_refuses_a_survey_or_revision_that_is_not_the_buildings(client_of, surveyor, outsider, building):
    foreign = make_building(outsider.organisation).survey
    queries = [{"survey": each} for each in (foreign.uid, uuid.uuid4(), "x")]
    queries += [{"revision": each} for each in (2, -1, "x", 10**30)]
    client = client_of(surveyor)
    assert {client.get(building.get_absolute_url(), query).status_code for query in queries} == {404}


def test_only_the_organisation_sees_it(client, client_of, outsider, building):
    assert client_of(outsider).get(building.get_absolute_url()).status_code == 404
    assert client.get(building.get_absolute_url()).url.startswith("/accounts/sign-in/")


def test_buttons_follow_the_role(client_of, surveyor, manager, building):
    teammate = make_user(surveyor.organisation, Role.SURVEYOR, "teammate")

    def offered(user):
        return set(re.findall(r"/field/\?(\w+)=", page_of(client_of(user), building)))

    assert offered(surveyor) == {"building", "survey"}
    assert offered(teammate) == {"building"}
    assert offered(manager) == set()


def test_queries_do_not_grow_with_surveys_or_the_campus(client_of, surveyor):
    client = client_of(surveyor)
    building = make_building(surveyor.organisation, campus="School")
    with CaptureQueriesContext(connection) as alone:
        page_of(client, building)
    expected = len(alone)
    for number in range(3):
        make_building(surveyor.organisation, campus="School", name=f"Hall {number}")
        survey_again(building, campus="School")
    with CaptureQueriesContext(connection) as together:
        assert "Hall 2" in page_of(client, building)
    assert len(together) == expected


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.1 + 0.2, "0.3"),
        (-0.4, "−0.4"),
        (-0.0, "0"),
        (2160.0, "2,160"),
        (1234500.0, "1,234,500"),
        ("C", "C"),
    ],
)
def test_figures_read_as_people_write_them(value, text):
    assert figure(value) == text


def test_the_summary_says_the_risk_plainly_and_hides_it_for_a_wreck(client_of, officer):
    def verdict(**facts):
        page = page_of(client_of(officer), make_building(officer.organisation, **facts))
        return part(page, 'id="verdict"', "</section>")

    said = verdict(soft_storey=None, occupants=None)
    for text in ("About 1 in", "A new building here: 1 in", "times the chance", "Soft storey", "not counted"):
        assert text in said
    wreck = verdict(damage_state="collapsed")
    assert "keep people out" in wreck and "1 in" not in wreck and "baht" not in wreck
