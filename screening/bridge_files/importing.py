"""Import a bridge file: good rows are stored, and the rest come back with reasons."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from itertools import islice
from typing import IO

from django.db import transaction

from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import Message, phrase
from screening.accounts.models import Organisation
from screening.bridge_files.columns import PIER
from screening.bridge_files.merging import REQUIRED, merge, refuse, values_of
from screening.bridges.models import Bridge
from screening.bridges.saving import Stated, as_stated, note_left_out, store_bridges
from screening.exchange.reading import Inventory
from screening.exchange.rows import Row
from screening.exports.spreadsheets import write_rows
from screening.imports.rejected import ADDED_HEADERS

# A bridge's rows may lie anywhere in the file, so all are held in memory.
MOST_ROWS = 50_000
_ROWS_PER_TRANSACTION = 250
_MOST_NAMED = 20
_UNNAMED = "?"

_TOO_MANY = phrase(
    "bridge_files.too_many",
    "The file has more than {limit:,} piers. Split it, for example by province.",
    "ไฟล์มีตอม่อเกิน {limit:,} ตับ โปรดแบ่งไฟล์ เช่น แยกตามจังหวัด",
)
_NO_ROWS = phrase("bridge_files.no_rows", "The file has a header but no piers.", "ไฟล์มีหัวตารางแต่ไม่มีข้อมูลตอม่อ")
_SUMMARY = phrase(
    "bridge_files.summary",
    "Bridges: {added:,} new, {updated:,} changed, {unchanged:,} unchanged. "
    "Rows: {good:,} good, {refused:,} refused.",
    "สะพาน: ใหม่ {added:,} แก้ไข {updated:,} ไม่เปลี่ยนแปลง {unchanged:,} แถว: ใช้ได้ {good:,} ถูกปฏิเสธ {refused:,}",
)
_INCOMPLETE = phrase(
    "bridge_files.incomplete",
    "Bridges with both good and refused rows ({count:,}): {references}. Until those rows are corrected and "
    "imported, each one’s verdict leaves them out and may be too favourable.",
    "สะพานที่มีทั้งแถวที่ใช้ได้และแถวที่ถูกปฏิเสธ ({count:,} แห่ง): {references} "
    "ผลประเมินจะไม่รวมแถวเหล่านั้นและอาจดีเกินจริง จนกว่าจะแก้ไขและนำเข้าอีกครั้ง",
)


@dataclass
class Report:
    headers: list[str]
    rows: list[Row]
    notes: list[Message]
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
    return Report([column.header for column in file.columns], rows, file.notes)


def import_rows(
    report: Report,
    organisation: Organisation,
    dry_run: bool = False,
    writing: Callable[[], AbstractContextManager[object]] = transaction.atomic,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> None:
    """Completes the report. Each bridge is stored whole, so an import that is cut short can be run again."""
    done, incomplete = 0, []
    # A row with its cells out of place may hold its reference in any of them.
    strays = {cell.strip() for row in report.rows if not row.reading for cell in row.cells}
    for batch in _batches(_by_bridge(report.rows).items()):
        with nullcontext() if dry_run else writing():
            if not dry_run:  # so that no edit comes between reading a bridge and replacing it
                Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)
            present = Bridge.objects.filter(organisation=organisation, reference__in=batch)
            stored = {each.reference: as_stated(each) for each in present.prefetch_related("piers")}
            changed: list[Stated] = []
            for reference, rows in batch.items():
                before = stored.get(reference)
                if (after := merge(rows, before)) is None:
                    continue
                report.bridges["unchanged" if after == before else "updated" if before else "added"] += 1
                if after != before:
                    changed.append(after)
                if reference in strays or any(row.refusal for row in rows):
                    incomplete.append(printable(reference))
            if changed and not dry_run:
                store_bridges(organisation, changed)
            if not dry_run and (left_out := _left_out(batch, strays)):
                note_left_out(organisation, left_out)
        done += sum(map(len, batch.values()))
        progress(done, len(report.rows))
    if incomplete:
        named = incomplete[:_MOST_NAMED] + ["…"] * (len(incomplete) > _MOST_NAMED)
        report.notes.insert(0, _INCOMPLETE(count=len(incomplete), references=named))


def _left_out(batch: dict[str, list[Row]], strays: set[str]) -> dict[str, list[str]]:
    names = {
        reference: [values_of(row).get(PIER) or _UNNAMED for row in rows if row.refusal]
        + [_UNNAMED] * (reference in strays)
        for reference, rows in batch.items()
    }
    return {reference: each for reference, each in names.items() if each}


def _by_bridge(rows: list[Row]) -> dict[str, list[Row]]:
    bridges = defaultdict(list)
    for row in rows:
        if reference := values_of(row).get("reference"):
            bridges[reference].append(row)
        elif row.reading:
            refuse(row, {"reference": [REQUIRED()]})
    return bridges


def _batches(bridges: Iterable[tuple[str, list[Row]]]) -> Iterator[dict[str, list[Row]]]:
    batch, size = {}, 0
    for reference, rows in bridges:
        batch[reference], size = rows, size + len(rows)
        if size >= _ROWS_PER_TRANSACTION:
            yield batch
            batch, size = {}, 0
    if batch:
        yield batch
