"""Read all that the summaries of some buildings depend on, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from screening.buildings.kept_facts import DAMAGE, Statement
from screening.buildings.models import Building
from screening.buildings.summary import Evidence, Ruling
from screening.curation.models import Overruling
from screening.surveys.models import Review, Revision, Source, State, scored_facts
from screening.tools.models import SavedCheck

OF_REVISION = ("pk", "survey", "facts", "warnings", "outcome", "whole_campus", "created_at")
OF_SURVEY = ("building", "source", "state", "surveyed_on", "surveyor_name", "campus", "made_for__reference")


def evidence_of(buildings: Sequence[Building], are_new: bool = False) -> dict[int, Evidence]:
    """A building made in this transaction has no overruling or check to look up."""
    keys = [each.pk for each in buildings]
    statements = statements_of(keys)
    rulings: dict[int, list[Ruling]] = defaultdict(list)
    outcomes: dict[int, list[str]] = defaultdict(list)
    if not are_new:
        standing = Overruling.objects.filter(building__in=keys, withdrawn_at=None)
        for key, *ruling in standing.values_list("building", "pk", "level", "computed_level", "facts"):
            rulings[key].append(Ruling(*ruling))
        checks = SavedCheck.objects.counting().filter(building__in=keys)
        for key, outcome in checks.values_list("building", "outcome"):
            outcomes[key].append(outcome)
    surveyed = _campuses_with_buildings([each.campus_id for each in buildings if each.whole_campus])
    return {
        each.pk: Evidence(
            each.reference,
            statements[each.pk],
            rulings[each.pk],
            outcomes[each.pk],
            each.campus_id in surveyed,
        )
        for each in buildings
    }


def statements_of(buildings: Sequence[int]) -> dict[int, list[Statement]]:
    rows = Revision.objects.filter(survey__building__in=buildings).order_by("survey_id", "number")
    reviews = Review.objects.filter(survey=OuterRef("survey")).order_by("-pk")
    rows = rows.annotate(decision=Subquery(reviews.values("decision")[:1]))
    columns = rows.values_list(
        *OF_REVISION, "decision", *(f"survey__{name}" for name in OF_SURVEY), named=True
    )
    found: dict[int, list[Statement]] = defaultdict(list)
    for _, group in groupby(columns, lambda row: row.survey):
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
