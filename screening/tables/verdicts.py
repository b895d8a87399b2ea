"""Approved verdicts that rescoring changed, until a reviewer has seen them."""

from django.db.models import Exists, OuterRef, QuerySet

from screening.buildings.models import Building
from screening.surveys.models import Result, State
from screening.tables.models import ChangedVerdict


def note_rescored(building: Building, before: Result, after: Result) -> None:
    """Call with the building's row locked. A verdict that returns to what was last seen needs no flag."""
    if building.state != State.APPROVED or before == after or before.revision_id != after.revision_id:
        return
    if flag := ChangedVerdict.objects.filter(after=before, acknowledged_at=None).first():
        before = flag.before
        flag.delete()
    if (before.risk_level, before.detailed_evaluation) != (after.risk_level, after.detailed_evaluation):
        ChangedVerdict.objects.create(before=before, after=after)


def unacknowledged(buildings: QuerySet[Building]) -> QuerySet[ChangedVerdict]:
    """A flag lapses when a newer survey or revision speaks for its building."""
    return ChangedVerdict.objects.filter(
        Exists(buildings.filter(result=OuterRef("after"))), acknowledged_at=None
    )
