"""Import a bridge file: good rows are stored, and the rest come back with reasons."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, Any

from django.db import transaction

from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import Message, phrase
from screening.accounts.models import Organisation
from screening.bridges.models import Bridge
from screening.bridges.saving import Stated, as_stated, hold_piers, store_bridges
from screening.buildings.search import fold
from screening.exchange.bridge_files.columns import OF_BRIDGE, OF_PIER, PIER
from screening.exchange.bridge_files.merging import REQUIRED, merge, refuse, values_of
from screening.exchange.imports.rejected import ADDED_HEADERS
from screening.files.reading import Inventory
from screening.files.rows import Row
from screening.files.spreadsheets import write_rows

# A bridge's rows may lie anywhere in the file, so all are held in memory.
MOST_ROWS = 50_000
_ROWS_PER_TRANSACTION = 250
_MOST_NAMED = 20
_UNNAMED = "?"

_TOO_MANY = phrase(
    "bridge_files.too_many", "The file has more than {limit:,} piers. Split it, for example by province."
)
_NO_ROWS = phrase("bridge_files.no_rows", "The file has a header but no piers.")
_SUMMARY = phrase(
    "bridge_files.summary",
    "Bridges: {added:,} new, {updated:,} changed, {unchanged:,} unchanged. "
    "Rows: {good:,} good, {refused:,} refused.",
)
_HELD = phrase(
    "bridge_files.incomplete",
    "Bridges with refused rows ({count:,}): {references}. Correct those rows and import them.",
)
_CONTINUED = phrase(
    "bridge_files.continued", "Rows with no reference, read as piers of the bridge above them: {count:,}."
)


@dataclass
class Report:
    headers: list[str]
    rows: list[Row]
    notes: list[Message]
    reference_column: int | None
    bridges: Counter[str] = field(default_factory=Counter)

    @property
    def refused(self) -> list[tuple[Row, Refused]]:
        return [(row, row.refusal) for row in self.rows if row.refusal]

    @property
    def summary(self) -> Message:
        refused = len(self.refused)
        bridges = {name: self.bridges[name] for name in ("added", "updated", "unchanged")}
        return _SUMMARY(good=len(self.rows) - refused, refused=refused, **bridges)

    def write_refused(self, out: IO[bytes]) -> None:
        """As a file to correct and import again."""
        dropped = {at for at, header in enumerate(self.headers) if header in ADDED_HEADERS}

        def kept(cells: list[str]) -> list[str]:
            return [str(cell) for at, cell in enumerate(cells) if at not in dropped]

        lines = (
            [row.number, why.summary("en"), why.summary("th"), *kept(row.cells)] for row, why in self.refused
        )
        write_rows(out, [*ADDED_HEADERS, *kept(self.headers)], lines)


def read_rows(file: Inventory, first: int | None = None) -> Report:
    """All the rows, or the `first` so many. Raises `Refused` for a file that cannot be imported at all."""
    rows = list(islice(file.rows(), first or MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise Refused.field("file", _TOO_MANY(limit=MOST_ROWS))
    if not rows:
        raise Refused.field("file", _NO_ROWS())
    at = next((at for at, column in enumerate(file.columns) if column.key == "reference"), None)
    return Report([column.header for column in file.columns], rows, file.notes, at)


def import_rows(
    report: Report,
    organisation: Organisation,
    dry_run: bool = False,
    writing: Callable[[], AbstractContextManager[object]] = transaction.atomic,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> None:
    """Completes the report. Each bridge is stored whole, so an import that is cut short can be run again."""
    done = 0
    held: list[str] = []
    bridges, doubtful = _by_bridge(report)
    for batch in _batches(bridges.items()):
        with nullcontext() if dry_run else writing():
            if not dry_run:  # so that no edit comes between reading a bridge and replacing it
                Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)
            present = Bridge.objects.filter(organisation=organisation, reference__in=batch)
            stored = {each.reference: as_stated(each) for each in present.prefetch_related("piers")}
            changed: list[Stated] = []
            accepted, refused = {}, {}
            for reference, rows in batch.items():
                before = stored.get(reference)
                if (after := merge(rows, before)) is not None:
                    report.bridges["unchanged" if after == before else "updated" if before else "added"] += 1
                    changed += [after] * (after != before)
                accepted[reference] = [values_of(row)[PIER] for row in rows if not row.refusal]
                names = _refused_piers(rows, accepted[reference]) + [_UNNAMED] * (reference in doubtful)
                if names and (before or after):
                    refused[reference] = names
            if not dry_run:
                store_bridges(organisation, changed)
                hold_piers(organisation, refused, accepted)
        held += map(printable, refused)
        done += sum(map(len, batch.values()))
        progress(done, len(report.rows))
    if held:
        named = held[:_MOST_NAMED] + ["…"] * (len(held) > _MOST_NAMED)
        report.notes.insert(0, _HELD(count=len(held), references=named))


def _refused_piers(rows: list[Row], accepted: list[str]) -> list[str]:
    """Without exact repeats of a row that went in."""
    good = set(map(fold, accepted))
    names = [values_of(row).get(PIER) for row in rows if row.refusal]
    return [name or _UNNAMED for name in names if not name or fold(name) not in good]


def _by_bridge(report: Report) -> tuple[dict[str, list[Row]], set[str]]:
    """Each bridge's rows, and the bridges that a row which cannot be placed may belong to."""
    bridges: dict[str, list[Row]] = defaultdict(list)
    doubtful: set[str] = set()
    above: dict[str, Any] = {}  # what the rows so far say of the bridge above
    last, continued = "", 0
    for row in report.rows:
        if not row.reading:
            # With its cells out of place, it may hold its reference in any of them.
            last = _reference_cell(report, row) or last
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
            if report.reference_column is not None:  # so that the file of refused rows names the bridge
                row.cells[report.reference_column] = last
        last = values["reference"]
        above = (above if above.get("reference") == last else {}) | _of_bridge(row)
        bridges[last].append(row)
    if continued:
        report.notes.append(_CONTINUED(count=continued))
    return bridges, doubtful


def _is_reference(text: str | None) -> bool:
    """A ditto mark or a dash is none."""
    return any(map(str.isalnum, text or ""))


def _reference_cell(report: Report, row: Row) -> str:
    at = report.reference_column
    return row.cells[at].strip() if at is not None and _is_reference("".join(row.cells[at : at + 1])) else ""


def _of_bridge(row: Row) -> dict[str, Any]:
    return {key: value for key, value in values_of(row).items() if key in OF_BRIDGE and value is not None}


def _continues(row: Row, above: dict[str, Any]) -> bool:
    """A row that says something else of its bridge may be another bridge, whose reference was left out."""
    unreadable = row.refusal and row.refusal.errors.keys() - OF_PIER.keys()
    agrees = all(above.get(key) == value for key, value in _of_bridge(row).items())
    return bool(above) and agrees and not unreadable


def _batches(bridges: Iterable[tuple[str, list[Row]]]) -> Iterator[dict[str, list[Row]]]:
    batch, size = {}, 0
    for reference, rows in bridges:
        batch[reference], size = rows, size + len(rows)
        if size >= _ROWS_PER_TRANSACTION:
            yield batch
            batch, size = {}, 0
    if batch:
        yield batch
