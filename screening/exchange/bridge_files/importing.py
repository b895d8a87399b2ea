"""Decide what a bridge file's rows do to each bridge, and store them."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import orjson

from codes.errors import Refused
from codes.facts.values import printable
from codes.thailand.position import position_warnings
from codes.wording import phrase
from screening.accounts.models import Organisation
from screening.bridges.saving import BATCH, Stated, hold_piers, store_bridges
from screening.buildings.search import fold
from screening.exchange.bridge_files.columns import OF_BRIDGE, OF_PIER, PIER
from screening.exchange.bridge_files.merging import REQUIRED, merge, refuse, values_of
from screening.exchange.bridge_files.undoing import snapshots
from screening.exchange.imports import wording
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import (
    ADDED,
    REFUSED,
    UNCHANGED,
    UPDATED,
    Change,
    Plan,
    Progress,
    batches,
    changes,
)
from screening.exchange.models import BridgeChange, Import
from screening.files.reading import Inventory
from screening.files.rows import Row

# A bridge's rows may lie anywhere in the file, so all are held in memory.
MOST_ROWS = 50_000
_MOST_NAMED = 20
_UNNAMED = "?"

_TOO_MANY = phrase(
    "bridge_files.too_many", "The file has more than {limit:,} piers. Split it, for example by province."
)
_NO_ROWS = phrase("bridge_files.no_rows", "The file has a header but no piers.")
_HELD = phrase(
    "bridge_files.incomplete",
    "Bridges with refused rows ({count:,}): {references}. Correct those rows and import them.",
)
_CONTINUED = phrase(
    "bridge_files.continued", "Rows with no reference, read as piers of the bridge above them: {count:,}."
)


class Named(NamedTuple):
    """A bridge that the file names. Each statement is None if there is no such bridge."""

    before: Stated | None
    after: Stated | None
    accepted: list[str]  # piers' names
    refused: list[str]


class BridgePlan(Plan):
    """It counts bridges as added, updated or unchanged, and rows as refused."""

    def read(self, inventory: Inventory, progress: Progress, most: int | None = None) -> None:
        self._rows: list[Row] = []
        self._named: dict[str, Named] = {}
        super().read(inventory, progress, most)
        if not self.rows:
            raise Refused.field("file", _NO_ROWS())

    def keep(self, row: Row) -> None:
        if self.rows > MOST_ROWS:
            raise Refused.field("file", _TOO_MANY(limit=MOST_ROWS))
        self._rows.append(row)

    def match(self, progress: Progress) -> None:
        ids = {id(row): key for key, row in enumerate(self._rows, 1)}
        bridges, doubtful = self._by_bridge()
        for done, batch in enumerate(batches(bridges, BATCH)):
            progress(done * BATCH / len(bridges))
            stored = snapshots(self.organisation_id, batch)
            for reference in batch:
                rows = bridges[reference]
                before = stored[reference][1]["stated"] if reference in stored else None
                after, good = merge(rows, before), [row for row in rows if not row.refusal]
                if after:
                    fate = UNCHANGED if after == before else UPDATED if before else ADDED
                    name = f"{reference} {after.get('name', '')}".strip()
                    self.decide(ids[id(good[0])], fate, name, before and _changes(before, after))
                    self.doubt(ids[id(good[0])], position_warnings(after))
                accepted = [values_of(row)[PIER] for row in good]
                refused = _refused_piers(rows, accepted) + [_UNNAMED] * (reference in doubtful)
                if before or after:
                    self._named[reference] = Named(before, after or before, accepted, refused)
        for key, row in enumerate(self._rows, 1):
            if row.refusal:
                self.decide(key, REFUSED, detail=row.refusal.errors)
                # So that a row which continued the bridge above comes back with its reference.
                self.scratch.execute("UPDATE row SET cells = ? WHERE id = ?", (orjson.dumps(row.cells), key))
        if held := [printable(reference) for reference, each in self._named.items() if each.refused]:
            named = held[:_MOST_NAMED] + ["…"] * (len(held) > _MOST_NAMED)
            self.file_notes.insert(0, _HELD(count=len(held), references=named))

    @property
    def does_nothing(self) -> bool:
        """A refused row still does something: it holds a stored bridge's verdict."""
        return not self._named

    def store(self, import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[], None]) -> None:
        runner.progress(0)
        with lock.writing(runner):
            # Every edit of a bridge takes this lock too.
            organisation = Organisation.objects.select_for_update(no_key=True).get(pk=self.organisation_id)
            for batch in map(dict, batches(self._named.items(), BATCH)):
                before = {key: each for key, (_, each) in snapshots(organisation.pk, batch).items()}
                if any(before.get(key, {}).get("stated") != each.before for key, each in batch.items()):
                    raise Refused.field("import", wording.OVERTAKEN())
                store_bridges(
                    organisation, [e.after for e in batch.values() if e.after and e.after != e.before]
                )
                refused = {key: each.refused for key, each in batch.items() if each.refused}
                hold_piers(organisation, refused, {key: each.accepted for key, each in batch.items()})
                BridgeChange.objects.bulk_create(
                    BridgeChange(made_by=import_, bridge_id=bridge, before=before.get(key, {}), after=after)
                    for key, (bridge, after) in snapshots(organisation.pk, batch).items()
                )
            finish()

    def _by_bridge(self) -> tuple[dict[str, list[Row]], set[str]]:
        """Each bridge's rows, and the bridges that a row which cannot be placed may belong to."""
        bridges: dict[str, list[Row]] = defaultdict(list)
        doubtful: set[str] = set()
        above: dict[str, Any] = {}  # what the rows so far say of the bridge above
        last, continued = "", 0
        at = next((at for at, column in enumerate(self.columns) if column.key == "reference"), None)
        for row in self._rows:
            if not row.reading:
                # With its cells out of place, it may hold its reference in any of them.
                last = _reference_cell(row, at) or last
                doubtful |= {last, *(cell.strip() for cell in row.cells)}
                if last:
                    bridges.setdefault(last, [])
                above = {}
                continue
            values = values_of(row)
            if not _is_reference(values.get("reference")):
                values.pop("reference", None)
                if not _continues(row, above):
                    refuse(row, {"reference": [REQUIRED()]})
                    doubtful.add(last)
                    above = {}
                    continue
                values["reference"], continued = last, continued + 1
                if at is not None:
                    row.cells[at] = last
            last = values["reference"]
            above = (above if above.get("reference") == last else {}) | _of_bridge(row)
            bridges[last].append(row)
        if continued:
            self.file_notes.append(_CONTINUED(count=continued))
        return bridges, doubtful


def _changes(before: Stated, after: Stated) -> list[Change]:
    def flat(pier: Stated) -> dict[str, Any]:
        return {key: value for key, value in (pier | pier["section"]).items() if key in OF_PIER}

    found = changes(before | {"piers": None}, after | {"piers": None})
    earlier = {fold(pier["name"]): flat(pier) for pier in before["piers"]}
    for pier in after["piers"]:
        was = earlier.get(fold(pier["name"]))
        found += changes(was, flat(pier), pier["name"]) if was else [Change(PIER, None, pier["name"])]
    return found


def _refused_piers(rows: list[Row], accepted: list[str]) -> list[str]:
    """Without exact repeats of a row that went in."""
    good = set(map(fold, accepted))
    names = [values_of(row).get(PIER) for row in rows if row.refusal]
    return [name or _UNNAMED for name in names if not name or fold(name) not in good]


def _is_reference(text: str | None) -> bool:
    """A ditto mark or a dash is none."""
    return any(map(str.isalnum, text or ""))


def _reference_cell(row: Row, at: int | None) -> str:
    return row.cells[at].strip() if at is not None and _is_reference("".join(row.cells[at : at + 1])) else ""


def _of_bridge(row: Row) -> dict[str, Any]:
    return {key: value for key, value in values_of(row).items() if key in OF_BRIDGE and value is not None}


def _continues(row: Row, above: dict[str, Any]) -> bool:
    """A row that says something else of its bridge may be another bridge, whose reference was left out."""
    unreadable = row.refusal and row.refusal.errors.keys() - OF_PIER.keys()
    agrees = all(above.get(key) == value for key, value in _of_bridge(row).items())
    return bool(above) and agrees and not unreadable
