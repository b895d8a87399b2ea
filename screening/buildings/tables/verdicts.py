"""Approved verdicts that rescoring changed, until a reviewer has seen them."""

from django.db.models import Exists, OuterRef, QuerySet

from screening.buildings.models import Building, ChangedVerdict, Result


def note_rescored(rescored: list[tuple[Result, Result]]) -> None:
    """Flag approved verdicts that changed. Each pair is a revision's result before and after rescoring."""
    if not rescored:
        return
    unseen = ChangedVerdict.objects.filter(after__in=[before for before, _ in rescored], acknowledged_at=None)
    last_seen = {flag.after_id: flag.before for flag in unseen.select_related("before")}
    unseen.delete()
    pairs = [(last_seen.get(before.pk, before), after) for before, after in rescored]
    ChangedVerdict.objects.bulk_create(
        ChangedVerdict(before=before, after=after)
        for before, after in pairs
        if (before.risk_level, before.detailed_evaluation) != (after.risk_level, after.detailed_evaluation)
    )


def unacknowledged(buildings: QuerySet[Building]) -> QuerySet[ChangedVerdict]:
    """A flag lapses when a newer survey or revision speaks for its building."""
    return ChangedVerdict.objects.filter(
        Exists(buildings.filter(result=OuterRef("after"))), acknowledged_at=None
    )
