"""How a notice meets surveys, overrulings, merges and imports, and how an officer ends a dispute."""

import io
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from codes.errors import Refused
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.overruling import overrule
from screening.buildings.curation.removals import delete, restore
from screening.buildings.models import AuditKind, Building, Inspection, NoticeDecision, Survey
from screening.buildings.rebuilding import rebuild, stale_summaries
from screening.buildings.surveys.review import approve
from screening.fieldwork.models import Case, Volunteer
from tests.cast import make_building, make_campus_record
from tests.device import new_survey, send
from tests.inspecting import inspect


@pytest.fixture(autouse=True)
def summaries_stay_true(db):
    yield
    assert not list(stale_summaries(Building.objects.all()))
    assert not rebuild(Building.objects.all(), score_all=True).rescored


@pytest.fixture
def survey_again(client_of, surveyor, officer):
    def approved(building, days_ago=0, outcome="surveyed", **facts):
        day = timezone.localdate() - timedelta(days=days_ago)
        sent = new_survey(**facts) | {
            "building": str(building.uid),
            "surveyed_on": str(day),
            "outcome": outcome,
        }
        assert send(client_of(surveyor), sent).status_code == 201
        approve(Survey.objects.get(uid=sent["uid"]), officer)
        building.refresh_from_db()

    return approved


@pytest.fixture
def decide(client_of, officer):
    def post(building, choice, seen, user=officer, reason="I went to look"):
        form = {
            "choice": getattr(choice, "uid", choice),
            "seen": [each.uid for each in seen],
            "reason": reason,
        }
        reply = client_of(user).post(reverse("notices:decide", args=[building.uid]), form, follow=True)
        building.refresh_from_db()
        return reply

    return post


def state(building):
    building.refresh_from_db()
    return building.notice, building.notice_disputed


def test_a_notice_counts_as_damage_until_an_inspection_lifts_it(surveyor, response, building, survey_again):
    before, today = (building.risk_level, building.collapse_50y), timezone.localdate()
    red = inspect(surveyor, response, building, "red", days_ago=5)
    assert (building.damage_state, building.risk_level, building.collapse_50y) == ("severe", "high", None)
    assert building.reinspect_by == today + timedelta(days=25)

    survey_again(building, damage_state="none")
    assert (building.notice, building.damage_state, building.risk_level) == ("red", "severe", "high")

    yellow = inspect(surveyor, response, building, "yellow", seen=[red])
    assert (building.damage_state, building.detailed_evaluation) == ("moderate", True)
    assert building.reinspect_by == today + timedelta(days=7)

    inspect(surveyor, response, building, "green", seen=[yellow])
    assert (building.damage_state, building.reinspect_by) == ("none", None)
    assert (building.risk_level, building.collapse_50y) == before


@pytest.mark.parametrize("notice", ["green", "yellow"])
def test_a_notice_lifts_no_surveyed_damage_and_worse_damage_calls_for_reinspection(
    surveyor, response, building, survey_again, notice
):
    first = inspect(surveyor, response, building, notice, days_ago=3)
    survey_again(building, days_ago=1, damage_state="collapsed")
    assert building.reinspect_by == timezone.localdate() - timedelta(days=1)
    inspect(surveyor, response, building, "green", seen=[first])
    assert (building.damage_state, building.risk_level, building.reinspect_by) == ("collapsed", "high", None)


@pytest.mark.parametrize("notice", ["yellow", "red"])
def test_an_engineers_lower_level_gives_way_to_a_notice(surveyor, engineer, response, building, notice):
    overrule(building, engineer, "low", "It was strengthened")
    inspect(surveyor, response, building, notice)
    assert building.overruled_level == ""
    assert building.risk_level != "low"
    with pytest.raises(Refused, match="notice rules this level out"):
        overrule(building, engineer, "medium" if notice == "red" else "low", "It looks sound")


def test_a_yellow_notice_ends_a_low_overruling_that_knew_of_moderate_damage(surveyor, engineer, response):
    building = make_building(response.organisation, damage_state="moderate")
    overrule(building, engineer, "low", "Only the plaster is cracked")
    inspect(surveyor, response, building, "yellow")
    assert (building.notice, building.risk_level) == ("yellow", "high")


def test_a_green_notice_can_ask_for_a_detailed_evaluation(client_of, surveyor, response):
    building = make_building(response.organisation, {"name": "Hall"}, source="desk")
    assert not building.detailed_evaluation
    inspect(surveyor, response, building, "green", detailed_evaluation=True)
    assert building.detailed_evaluation
    assert "asked for a detailed evaluation" in client_of(surveyor).get(building.get_absolute_url()).text


def test_a_warning_keeps_a_record_in_the_totals_unless_it_was_demolished_since(
    surveyor, response, building, survey_again
):
    campus = make_campus_record(response.organisation, "โรงเรียนบ้านดอย")
    make_building(
        response.organisation, campus="โรงเรียนบ้านดอย", district="พาน", latitude=None, longitude=None
    )
    campus.refresh_from_db()
    assert campus.left_out == "campus"
    inspect(surveyor, response, campus, "yellow")
    assert campus.left_out == ""

    red = inspect(surveyor, response, building, "red", days_ago=40)
    survey_again(building, days_ago=2, outcome="demolished")
    assert (building.left_out, building.notice, building.reinspect_by) == ("demolished", "red", None)
    inspect(surveyor, response, building, "red", seen=[red])
    assert building.left_out == ""


def test_a_dispute_from_a_merge_is_decided_and_undone(surveyor, officer, response, building, decide):
    duplicate = make_building(response.organisation)
    red, green = inspect(surveyor, response, building, "red"), inspect(surveyor, response, duplicate, "green")
    merge(building, duplicate, officer)
    assert (state(building), state(duplicate)) == (("red", True), ("", False))
    assert list(Inspection.objects.filter(stands=True, disputed=True)) == [red]

    decide(building, green, [red, green])
    assert (state(building), building.damage_state) == (("green", False), "")
    entry = building.history.get(kind=AuditKind.NOTICE_DECIDED)
    assert (entry.before["notice"], entry.after["notice"], entry.author_name) == ("red", "green", "officer")
    assert list(Inspection.objects.filter(stands=True, disputed=False)) == [green]

    unmerge(duplicate, officer)
    assert (state(building), state(duplicate)) == (("red", False), ("green", False))
    assert Inspection.objects.filter(stands=True, disputed=False).count() == 2

    delete(building, officer, "A mistake")
    assert list(Inspection.objects.visible_to(officer)) == [green]
    restore(building, officer)
    assert state(building) == ("red", False)


def test_a_decision_covers_only_what_the_officer_read(
    surveyor, engineer, outsider, response, building, decide
):
    both = green, yellow = [inspect(surveyor, response, building, each) for each in ("green", "yellow")]
    assert decide(building, green, both, user=engineer).status_code == 403
    assert decide(building, green, both, user=outsider).status_code == 404
    assert "Choose the notice" in decide(building, "none", both).text
    decide(building, green, both, reason=" ")
    red = inspect(engineer, response, building, "red")
    assert "Nothing was decided" in decide(building, green, both).text
    assert (state(building), NoticeDecision.objects.count()) == (("red", True), 0)

    for _ in "12":
        decide(building, yellow, [*both, red])
    assert (state(building), NoticeDecision.objects.count()) == (("yellow", False), 1)
    late = inspect(engineer, response, building, "red", days_ago=1)
    assert state(building) == ("red", True)
    inspect(engineer, response, building, "green", seen=[yellow, late])
    assert state(building) == ("green", False)


@pytest.mark.parametrize("accepted", [True, False])
def test_a_late_first_green_waits_for_an_officer(volunteer, response, building, decide, accepted):
    asked = timezone.now() - timedelta(hours=1)
    case = Case.objects.create(
        response=response, building=building, inspector=volunteer, sent_at=asked, waiting_since=asked
    )
    Volunteer.objects.update(removed_at=timezone.now())
    green = inspect(volunteer, response, building, "green")
    assert Case.objects.waiting().get() == case
    decide(building, green if accepted else "none", [green])
    assert state(building) == ("green" if accepted else "", False)
    assert Case.objects.waiting().exists() != accepted


@pytest.mark.parametrize(
    "spoilt", [{"stands": False}, {"stands": True}, {"disputed": False}, {"disputed": True}]
)
def test_rebuilding_finds_and_mends_a_wrong_mark_on_an_inspection(spoilt, officer, response, building):
    for notice in ("red", "green"):
        inspect(officer, response, building, notice)
    Inspection.objects.update(**spoilt)
    said = io.StringIO()
    with pytest.raises(CommandError):
        call_command("rebuild_summaries", "--check", stdout=said)
    assert said.getvalue() == f"{building.reference}: which inspection stands or is disputed\n"
    call_command("rebuild_summaries", stdout=said)
    marks = set(Inspection.objects.values_list("notice", "stands", "disputed"))
    assert marks == {("red", True, True), ("green", False, False)}
