"""One verdict for a building, whatever is done to it."""

from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from codes.errors import Refused
from screening.analysis.tools import saving
from screening.buildings import attachments
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.overruling import overrule, withdraw
from screening.buildings.curation.removals import delete, restore
from screening.buildings.models import Attached, Building, FollowUp, Result, Survey
from screening.buildings.surveys.review import approve, send_back
from tests import device
from tests.cast import SCHOOL, make_building, make_campus_record
from tests.screening.analysis.frames.frames import save_tiny
from tests.screening.buildings.tables.test_switching import SOUND, switch, upload
from tests.screening.exchange.imports.conftest import load  # noqa: F401

pytestmark = pytest.mark.both_databases

SOUND_ROW = "reference,district,storeys,building_type,soil,soft_storey,short_columns,torsion,{}\n"
SOUND_ROW += "A,5701,2,W1,B,no,no,no,{}\n"


@pytest.fixture
def visit(client_of, surveyor):
    """`visit(building, day, **facts)` sends a phone's survey of a sound house, and gives the survey."""
    phone = client_of(surveyor)

    def sent(building=None, day=1, extra=None, **facts):
        survey = device.new_survey() | {"surveyed_on": f"2025-04-{day:02}"} | (extra or {})
        survey["facts"] = {key: value for key, value in (SOUND | facts).items() if value is not None}
        if building:
            survey["building"] = str(building.uid)
        reply = device.send(phone, survey)
        assert reply.status_code in (200, 201), reply.json()
        return Survey.objects.get(uid=survey["uid"])

    return sent


@pytest.fixture(autouse=True)
def summaries_agree_with_their_records(db):
    yield
    call_command("rebuild_summaries", "--check")


def now(building):
    return Building.objects.get(pk=building.pk)


def level(building):
    return now(building).risk_level


def test_every_key_to_a_building_has_a_rule():
    keys = {
        f"{relation.related_model._meta.label}.{relation.field.name}": relation.related_model
        for relation in Building._meta.get_fields(include_hidden=True)
        if relation.auto_created and not relation.concrete and relation.field.name != "made_for"
    }
    assert keys.keys() == attachments.RULES.keys()
    moving = {key for key, rule in attachments.RULES.items() if rule.merge is attachments.Merge.MOVES}
    assert moving == {key for key, model in keys.items() if issubclass(model, Attached)}


def test_damage_stands_until_a_later_survey_records_a_milder_state(visit, officer):
    first = visit(damage_state="collapsed", damage_event="Mae Lao")
    building = first.building
    approve(first, officer)
    approve(visit(building, day=2), officer)
    assert (level(building), now(building).damage_state) == ("high", "collapsed")
    repaired = visit(building, day=3, damage_state="none")
    assert level(building) == "high"
    approve(repaired, officer)
    assert (level(building), now(building).damage_state) == ("low", "none")


def test_reported_damage_counts_before_review_and_after_sending_back(visit, officer):
    first = visit(damage_state="none")
    approve(first, officer)
    report = visit(first.building, day=2, damage_state="severe")
    assert level(first.building) == "high"
    send_back(report, officer, "The photo is dark")
    assert level(first.building) == "high"


def test_a_list_of_damage_outweighs_an_earlier_survey(visit, officer, load):  # noqa: F811
    survey = visit(reference="A", damage_state="none")
    approve(survey, officer)
    load("reference,damage_state\nA,collapsed\n")
    assert level(survey.building) == "high"


def test_an_engineer_cannot_lower_a_collapsed_building(visit, engineer):
    with pytest.raises(Refused, match="Severe damage"):
        overrule(visit(damage_state="collapsed").building, engineer, "low", "Looks fine")


def test_an_overruling_survives_a_new_phone_number(load, engineer):  # noqa: F811
    load(SOUND_ROW.format("phone", "053 1"))
    building = Building.objects.get()
    overrule(building, engineer, "high", "Rotten posts")
    load(SOUND_ROW.format("phone", "053 2"))
    assert (level(building), now(building).second_look) == ("high", False)


def test_a_raised_level_stands_for_a_second_look_until_an_engineer_ends_it(
    visit, engineer, officer, client_of
):
    building = visit().building
    overrule(building, engineer, "high", "Rotten posts")
    newer = visit(building, day=2, storeys=1)
    assert (level(building), now(building).second_look) == ("high", True)
    assert "Needs a second look" in client_of(officer).get(building.get_absolute_url()).text
    send_back(newer, officer, "Count again")
    assert (level(building), now(building).second_look) == ("high", False)
    withdraw(building, engineer)
    assert level(building) == "low"


def test_a_lowered_level_ends_only_when_a_fact_that_scores_changes(visit, engineer):
    building = visit(**SCHOOL).building
    computed = level(building)
    overrule(building, engineer, "low", "Jacketed")
    visit(building, day=2, **SCHOOL | {"name": "Renamed"})
    assert level(building) == "low" != computed
    visit(building, day=3, **SCHOOL | {"storeys": 3})
    assert (level(building), now(building).overruled_level) == (now(building).computed_level, "")


def test_an_overruling_to_medium_never_hides_a_later_high(visit, engineer):
    building = visit().building
    overrule(building, engineer, "medium", "Some doubt")
    visit(building, day=2, damage_state="severe")
    assert level(building) == "high"


def test_the_table_preview_knows_of_overrulings(visit, engineer, admin, client_of):
    overruled, plain = visit().building, visit(name="Plain").building
    overrule(overruled, engineer, "high", "Rotten posts")
    client = client_of(admin)
    sent = upload(client)
    effect = client.get(sent.get_absolute_url()).context["effect"]
    assert [each["uid"] for each in effect["buildings"]] == [str(plain.uid)]
    switch(client, sent)
    assert level(plain) == effect["buildings"][0]["after"] != "low"


def test_a_duplicates_pass_does_not_lift_a_failed_check(visit, engineer, officer):
    kept, duplicate = visit().building, visit().building
    failed = saving.save_check(kept, engineer, "landslide", {}, {"outcome": "fail"})
    saving.save_check(duplicate, engineer, "landslide", {}, {"outcome": "pass"})
    merge(kept, duplicate, officer)
    assert (level(kept), now(kept).detailed_evaluation) == ("medium", True)
    saving.withdraw(failed, engineer, "Wrong slope")
    assert (level(kept), now(kept).detailed_evaluation) == ("low", False)


def test_a_fact_that_the_survey_lacks_is_kept_from_the_record(organisation, visit, officer, client_of):
    record = make_building(organisation, SOUND, source="desk", use="school", pounding=True, torsion=False)
    survey = visit(latitude=None, longitude=None, occupants=None, torsion=None)
    merge(record, survey.building, officer)
    merged = now(record)
    assert (merged.survey, merged.latitude, merged.occupants) == (survey, SCHOOL["latitude"], 280)
    assert merged.result.facts["pounding"] is True
    assert "torsion" not in merged.result.facts
    assert "From its other records" in client_of(officer).get(record.get_absolute_url()).text
    unmerge(survey.building, officer)
    assert (now(survey.building).latitude, now(survey.building).occupants) == (None, None)


def test_a_position_in_another_district_is_not_kept(organisation, visit):
    record = make_building(organisation, SOUND, source="desk")
    visit(record, district="พาน", latitude=None, longitude=None)
    assert now(record).latitude is None


def test_a_refused_visits_name_and_place_outlive_a_thin_survey(visit):
    building = visit(extra={"outcome": "refused"}, campus="Wat school").building
    visit(building, day=2, reference="R-1", name=None, latitude=None, longitude=None)
    kept = now(building)
    assert (kept.name, kept.latitude, kept.campus.name) == (SCHOOL["name"], SCHOOL["latitude"], "Wat school")


def test_a_demolished_building_leaves_the_totals_once_that_is_approved(visit, officer):
    building = visit().building
    gone = visit(building, day=2, extra={"outcome": "demolished"})
    assert now(building).left_out == ""
    approve(gone, officer)
    assert now(building).left_out == "demolished"
    visit(building, day=3, extra={"outcome": "not_found"})
    assert now(building).left_out == "demolished"
    visit(building, day=4)
    assert now(building).left_out == ""


def test_a_campus_record_is_not_counted_beside_its_buildings(organisation, visit, officer):
    record = make_campus_record(organisation, "Phan school")
    at_campus = {"campus": str(record.campus.uid)}
    refusal = visit(extra=at_campus | {"outcome": "refused"}, name=None, campus="Phan school")
    assert (now(record).left_out, now(refusal.building).left_out) == ("", "campus")
    hall = visit(extra=at_campus, campus="Phan school").building
    assert (now(record).left_out, now(hall).left_out) == ("campus", "")
    delete(hall, officer, "Another school's")
    assert now(record).left_out == ""
    restore(hall, officer)
    assert now(record).left_out == "campus"


def test_a_campus_that_a_survey_only_names_loses_its_record_too(organisation, visit):
    record = make_campus_record(organisation, "Phan school")
    hall = visit(campus="Phan school", district="พาน").building
    assert (now(hall).campus, now(record).left_out) == (record.campus, "campus")
    visit(hall, day=5, campus="Another school", district="พาน")
    assert now(record).left_out == ""


@pytest.fixture
def follow_up(client_of, officer):
    def recorded(building, stage, days):
        url, client = reverse("dashboard:record_step", args=[building.uid]), client_of(officer)
        seen = client.get(url).context["form"].initial.get("seen", "")
        day = timezone.localdate() + timedelta(days)
        assert (
            client.post(url, {"stage": stage, "owner": "Works", "date": day, "seen": seen}).status_code == 302
        )

    return recorded


def current_steps():
    return sorted(FollowUp.objects.filter(current=True).values_list("building__name", "stage"))


def test_an_overdue_follow_up_follows_a_chain_of_merges(visit, follow_up, officer, client_of):
    x, y, z = (visit(name=name).building for name in "XYZ")
    follow_up(x, "budget", -5)
    merge(y, x, officer)
    merge(z, y, officer)
    listed = client_of(officer).get(reverse("dashboard:follow_ups")).context
    assert ([step.building for step in listed["page"]], listed["overdue"]) == ([z], 1)
    unmerge(x, officer)
    assert current_steps() == [("X", "budget")]


def test_a_merge_keeps_the_open_step_and_its_undoing_restores_both(visit, follow_up, officer):
    kept, duplicate = visit(name="A").building, visit(name="B").building
    follow_up(kept, "retrofit", 30)
    follow_up(duplicate, "cleared", -1)
    merge(kept, duplicate, officer)
    assert current_steps() == [("A", "retrofit")]
    follow_up(kept, "retrofitted", 0)
    unmerge(duplicate, officer)
    assert current_steps() == [("A", "retrofitted"), ("B", "cleared")]


def test_frames_follow_a_merge_and_return(visit, engineer, officer, client_of):
    kept, duplicate = visit().building, visit().building
    save_tiny(kept, engineer)
    theirs = save_tiny(duplicate, engineer)
    merge(kept, duplicate, officer)
    theirs.refresh_from_db()
    assert (theirs.building, theirs.number) == (kept, 2)
    assert client_of(engineer).get(theirs.get_absolute_url()).status_code == 200
    unmerge(duplicate, officer)
    theirs.refresh_from_db()
    assert (theirs.building, theirs.number, theirs.made_for) == (duplicate, 1, None)


def test_correcting_an_approved_survey_does_not_bring_back_an_older_one(visit, officer, client_of, surveyor):
    old = visit()
    approve(old, officer)
    sent = device.new_survey() | {"building": str(old.building.uid), "surveyed_on": date(2025, 5, 1)}
    device.send(client_of(surveyor), sent)
    approve(Survey.objects.get(uid=sent["uid"]), officer)
    before = level(old.building)
    device.send(client_of(surveyor), device.corrected(sent, name="Renamed"))
    assert level(old.building) == before != "low"


def test_the_command_finds_and_mends_a_wrong_summary(building, capsys):
    right = level(building)
    Building.objects.update(risk_level="low")
    with pytest.raises(CommandError, match="differ from their records: 1"):
        call_command("rebuild_summaries", "--check")
    assert f"{building.reference}: risk_level" in capsys.readouterr().out
    call_command("rebuild_summaries")
    assert (level(building), Result.objects.count()) == (right, 1)


def test_rebuilding_takes_no_more_queries_for_more_buildings(load, django_assert_max_num_queries):  # noqa: F811
    load("reference,district,storeys\n" + "".join(f"R{n},5701,2\n" for n in range(200)))
    Result.objects.update(schema=1)
    with django_assert_max_num_queries(45):
        call_command("rebuild_summaries")
    assert Result.objects.count() == 400


def test_a_later_list_does_not_lift_a_collapse(load, officer):  # noqa: F811
    load("reference,name,damage_state,damage_date\nA,Hall,collapsed,2014-05-05\nB,Hall,none,2025-03-28\n")
    duplicate, kept = Building.objects.order_by("reference")
    merge(kept, duplicate, officer)
    assert level(kept) == "high"
