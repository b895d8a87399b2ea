"""Keep a change to a building for its history page."""

from typing import Any

from screening.accounts.models import User
from screening.buildings.models import AuditEntry, Building


def record_change(
    building: Building,
    by: User | str | None,
    kind: str,
    before: dict[str, Any],
    after: dict[str, Any],
    reason: str = "",
) -> AuditEntry:
    """`kind` is a `Kind`. Keys of `before` and `after` are facts, or are worded in `review.differences`."""
    return AuditEntry.objects.create(
        building=building, author_name=str(by or ""), kind=kind, before=before, after=after, reason=reason
    )
