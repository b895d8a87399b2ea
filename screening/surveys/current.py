"""Which survey speaks for a building, and the copy of it that lists and maps read."""

from typing import Any

from django.db.models import Case, F, QuerySet, When

from codes.facts import Facts
from codes.ranking import rank_of
from codes.screen import screen
from codes.survey_priority import survey_priority
from screening.buildings.bands import gap_of, hazard_of
from screening.buildings.models import METHOD_LEVELS, Building, Campus
from screening.buildings.search import search_text
from screening.surveys.models import Outcome, Source, State, Survey
from screening.tables.editions import edition_of
from screening.tools.flag import doubts_of, evaluation_needed

PRECEDENCE = (State.APPROVED, State.SUBMITTED, State.RECORDED)
NEWEST_FIRST = (F("surveyed_on").desc(nulls_last=True), F("id").desc())
COPIED_TEXT = ("name", "province", "district", "use", "building_type")
COPIED_NUMBERS = ("latitude", "longitude", "storeys", "year_built", "occupants")


def current_survey(building: Building) -> Survey | None:
    """The latest approved field survey, else the latest submitted one, else the desk record."""
    return first_in_precedence(building.surveys.all(), home=building)


def first_in_precedence(surveys: QuerySet[Survey], home: Building) -> Survey | None:
    """Of two with one date, such as desk records, one made for `home` beats one that a merge brings."""
    own = Case(When(building=home, origin=None, then=0), default=1)
    rank = Case(*(When(state=state, then=place) for place, state in enumerate(PRECEDENCE)))
    candidates = surveys.filter(state__in=PRECEDENCE, outcome=Outcome.SURVEYED)
    by_date, by_key = NEWEST_FIRST
    return candidates.order_by(rank, by_date, own, by_key).first()


def _described(reference: str, facts: Facts) -> dict[str, Any]:
    return {
        **{key: facts.get(key, "") for key in COPIED_TEXT},
        **{key: facts.get(key) for key in COPIED_NUMBERS},
        "search_text": search_text(reference, facts),
    }


def summary_fields(facts: Facts, screened: dict[str, Any]) -> dict[str, Any]:
    """The columns that the figures group and rank by."""
    rank, methods = rank_of(facts, screened), screened["methods"]
    return {
        **{name: methods[name.removeprefix("level_")].get("level") or "" for name in METHOD_LEVELS},
        "computed_level": screened["risk"]["level"],
        "hazard": hazard_of(screened["site"]),
        "regulation_gap": gap_of(screened["regulation"]),
        "rank_score": rank.score,
        "rank_tie": rank.tie,
    }


def scored_fields(reference: str, facts: Facts, screened: dict[str, Any]) -> dict[str, Any]:
    """The building's columns that follow from its current facts and result."""
    return {
        **_described(reference, facts),
        **summary_fields(facts, screened),
        "risk_level": screened["risk"]["level"],
        "detailed_evaluation": screened["risk"]["detailed_evaluation"],
        "survey_priority": survey_priority(facts, screened).score,
    }


def campus_key(facts: Facts, whole_campus: bool = False) -> tuple[str, str, str] | None:
    """Name, province and district. A record of a whole campus may name it in `name`."""
    name = facts.get("campus") or (whole_campus and facts.get("name"))
    return (name, facts.get("province", ""), facts.get("district", "")) if name else None


def campus_for(organisation_id: int, facts: Facts, whole_campus: bool = False) -> Campus | None:
    if not (key := campus_key(facts, whole_campus)):
        return None
    named: dict[str, Any] = dict(zip(("name", "province", "district"), key, strict=True))
    return Campus.objects.get_or_create(organisation_id=organisation_id, **named)[0]


def refresh_building(building: Building) -> None:
    """Call inside the transaction that changed a survey, with the building's row locked."""
    survey = current_survey(building)
    building.survey = survey
    if survey is None:
        _describe_unscored(building)
    else:
        revision = survey.latest_revision()
        building.result = result = revision.latest_result()
        building.whole_campus = whole = revision.whole_campus
        building.campus = survey.campus or campus_for(building.organisation_id, revision.facts, whole)
        building.source, building.state, building.surveyed_on = (
            survey.source,
            survey.state,
            survey.surveyed_on,
        )
        for name, value in scored_fields(building.reference, revision.facts, result.screened).items():
            setattr(building, name, value)
        building.surveyor_name = survey.surveyor_name
        if building.overruled_level and building.overruled_revision_id == revision.pk:
            building.risk_level = building.overruled_level
            if building.overruled_level == "high":  # as when a method rates it high
                building.detailed_evaluation = True
        else:
            building.overruled_level, building.overruled_revision = "", None
    building.detailed_evaluation = evaluation_needed(building.detailed_evaluation, doubts_of(building))
    visit = last_visit(building)
    building.outcome = visit.outcome if visit and visit.outcome != Outcome.SURVEYED else ""
    if visit:
        _detach_from_import(building)
    building.save()


def _detach_from_import(building: Building) -> None:
    """What has been visited stays in sight, whatever becomes of the import that brought it."""
    building.intake = None
    if building.campus and building.campus.intake_id:
        Campus.objects.filter(pk=building.campus.pk).update(intake=None)


def last_visit(building: Building) -> Survey | None:
    visits = building.surveys.filter(source=Source.FIELD).exclude(state=State.RETURNED)
    return visits.order_by(*NEWEST_FIRST).first()


def _describe_unscored(building: Building) -> None:
    """With only ended visits and surveys sent back, a building has a name and a place but no risk."""
    building.result = building.detailed_evaluation = building.surveyed_on = None
    building.risk_level, building.source, building.state = "unknown", "", ""
    building.whole_campus = False
    building.overruled_level, building.overruled_revision, building.surveyor_name = "", None, ""
    facts: Facts = {}
    campus = None
    oldest_first = reversed(building.surveys.order_by(*NEWEST_FIRST))
    for survey in sorted(oldest_first, key=lambda each: each.outcome == Outcome.SURVEYED):
        facts |= survey.latest_revision().scored_facts
        campus = survey.campus or campus
        if survey.outcome == Outcome.SURVEYED:
            building.source, building.state = survey.source, survey.state
            building.surveyed_on, building.surveyor_name = survey.surveyed_on, survey.surveyor_name
    building.campus = campus or campus_for(building.organisation_id, facts)
    screened = screen(facts, edition_of(building.organisation_id))
    building.survey_priority = survey_priority(facts, screened).score
    unscored = {**dict.fromkeys(METHOD_LEVELS, ""), "computed_level": "unknown"}
    summary = summary_fields(facts, screened) | unscored
    for name, value in (_described(building.reference, facts) | summary).items():
        setattr(building, name, value)
