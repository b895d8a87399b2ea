"""What a merge, a deletion and the undoing of an import do to each thing that is attached to a building.

A test fails on a foreign key to a building that has no rule here.
"""

from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import Exists, OuterRef, Q, QuerySet

from screening.buildings.models import Building


class Merge(Enum):
    MOVES = "goes to the kept building, and back if the merge is undone"
    STAYS = "stays with the duplicate, and is read from there"
    HANDED_OVER = "the open one goes to the kept building, or ends if that has its own"


class Deletion(Enum):
    HIDDEN = "goes out of sight with the building, and returns with it"
    ENDS = "the open one ends, and reopens if the building is restored"
    KEPT = "stays in sight"


class Rule(NamedTuple):
    merge: Merge
    deletion: Deletion
    # The rows that are somebody's work: undoing an import keeps a building that has one.
    work: Q | None


ALL = Q()
# An imported field survey becomes somebody's work once it is reviewed, edited or given a photo.
SURVEY_WORK = Q(source="field") & (
    Q(revisions__imported=False)
    | Q(reviews__isnull=False)
    | Q(photos__isnull=False)
    | Q(conflicts__isnull=False)
)
RULES = {
    "buildings.Survey.building": Rule(Merge.MOVES, Deletion.HIDDEN, SURVEY_WORK),
    "buildings.Overruling.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "buildings.AdoptedCurves.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "buildings.SavedCheck.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "buildings.FollowUp.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "buildings.Inspection.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "fieldwork.Case.building": Rule(Merge.MOVES, Deletion.KEPT, ALL),
    "buildings.Quotation.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "buildings.PlannedWork.building": Rule(Merge.STAYS, Deletion.KEPT, Q(plan__accepted_at__isnull=False)),
    "analysis.FrameVersion.building": Rule(Merge.MOVES, Deletion.HIDDEN, ALL),
    "analysis.FragilityRun.building": Rule(
        Merge.MOVES, Deletion.HIDDEN, Q(edited_model__isnull=False) | ~Q(suite_digest="")
    ),
    "buildings.Assignment.building": Rule(Merge.HANDED_OVER, Deletion.ENDS, Q(closed_at=None)),
    "buildings.IssuedReport.building": Rule(Merge.STAYS, Deletion.KEPT, ALL),
    "buildings.AuditEntry.building": Rule(Merge.STAYS, Deletion.KEPT, ALL),
    "buildings.Removal.building": Rule(Merge.STAYS, Deletion.KEPT, ALL),
    "buildings.Removal.kept": Rule(Merge.STAYS, Deletion.KEPT, ALL),
    "buildings.Building.merged_into": Rule(Merge.STAYS, Deletion.KEPT, ALL),
    "exchange.ImportChange.building": Rule(Merge.STAYS, Deletion.HIDDEN, None),
}


def worked_on(buildings: QuerySet[Building]) -> QuerySet[Building]:
    anything = Q()
    for model, field, rule in _rules():
        if rule.work is not None:
            anything |= Q(Exists(model._base_manager.filter(rule.work, **{field: OuterRef("pk")})))
    return buildings.filter(anything)


def move_to_kept(duplicate: Building, kept: Building) -> None:
    for model in _moving():
        rows = model._base_manager.filter(building=duplicate)
        rows.filter(made_for=None).update(made_for=duplicate)
        model.move(rows, kept)


def move_back(duplicate: Building, kept: Building, family: set[int]) -> None:
    """`family` is the duplicate and all that were merged into it. What was made for `kept` stays there."""
    for model in _moving():
        model.move(model._base_manager.filter(building=kept, made_for__in=family), duplicate)
        model._base_manager.filter(made_for=duplicate).update(made_for=None)


def settle(*buildings: Building) -> None:
    """Mark each building's latest rows again. Call it after `merged_into` has been saved."""
    for model in _moving():
        for building in buildings:
            model.settle(building)


def _rules() -> Iterator[tuple[Any, str, Rule]]:
    for path, rule in RULES.items():
        label, _, field = path.rpartition(".")
        yield apps.get_model(label), field, rule


def _moving() -> list[Any]:
    return [model for model, _, rule in _rules() if rule.merge is Merge.MOVES]
