"""Keep a check with its building, and withdraw it."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.buildings.summaries import refresh_building
from screening.curation.guards import check_listed, given_reason, locked
from screening.tools.models import Outcome, SavedCheck


def outcome_of(result: dict[str, Any]) -> str:
    outcome = result.get("outcome")
    return str(outcome) if outcome in Outcome.values else ""


def current_revision(building: Building) -> int | None:
    return building.result.revision_id if building.result else None


def is_stale(check: SavedCheck, building: Building) -> bool:
    return check.revision_id != current_revision(building)


@transaction.atomic
def save_check(
    building: Building,
    by: User,
    tool: str,
    inputs: dict[str, Any],
    result: dict[str, Any],
    notes: dict[str, Any] | None = None,
) -> SavedCheck:
    """Sent twice, it is stored once."""
    [building] = locked(by, Action.ANALYSE, building)
    check_listed(building)
    last = building.checks.filter(tool=tool, withdrawn_at=None, made_for=None).last()
    if last and (last.inputs, last.result) == (inputs, result) and not is_stale(last, building):
        return last
    check = SavedCheck.objects.create(
        building=building,
        revision_id=current_revision(building),
        tool=tool,
        inputs=inputs,
        notes=notes or {},
        result=result,
        outcome=outcome_of(result),
        author_name=str(by),
    )
    refresh_building(building)
    return check


@transaction.atomic
def withdraw(check: SavedCheck, by: User, reason: str) -> None:
    [building] = locked(by, Action.ANALYSE, check.building)
    check_listed(building)
    building.checks.filter(pk=check.pk, withdrawn_at=None).update(
        withdrawn_at=timezone.now(), withdrawn_by=str(by), withdrawal_reason=given_reason(reason)
    )
    refresh_building(building)
