"""Which survey speaks for a building, and the copy of it that lists and maps read."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from codes.facts import Facts
from codes.ranking import rank_of
from codes.screen import screen
from codes.survey_priority import survey_priority
from screening.buildings.bands import gap_of, hazard_of
from screening.buildings.models import METHOD_LEVELS, Building, Campus
from screening.buildings.search import search_text
from screening.common.direct import row_where, rows_where
from screening.curation.models import Origin
from screening.surveys.models import Outcome, Result, Source, State, Survey
from screening.tables.editions import edition_of
from screening.tools.flag import doubts_of, evaluation_needed

PRECEDENCE = (State.APPROVED, State.SUBMITTED, State.RECORDED)
COPIED_TEXT = ("name", "province", "district", "use", "building_type")
COPIED_NUMBERS = ("latitude", "longitude", "storeys", "year_built", "occupants")


def current_survey(building: Building) -> Survey | None:
    """The latest approved field survey, else the latest submitted one, else the desk record."""
    return first_in_precedence(building.surveys.all(), home=building)


def first_in_precedence(surveys: Iterable[Survey], home: Building) -> Survey | None:
    """Of two with one date, such as desk records, one made for `home` beats one that a merge brings."""

    def standing(survey: Survey) -> tuple[int, date]:
        return -PRECEDENCE.index(survey.state), survey.surveyed_on or date.min

    candidates = [each for each in surveys if each.state in PRECEDENCE and each.outcome == Outcome.SURVEYED]
    best = max(map(standing, candidates), default=None)
    tied = sorted((each for each in candidates if standing(each) == best), key=lambda each: -each.pk)
    if len(tied) < 2:
        return tied[0] if tied else None
    own = (each for each in tied if each.building_id == home.pk and not row_where(Origin, survey=each.pk))
    return next(own, tied[0])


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
    known = row_where(Campus, organisation=organisation_id, **named)
    return known or Campus.objects.get_or_create(organisation_id=organisation_id, **named)[0]


def refresh_building(
    building: Building, surveys: Sequence[Survey] | None = None, added: Result | None = None
) -> None:
    """Call inside the transaction that changed a survey, with the building's row locked.

    A caller that holds all the building's `surveys`, or the result of a revision just `added`, saves queries.
    """
    surveys = rows_where(Survey, building=building.pk) if surveys is None else surveys
    survey = first_in_precedence(surveys, home=building)
    building.survey = survey
    if survey is None:
        _describe_unscored(building, surveys)
    else:
        if added and added.revision.survey_id == survey.pk:
            revision, result = added.revision, added
        else:
            revision = survey.latest_revision()
            result = revision.latest_result()
        building.result = result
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
    # Checks can only raise the call, and few buildings have any: the full question is slow to put.
    if not building.detailed_evaluation and building.checks.exists():
        building.detailed_evaluation = evaluation_needed(building.detailed_evaluation, doubts_of(building))
    visit = _last_visit_among(surveys)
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
    return _last_visit_among(building.surveys.all())


def _last_visit_among(surveys: Iterable[Survey]) -> Survey | None:
    visits = (each for each in surveys if each.source == Source.FIELD and each.state != State.RETURNED)
    return max(visits, key=_newness, default=None)


def _newness(survey: Survey) -> tuple[date, int]:
    return survey.surveyed_on or date.min, survey.pk


def _describe_unscored(building: Building, surveys: Iterable[Survey]) -> None:
    """With only ended visits and surveys sent back, a building has a name and a place but no risk."""
    building.result = building.detailed_evaluation = building.surveyed_on = None
    building.risk_level, building.source, building.state = "unknown", "", ""
    building.whole_campus = False
    building.overruled_level, building.overruled_revision, building.surveyor_name = "", None, ""
    facts: Facts = {}
    campus = None
    for survey in sorted(surveys, key=lambda each: (each.outcome == Outcome.SURVEYED, _newness(each))):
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
