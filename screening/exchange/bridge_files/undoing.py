"""Take a bridge import back, sparing the bridges that someone has changed since."""

from collections.abc import Callable, Iterable
from typing import Any

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.models import Organisation
from screening.bridges.models import Bridge, BridgePhoto
from screening.bridges.saving import (
    BATCH,
    as_stated,
    delete_bridges,
    hold_piers,
    release_piers,
    store_bridges,
)
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import batches
from screening.exchange.models import BridgeChange, Import

# A bridge's `stated` facts, and the names of the piers whose refused rows are `holding` its verdict.
Snapshot = dict[str, Any]

TOO_OLD = phrase("bridge_files.too_old", "This import was made before bridge imports could be undone.")


def snapshots(organisation_id: int, references: Iterable[str]) -> dict[str, tuple[int, Snapshot]]:
    """Each stored bridge's key and snapshot, by reference."""
    bridges = Bridge.objects.filter(organisation=organisation_id, reference__in=references)
    return {
        each.reference: (each.pk, {"stated": as_stated(each), "holding": _holding(each)})
        for each in bridges.prefetch_related("piers")
    }


def _holding(bridge: Bridge) -> list[str]:
    return [*bridge.left_out, *(pier.name for pier in bridge.piers.all() if pier.held)]


def check_undoable(import_: Import) -> None:
    if not import_.unchanged_noted:
        raise Refused.field("import", TOO_OLD())


def undo(import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[int, int, int], None]) -> None:
    removed = restored = spared = 0
    with lock.writing(runner):
        organisation = Organisation.objects.select_for_update(no_key=True).get(pk=import_.organisation_id)
        for keys in batches(list(import_.bridge_changes.values_list("pk", flat=True)), BATCH):
            ours = list(BridgeChange.objects.filter(pk__in=keys).select_related("bridge"))
            altered = [each for each in ours if each.before != each.after]
            free = _untouched(organisation, _hand_to_later_imports(altered))
            added = [each.bridge_id for each in free if not each.before]
            delete_bridges(Bridge.objects.filter(pk__in=added))
            _restore(organisation, [each for each in free if each.before])
            removed, restored = removed + len(added), restored + len(free) - len(added)
            spared += len(altered) - len(free)
        import_.bridge_changes.all().delete()
        finish(removed, restored, spared)


def _hand_to_later_imports(ours: list[BridgeChange]) -> list[BridgeChange]:
    """Gives those whose bridges no later import names."""
    first = min((each.pk for each in ours), default=0)
    others = BridgeChange.objects.filter(bridge__in=[each.bridge_id for each in ours], pk__gte=first)
    heirs = {
        each.bridge_id: each for each in others.exclude(pk__in=[each.pk for each in ours]).order_by("-pk")
    }
    for change in ours:
        heir = heirs.get(change.bridge_id)
        if heir and heir.before["stated"] == change.after["stated"]:  # or someone edited it in between
            heir.before = change.before
            heir.save(update_fields=["before"])
    return [each for each in ours if each.bridge_id not in heirs]


def _untouched(organisation: Organisation, ours: list[BridgeChange]) -> list[BridgeChange]:
    now = snapshots(organisation.pk, [each.bridge.reference for each in ours])
    added = [each.bridge_id for each in ours if not each.before]
    photographed = set(BridgePhoto.objects.filter(bridge__in=added).values_list("bridge", flat=True))
    return [
        each
        for each in ours
        if now[each.bridge.reference][1]["stated"] == each.after["stated"]
        and each.bridge_id not in photographed
    ]


def _restore(organisation: Organisation, ours: list[BridgeChange]) -> None:
    for change in ours:
        if change.after["holding"]:
            release_piers(change.bridge)
    store_bridges(organisation, [e.before["stated"] for e in ours if e.before["stated"] != e.after["stated"]])
    holding = {each.bridge.reference: each.before["holding"] for each in ours if each.before["holding"]}
    hold_piers(organisation, holding, {})
