"""Which survey speaks for a building, and the copy of it that lists and maps read."""

from typing import Any

from django.db.models import Case, F, When

from codes.facts import Facts
from screening.buildings.models import Building, Campus
from screening.buildings.search import search_text
from screening.surveys.models import Result, State, Survey

PRECEDENCE = (State.APPROVED, State.SUBMITTED, State.RECORDED)
COPIED_TEXT = ("name", "province", "district", "use", "building_type")
COPIED_NUMBERS = ("latitude", "longitude", "storeys", "year_built", "occupants")


def current_survey(building: Building) -> Survey | None:
    """The latest approved field survey, else the latest submitted one, else the desk record."""
    rank = Case(*(When(state=state, then=place) for place, state in enumerate(PRECEDENCE)))
    candidates = building.surveys.filter(state__in=PRECEDENCE)
    return candidates.order_by(rank, F("surveyed_on").desc(nulls_last=True), "-id").first()


def summary_fields(reference: str, survey: Survey, facts: Facts, result: Result) -> dict[str, Any]:
    return {
        **{key: facts.get(key, "") for key in COPIED_TEXT},
        **{key: facts.get(key) for key in COPIED_NUMBERS},
        "search_text": search_text(reference, facts),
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
        building.result = building.detailed_evaluation = None
        building.risk_level = "unknown"
    else:
        revision = survey.latest_revision()
        building.result = result = revision.latest_result()
        building.campus = campus_for(building.organisation_id, revision.facts)
        for name, value in summary_fields(building.reference, survey, revision.facts, result).items():
            setattr(building, name, value)
    building.save()
