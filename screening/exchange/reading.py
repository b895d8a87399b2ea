"""Read an inventory file into rows of facts."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from codes.errors import Refused
from codes.facts import Reading, fact_for_header, parse_cell, read_facts
from codes.wording import Message, phrase
from screening.exchange.limits import MAX_BYTES, MAX_ROWS  # noqa: F401
from screening.exchange.mapping import MAPPABLE, Mapping  # noqa: F401

CELL_COUNT = phrase(
    "inventory.cell_count",
    "The row has {cells} cells, but the header has {columns}.",
    "แถวนี้มี {cells} ช่อง แต่หัวตารางมี {columns} ช่อง",
)
REPEATED_REFERENCE = phrase(
    "inventory.repeated_reference", "Row {row} has the same reference.", "แถวที่ {row} ใช้รหัสเดียวกัน"
)


class UnreadableFile(ValueError):
    pass


@dataclass
class Row:
    """Holds either `reading` or `refusal`."""

    number: int
    cells: list[str] = field(default_factory=list)
    reference: str | None = None
    reading: Reading | None = None
    refusal: Refused | None = None
    extra_columns: dict[str, str] = field(default_factory=dict)
    whole_campus: bool = False


def read_inventory(path: Path) -> list[Row]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as text:
            return list(_rows(csv.reader(text, strict=True)))
    except UnicodeDecodeError as error:
        raise UnreadableFile(f"{path.name} is not UTF-8 text. Save it as CSV UTF-8.") from error
    except csv.Error as error:
        raise UnreadableFile(f"{path.name} is not valid CSV: {error}.") from error
    except OSError as error:
        raise UnreadableFile(f"Cannot open {path}: {error.strerror}.") from error


def _rows(lines: Iterator[list[str]]) -> Iterator[Row]:
    filled = ((number, cells) for number, cells in enumerate(lines, 1) if "".join(cells).strip())
    _, headers = next(filled, (0, []))
    keys = [fact_for_header(header) for header in headers]
    if not any(keys):
        raise UnreadableFile("The first row names no fact. It must be a header, separated by commas.")
    if repeated := sorted({key for key in keys if key and keys.count(key) > 1}):
        raise UnreadableFile(f"More than one column gives {', '.join(repeated)}.")
    first_rows: dict[str, int] = {}
    for number, cells in filled:
        row = _row(number, headers, keys, cells)
        if row.reference and (first := first_rows.setdefault(row.reference, number)) != number:
            row.reading, row.refusal = None, Refused.field("reference", REPEATED_REFERENCE(row=first))
        yield row


def _row(number: int, headers: list[str], keys: list[str | None], cells: list[str]) -> Row:
    row = Row(number, cells)
    if len(cells) < len(headers) or "".join(cells[len(headers) :]).strip():
        row.refusal = Refused.field("row", CELL_COUNT(cells=len(cells), columns=len(headers)))
        return row
    values = {}
    errors: dict[str, list[Message]] = {}
    for header, key, cell in zip(headers, keys, cells, strict=False):
        if key:
            try:
                values[key] = parse_cell(key, cell)
            except Refused as refusal:
                errors |= refusal.errors
        elif cell.strip():
            row.extra_columns[header] = cell.replace("\0", "")
    row.reference = values.get("reference")
    try:
        reading = read_facts(values)
    except Refused as refusal:
        errors = refusal.errors | errors
    if errors:
        row.refusal = Refused(errors)
    else:
        row.reading = reading
    return row


@dataclass
class Column:
    header: str
    key: str | None
    samples: list[str]


class Inventory:
    def __init__(self, path: Path) -> None:
        try:
            self._rows = read_inventory(path)
        except UnreadableFile as error:
            raise Refused.field("file", phrase("inventory.why", "{why}", "{why}")(why=str(error))) from error
        with path.open(encoding="utf-8-sig", newline="") as text:
            self.columns = [Column(each, fact_for_header(each), []) for each in next(csv.reader(text))]
        self.notes: list[Message] = []
        self.sheets: list[str] = []
        self.fraction_read = 0.0

    def rows(self) -> Iterator[Row]:
        yield from self._rows


@contextmanager
def open_inventory(
    path: Path, mapping: Mapping | None = None, name: str | None = None, lenient: bool = False
) -> Iterator[Inventory]:
    yield Inventory(path)
