"""Read all that the summaries of some buildings depend on, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from screening.buildings.inspections.notices import standing_of
from screening.buildings.inspections.standing import postings_of
from screening.buildings.kept_facts import DAMAGE, Statement
from screening.buildings.models import (
    AdoptedCurves,
    Building,
    Overruling,
    Review,
    Revision,
    SavedCheck,
    Source,
    State,
    scored_facts,
)
from screening.buildings.summary import Adoption, Evidence, Ruling

OF_REVISION = ("pk", "survey", "facts", "warnings", "outcome", "whole_campus", "created_at")
OF_SURVEY = ("building", "source", "state", "surveyed_on", "surveyor_name", "campus", "made_for__reference")
# Built once: building a query takes longer than running it, and every survey that arrives runs these.
_LAST_DECISION = Review.objects.filter(survey=OuterRef("survey")).order_by("-pk").values("decision")[:1]
_REVISIONS = (
    Revision.objects.annotate(decision=Subquery(_LAST_DECISION))
    .order_by("survey_id", "number")
    .values_list(*OF_REVISION, "decision", *(f"survey__{name}" for name in OF_SURVEY), named=True)
)
_RULINGS = Overruling.objects.filter(withdrawn_at=None).values_list(
    "building", "pk", "level", "computed_level", "facts"
)
_ADOPTIONS = AdoptedCurves.objects.filter(withdrawn_at=None).values_list(
    "building", "curves", "facts", "raises"
)


def evidence_of(buildings: Sequence[Building]) -> dict[int, Evidence]:
    keys = [each.pk for each in buildings]
    statements = statements_of(keys)
    rulings: dict[int, list[Ruling]] = defaultdict(list)
    outcomes: dict[int, list[str]] = defaultdict(list)
    for row in _RULINGS.filter(building__in=keys):
        rulings[row[0]].append(Ruling(*row[1:]))
    adoptions: dict[int, list[Adoption]] = defaultdict(list)
    for key, curves, facts, raises in _ADOPTIONS.filter(building__in=keys):
        adoptions[key].append(Adoption(curves, facts, raises))
    checks = SavedCheck.objects.filter(building__in=keys)
    if checks.exists():  # few buildings have any, and `counting` is a costly query
        for key, outcome in checks.counting().values_list("building", "outcome"):
            outcomes[key].append(outcome)
    postings = postings_of(keys)
    surveyed = _campuses_with_buildings([each.campus_id for each in buildings if each.whole_campus])
    return {
        each.pk: Evidence(
            each.reference,
            statements[each.pk],
            rulings[each.pk],
            outcomes[each.pk],
            each.campus_id in surveyed,
            adoptions[each.pk],
            standing_of(postings[each.pk]),
        )
        for each in buildings
    }


def first_evidence(building: Building, revision: Revision) -> Evidence:
    """What `evidence_of` would read of a building that was made, just now, for this field survey."""
    survey = revision.survey
    statement = Statement(
        facts=revision.scored_facts,
        warnings=revision.warnings,
        survey=survey.pk,
        revision=revision.pk,
        source=survey.source,
        state=survey.state,
        outcome=revision.outcome,
        surveyed_on=survey.surveyed_on,
        surveyor_name=survey.surveyor_name,
        campus=survey.campus_id,
        damage_seen=(str(survey.surveyed_on), revision.pk) if "damage_state" in revision.facts else ("", 0),
    )
    return Evidence(building.reference, [statement])


def statements_of(buildings: Sequence[int]) -> dict[int, list[Statement]]:
    found: dict[int, list[Statement]] = defaultdict(list)
    for _, group in groupby(_REVISIONS.filter(survey__building__in=buildings), lambda row: row.survey):
        revisions: list[Any] = list(group)
        latest = revisions[-1]
        found[latest.survey__building].append(
            Statement(
                facts=scored_facts(latest.facts, latest.outcome),
                warnings=latest.warnings,
                survey=latest.survey,
                revision=latest.pk,
                source=latest.survey__source,
                state=latest.survey__state,
                approved=latest.survey__state != State.RETURNED and latest.decision == State.APPROVED,
                outcome=latest.outcome,
                surveyed_on=latest.survey__surveyed_on,
                surveyor_name=latest.survey__surveyor_name,
                campus=latest.survey__campus,
                whole_campus=latest.whole_campus,
                merged_from=latest.survey__made_for__reference or "",
                damage_seen=_damage_seen(revisions),
            )
        )
    return found


def _damage_seen(revisions: list[Any]) -> tuple[str, int]:
    """Correcting a name, or importing the same list again, does not make the damage any newer."""
    latest = revisions[-1]
    if "damage_state" not in latest.facts:
        return "", 0
    first = next(each for each in revisions if all(each.facts.get(k) == latest.facts.get(k) for k in DAMAGE))
    if latest.survey__source == Source.FIELD and latest.survey__surveyed_on:
        return latest.survey__surveyed_on.isoformat(), first.pk
    return latest.facts.get("damage_date") or timezone.localdate(first.created_at).isoformat(), first.pk


def _campuses_with_buildings(campuses: list[int | None]) -> set[int | None]:
    if not campuses:
        return set()
    members = Building.objects.shown().filter(campus__in=campuses, whole_campus=False, left_out="")
    return set(members.values_list("campus", flat=True).distinct())
