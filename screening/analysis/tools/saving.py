"""Keep a check with its building, withdraw it, and bring it up to date with its calculator."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from codes.ground.fault_zone import fault_zone
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.curation.removals import check_listed, given_reason, locked
from screening.buildings.models import Building, CheckOutcome, SavedCheck
from screening.buildings.summaries import refresh_building


def outcome_of(result: dict[str, Any]) -> str:
    outcome = result.get("outcome")
    return str(outcome) if outcome in CheckOutcome.values else ""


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


AUTHOR = "quakescreen"


@transaction.atomic
def recheck_fault_zones() -> set[int]:
    """Gives the keys of the buildings that have a new check.

    A result without `applies` took the building to be inside the fault zone, however far the trace. One with
    no distance stands, since the form leaves that empty for a trace too near to measure on the map.
    """
    changed = set()
    checks = SavedCheck.objects.filter(tool="fault-zone")
    for old in list(checks.counting().exclude(outcome="").exclude(result__has_key="applies")):
        if old.inputs["building"].get("distance_to_trace_m") is None:
            continue
        # An engineer who withdrew the new check has chosen the old one.
        if checks.filter(building=old.building_id, author_name=AUTHOR, inputs=old.inputs).exists():
            continue
        result = fault_zone(old.inputs)
        if result["outcome"] != old.outcome:
            kept = ("building_id", "made_for_id", "revision_id", "tool", "inputs", "notes")
            SavedCheck.objects.create(
                **{name: getattr(old, name) for name in kept},
                result=result,
                outcome=result["outcome"],
                author_name=AUTHOR,
            )
            changed.add(old.building_id)
    for key in changed:
        refresh_building(Building.objects.get(pk=key))
    return changed
