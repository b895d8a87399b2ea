"""Read an inventory file as a stream of rows of facts."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise, repeat
from pathlib import Path
from typing import Any, ClassVar

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.folding import fold
from codes.facts.headers import Closeness, Match, match_header
from codes.facts.values import READERS, shown
from codes.thailand.places import resolve_place
from codes.wording import Message, phrase
from screening.files import cleaning, layout, limits, positions
from screening.files.columns import NO_SUCH_KEY, Column, Plan, plan_columns, set_decimal_marks
from screening.files.date_order import DATE_KEYS, set_date_order
from screening.files.formats.opening import open_table
from screening.files.formats.table import Line, Table, scratch_database
from screening.files.kobo import exports as kobo
from screening.files.limits import MAX_BYTES, MAX_ROWS
from screening.files.mapping import DISTRICT_CODE, EASTING, MAPPABLE, POSITION, Mapping, is_own_export
from screening.files.rows import KEPT_AS_WRITTEN, Row, RowReader
from screening.files.values import cell_values

__all__ = ["MAPPABLE", "MAX_BYTES", "MAX_ROWS", "Column", "Inventory", "Mapping", "Row", "open_inventory"]

Opener = Callable[[], AbstractContextManager[tuple[Table, list[str]]]]

_SAMPLE_ROWS = 500
_SAMPLE_CHARACTERS = 2_000_000
_MOST_ROWS_NAMED = 20
_PLACE_KEYS = {"district", DISTRICT_CODE, "latitude", POSITION, EASTING}
_IDENTITY_KEYS = {"reference", "name", "campus", "address", *_PLACE_KEYS}

_EMPTY = phrase("inventory.empty", "The file is empty: it has no header and no rows.")
_CELL_COUNT = phrase("inventory.cell_count", "The row has {cells} cells, but the header has {columns}.")
_REPEATED_REFERENCE = phrase("inventory.repeated_reference", "Row {row} has the same reference.")
_NAMELESS_LAST_ROW = phrase(
    "inventory.nameless_last_row",
    "The last row has no name, reference or place, so it looks like a total. Name it if it is a building.",
)
_HEADER_AT = phrase(
    "inventory.header_at", "The header is in row {rows}. Anything above it is taken as a title."
)
_SKIPPED = phrase(
    "inventory.skipped",
    "Rows skipped as totals, footnotes, repeated headers or holding no fact ({count:,}): {rows}",
)


@contextmanager
def open_inventory(
    path: Path,
    mapping: Mapping | None = None,
    name: str | None = None,
    lenient: bool = False,
    kind: "type[Inventory] | None" = None,
) -> Iterator["Inventory"]:
    """Raises Refused for a file that cannot be read, here or while its rows are read.

    `lenient` opens one whose mapping is still wrong, and leaves the reasons in `problems`.
    `kind` reads a list of something other than buildings.
    """
    mapping, reader = mapping or Mapping(), kind or Inventory
    chosen = {fold(header): Match(Closeness.EXACT, key) for header, key in mapping.columns.items() if key}

    def match(header: str) -> Match | None:
        named = (chosen.get(fold(header)) if chosen else None) or reader.match_header(header)
        return named or positions.match_grid_header(header)

    score = partial(layout.header_score, match=match)
    opener = partial(open_table, path, name or path.name, score, mapping.sheet, mapping.encoding)
    with opener() as (table, sheets):
        inventory = reader(table, sheets, mapping, match, opener)
        if inventory.problems and not lenient:
            raise Refused(inventory.problems)
        yield inventory


class Inventory:
    """A list of buildings. Another kind of list replaces `facts` and the three methods that know them."""

    facts: ClassVar[dict[str, Fact]] = FACTS

    @classmethod
    def match_header(cls, header: str) -> Match | None:
        return match_header(header)

    def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
        return plan_columns(layout.distinct_names(written), written, values, mapping)

    def row_reader(self, mapping: Mapping) -> RowReader:
        return RowReader(self.columns, self._fixed_values(mapping), self.positions)

    def __init__(
        self, table: Table, sheets: list[str], mapping: Mapping, match: layout.Matcher, reopen: Opener
    ) -> None:
        self.sheets = sheets
        self._table = table
        self._lines: Iterator[Line] = table.lines
        self._heading = ""
        self._notes: list[Message] = []
        self._skipped: list[int] = []
        self._skipped_count = 0
        self._is_finished = False
        first = _first_lines(table.lines)
        # Our own export comes back as it was stored.
        is_ours = bool(first) and is_own_export(first[0][1])
        if not is_ours:
            first, table.lines = list(cleaning.visible(first)), cleaning.visible(table.lines)
        written, sample = self._read_header(first, match)
        self._dittos = cleaning.Dittos(self._header_rows, lambda cells: layout.is_total(_filled(cells)))
        if not is_ours:
            sample, self._lines = list(self._dittos.filled(sample)), self._dittos.filled(self._lines)
        self._lines = chain(sample, self._lines)
        rows = [
            cells
            for _, cells in sample
            if cells not in self._header_rows and not layout.is_total(_filled(cells))
        ]
        values = [
            [cells[at] for cells in rows if at < len(cells) and cells[at].strip()]
            for at in range(len(written))
        ]
        while not written[-1] and not values[-1]:
            del written[-1], values[-1]
        self._fewest_cells = (
            max((at for at, name in enumerate(written, 1) if name), default=0) if table.separator else 0
        )
        plan = self.plan(written, values, self._with_position_columns(written, values, mapping))
        self.columns = plan.columns
        self.problems: dict[str, list[Message]] = {"columns": plan.problems} if plan.problems else {}
        self._notes += plan.notes + set_decimal_marks(self.columns, values, mapping.decimal, table.separator)
        for at, column in enumerate(self.columns):
            if column.key in DATE_KEYS and mapping.date_order:
                column.date_order = mapping.date_order
            elif column.key in DATE_KEYS:
                # An adapted export has other columns than its file, and writes its dates year first.
                later = () if self._adapter else _cells_after(reopen, first[-1][0], at)
                self._notes += set_date_order(column, values[at], later)
        of_degrees = " , ".join(each.header for each in self.columns if each.key in positions.AXES)
        self.positions = positions.Positions(mapping.datum, of_degrees, self._heading)
        self._reader = self.row_reader(mapping)
        self._mapped = [at for at, column in enumerate(self.columns) if column.key]
        self._places = [at for at in self._mapped if self.columns[at].key in _PLACE_KEYS]

    @property
    def notes(self) -> list[Message]:
        """Complete once the rows have been read."""
        notes = self._table.notes + self._notes + self._reader.notes
        if self._adapter:
            notes.insert(0, self._adapter.note)
        if self._dittos.were_found:
            notes.append(cleaning.DITTO())
        if self._skipped:
            more = ["…"] * (self._skipped_count > len(self._skipped))
            notes.append(_SKIPPED(count=self._skipped_count, rows=[*self._skipped, *more]))
        return notes

    @property
    def needs_datum(self) -> bool:
        """Whether a row read so far has a position that waits for `Mapping.datum`."""
        return self.positions.needs_datum

    @property
    def fraction_read(self) -> float:
        return 1.0 if self._is_finished else min(self._table.fraction_read(), 1.0)

    def own_cells(self, row: Row) -> dict[str, str]:
        """Every column that is not read, even where it is empty or the row is refused."""
        cells = zip(self.columns, chain(row.cells, repeat("")), strict=False)
        return {
            each.header: cell for each, cell in cells if not each.is_result and each.key in KEPT_AS_WRITTEN
        }

    def rows(self) -> Iterator[Row]:
        """Can be walked once."""
        schema = "CREATE TABLE seen (reference TEXT PRIMARY KEY, row INTEGER) WITHOUT ROWID"
        with closing(scratch_database(schema)) as seen:
            data = (line for line in self._lines if self._is_data(*line))
            for count, (line, following) in enumerate(pairwise(chain(data, [None])), 1):
                assert line
                row = self._row(*line, is_last=following is None and count > 1)
                entry = (row.reference, row.number)
                if (
                    row.reference
                    and not seen.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", entry).rowcount
                ):
                    (first,) = seen.execute("SELECT row FROM seen WHERE reference = ?", entry[:1]).fetchone()
                    others = row.refusal.errors if row.refusal else {}
                    row.reading, row.refusal = (
                        None,
                        Refused(others | {"reference": [_REPEATED_REFERENCE(row=first)]}),
                    )
                yield row
        self._is_finished = True

    def _read_header(self, first: list[Line], match: layout.Matcher) -> tuple[list[str], list[Line]]:
        if not any(_filled(cells) for _, cells in first):
            raise Refused.field("file", _EMPTY())
        rows = [cells for _, cells in first]
        candidates = rows[: 1 if self._table.starts_with_header else layout.HEADER_WITHIN]
        exports = ((at, found) for at, row in enumerate(candidates) if (found := kobo.recognise(row)))
        at, adapter = next(exports, (0, None))
        if adapter or self._table.starts_with_header:
            header = layout.Header(at, at, [cell.strip() for cell in rows[at]])
        else:
            header = layout.find_header(rows, match, self.facts)
        limits.check_rows(self._table.counted_rows, allowance=header.last + 1)
        self._adapter = adapter
        if header.last:
            self._notes.append(
                _HEADER_AT(rows=[number for number, _ in first[header.first : header.last + 1]])
            )
        self._header_rows = rows[header.first : header.last + 1]
        sample, rest, names = first[header.last + 1 :], self._table.lines, header.names
        if not self._table.separator:
            names += [""] * (max(map(len, rows[header.first :])) - len(names))
        limits.check_columns(len(names))
        if adapter:
            width = 0 if self._table.separator else len(names)
            sample, rest = list(_adapted(adapter, width, sample)), _adapted(adapter, width, rest)
            names = list(adapter.headers)
        self._lines = rest
        self._heading = " , ".join(cell[:500] for row in rows[: header.last + 1] for cell in row)
        return names if any(names) else ["Column A", *names[1:]], sample

    def _with_position_columns(
        self, written: list[str], values: list[list[str]], mapping: Mapping
    ) -> Mapping:
        if is_own_export(written) or "latitude" not in self.facts:
            return mapping
        found, notes = positions.find_columns(layout.distinct_names(written), written, values, mapping)
        self._notes += notes
        return replace(mapping, columns=found | mapping.columns)

    def _fixed_values(self, mapping: Mapping) -> dict[str, Any]:
        fixed: dict[str, Any] = {}
        for key, text in mapping.fixed.items():
            try:
                if key not in MAPPABLE:
                    raise Refused.field("set", NO_SUCH_KEY(key=shown(key)))
                values = cell_values(key, text, mapping.decimal or ".")
                for name, value in values.items():
                    if name in FACTS and value is not None:
                        READERS[FACTS[name].kind](FACTS[name], value)
                resolve_place(values.get("province"), None)
                fixed |= values
            except Refused as refusal:
                self.problems |= refusal.errors
        return fixed

    def _is_data(self, number: int, cells: list[str]) -> bool:
        is_repeated_header = cells in self._header_rows
        if not is_repeated_header:
            # A row with a place is a building, even a filling station named Total.
            place = next(
                (cells[at] for at in self._places if at < len(cells) and cells[at].strip("- ")), None
            )
            if place and not layout.has_total_label(place) and not layout.has_total_label(cells[0]):
                return True
            filled = _filled(cells)
            has_fact = len(cells) < self._fewest_cells or any(
                at < len(cells) and cells[at].strip().strip("-–—") for at in self._mapped
            )
            is_remark = 0 < len(filled) <= 2 < len(self.columns) and layout.is_footnote(filled)
            if (has_fact or not self._mapped) and not is_remark and not layout.is_total(filled):
                return True
        self._skipped_count += 1
        if len(self._skipped) < _MOST_ROWS_NAMED:
            self._skipped.append(number)
        return False

    def _row(self, number: int, cells: list[str], is_last: bool) -> Row:
        width = len(self.columns)
        if len(cells) != width:
            # A text row of another length has lost or gained a separator, so its cells may be out of place.
            if len(cells) < self._fewest_cells or "".join(cells[width:]).strip():
                return Row(
                    number, cells, refusal=Refused.field("row", _CELL_COUNT(cells=len(cells), columns=width))
                )
            cells = cells[:width] + [""] * (width - len(cells))
        if is_last and layout.is_all_amounts(cells) and self._is_nameless(cells):
            return Row(number, cells, refusal=Refused.field("row", _NAMELESS_LAST_ROW()))
        return self._reader.read(number, cells)

    def _is_nameless(self, cells: list[str]) -> bool:
        identity = [
            at for at in self._mapped if self.columns[at].key in _IDENTITY_KEYS and self.columns[at].samples
        ]
        return bool(identity) and not any(cells[at].strip() for at in identity)


def _filled(cells: list[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip())]


def _cells_after(reopen: Opener, row: int, column: int) -> Iterator[str]:
    with reopen() as (table, _):
        lines = cleaning.visible(table.lines)
        yield from (cells[column] for number, cells in lines if number > row and column < len(cells))


def _first_lines(lines: Iterator[Line]) -> list[Line]:
    first, size = [], 0
    for line in islice(lines, _SAMPLE_ROWS):
        first.append(line)
        size += len(line[1]) + sum(map(len, line[1]))
        if size > _SAMPLE_CHARACTERS:
            break
    return first


def _adapted(adapter: kobo.Adapter, width: int, lines: Iterable[Line]) -> Iterator[Line]:
    for number, cells in lines:
        if any(plain := adapter.cells(cells + [""] * (width - len(cells)))):
            yield number, plain
