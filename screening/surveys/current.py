"""Which survey speaks for a building, and the copy of it that lists and maps read."""

from typing import Any

from django.db.models import Case, F, When

from codes.facts import Facts
from screening.buildings.models import Building, Campus
from screening.buildings.search import search_text
from screening.surveys.models import Outcome, Result, Source, State, Survey

PRECEDENCE = (State.APPROVED, State.SUBMITTED, State.RECORDED)
NEWEST_FIRST = (F("surveyed_on").desc(nulls_last=True), F("id").desc())
COPIED_TEXT = ("name", "province", "district", "use", "building_type")
COPIED_NUMBERS = ("latitude", "longitude", "storeys", "year_built", "occupants")


def current_survey(building: Building) -> Survey | None:
    """The latest approved field survey, else the latest submitted one, else the desk record."""
    rank = Case(*(When(state=state, then=place) for place, state in enumerate(PRECEDENCE)))
    candidates = building.surveys.filter(state__in=PRECEDENCE, outcome=Outcome.SURVEYED)
    return candidates.order_by(rank, *NEWEST_FIRST).first()


def _described(reference: str, facts: Facts) -> dict[str, Any]:
    return {
        **{key: facts.get(key, "") for key in COPIED_TEXT},
        **{key: facts.get(key) for key in COPIED_NUMBERS},
        "search_text": search_text(reference, facts),
    }


def summary_fields(reference: str, survey: Survey, facts: Facts, result: Result) -> dict[str, Any]:
    return {
        **_described(reference, facts),
        "source": survey.source,
        "state": survey.state,
        "surveyed_on": survey.surveyed_on,
        "risk_level": result.risk_level,
        "detailed_evaluation": result.detailed_evaluation,
    }


def campus_for(organisation_id: int, facts: Facts) -> Campus | None:
    if "campus" not in facts:
        return None
    place = {key: facts.get(key, "") for key in ("province", "district")}
    return Campus.objects.get_or_create(organisation_id=organisation_id, name=facts["campus"], **place)[0]


def refresh_building(building: Building) -> None:
    """Call inside the transaction that changed a survey, with the building's row locked."""
    survey = current_survey(building)
    building.survey = survey
    if survey is None:
        _describe_unscored(building)
    else:
        revision = survey.latest_revision()
        building.result = result = revision.latest_result()
        building.campus = survey.campus or campus_for(building.organisation_id, revision.facts)
        for name, value in summary_fields(building.reference, survey, revision.facts, result).items():
            setattr(building, name, value)
    visit = last_visit(building)
    building.outcome = visit.outcome if visit and visit.outcome != Outcome.SURVEYED else ""
    building.save()


def last_visit(building: Building) -> Survey | None:
    visits = building.surveys.filter(source=Source.FIELD).exclude(state=State.RETURNED)
    return visits.order_by(*NEWEST_FIRST).first()


def _describe_unscored(building: Building) -> None:
    """With only ended visits and surveys sent back, a building has a name and a place but no risk."""
    building.result = building.detailed_evaluation = building.surveyed_on = None
    building.risk_level, building.source, building.state = "unknown", "", ""
    facts: Facts = {}
    campus = None
    oldest_first = reversed(building.surveys.order_by(*NEWEST_FIRST))
    for survey in sorted(oldest_first, key=lambda each: each.outcome == Outcome.SURVEYED):
        facts |= survey.latest_revision().scored_facts
        campus = survey.campus or campus
        if survey.outcome == Outcome.SURVEYED:
            building.source, building.state = survey.source, survey.state
            building.surveyed_on = survey.surveyed_on
    building.campus = campus or campus_for(building.organisation_id, facts)
    for name, value in _described(building.reference, facts).items():
        setattr(building, name, value)
