"""A table as a file: written for editing, and read back as an office saves it."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from codes.editions import LAYOUTS, NO_COLUMNS, TOO_LONG, Cell, Edition, Layout, Table, read_cells
from codes.errors import Refused
from codes.facts.folding import fold, fold_word
from codes.wording import Message, phrase
from codes.working import OFFICIAL, PROVENANCE
from screening.files.formats.opening import open_table
from screening.files.formats.table import HEADER_WITHIN, Line, StoredNumber
from screening.files.spreadsheets import write_rows

MOST_ROWS = 5_000  # the largest table has 850 cells
NO_VALUE = ("n/a", "na", "-", "ไม่มี")
_DASHES = str.maketrans("–—‐‒", "----")
# Cells have two decimals at most, so a comma is a decimal mark unless three digits follow it in a quantity.
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_NUMBER = re.compile(r"([+-]?\d*)[.,](\d+)")
_EXPONENT = re.compile(r"[+-]?\d(\.\d+)?[eE][+-]?\d\d?")
_IN_BRACKETS = re.compile(r"\(([\d.,]+)\)")

COLUMN_TWICE = phrase("tables.column_twice", "The header has {columns} twice.")
TOO_MANY = phrase("tables.too_many", "The file has over {most:,} rows. No table is that long.")
BLANK = phrase(
    "tables.blank",
    "Row {row}: {cell} has no value. Write N/A if the table has none, or delete the row to keep {value}.",
)
NOTHING_NEW = phrase("tables.nothing_new", "The file changes no cell of the table in use.")
LEFT_AS_IT_WAS = phrase(
    "tables.left_as_it_was",
    "Rows left as they were downloaded, which do not become official: {count:,}. To vouch for one, empty its "
    "provenance and upload the file again.",
)

Row = dict[str, str]


class Supplied(NamedTuple):
    cells: Table
    notes: list[Message]


def write_table(out: IO[bytes], edition: Edition, table: str) -> None:
    rows = edition.rows(table)
    write_rows(out, rows[0], (row.values() for row in rows))


def read_table(path: Path, name: str, edition: Edition, table: str, official: bool) -> Supplied:
    """The cells that a file changes in `edition`, or vouches for. Raises Refused."""
    layout, now = LAYOUTS[table], edition.tables[table]
    with open_table(path, name, lambda row: len(set(_columns(layout, row)) - {""}), None, None) as (file, _):
        lines = list(islice(file.lines, MOST_ROWS + 1))
    if len(lines) > MOST_ROWS:
        raise Refused.field("file", TOO_MANY(most=MOST_ROWS))
    spellings = {fold(part): part for key in now for part in key}
    rows, stated, faults = [], {}, []
    for number, row in _rows(layout, lines):
        key = tuple(spellings.get(fold(row[column]), row[column].strip()) for column in layout.key_columns)
        stated[key] = row.get("provenance", "").strip().lower()
        text = row[layout.value_column]
        # An unquoted decimal comma pushes a number's tail into the next column.
        if stated[key].isdigit():
            faults.append(TOO_LONG(row=number))
        elif not fold(text) and key in now and now[key].value is not None:
            faults.append(BLANK(row=number, cell=list(key), value=now[key].value))
        else:
            named = dict(zip(layout.key_columns, key, strict=True))
            rows.append(
                (number, named | {layout.value_column: _number(text, layout), "provenance": "corrected"})
            )
    try:
        cells = read_cells(table, rows)
    except Refused as refusal:
        raise Refused({"file": faults + refusal.errors[table]}) from refusal
    if faults:
        raise Refused({"file": faults})
    supplied = {
        key: cell
        for key, cell in cells.items()
        if cell.value != now[key].value or (official and _is_vouched(stated[key], now[key]))
    }
    left = [key for key in cells if key not in supplied and now[key].provenance not in OFFICIAL]
    notes = [LEFT_AS_IT_WAS(count=len(left))] if official and left else []
    if not supplied:
        raise Refused({"file": [NOTHING_NEW(), *notes]})
    return Supplied(supplied, [*file.notes, *notes])


def _is_vouched(stated: str, now: Cell) -> bool:
    """A row that comes back as it was downloaded says nothing about the official table."""
    return stated != now.provenance and (stated in OFFICIAL or stated not in PROVENANCE)


def _columns(layout: Layout, header: list[str]) -> list[str]:
    known = {fold_word(name): name for name in (*layout.key_columns, layout.value_column, "provenance")}
    return [known.get(fold_word(text), "") for text in header]


def _rows(layout: Layout, lines: list[Line]) -> Iterator[tuple[int, Row]]:
    needed = (*layout.key_columns, layout.value_column)
    headers = [_columns(layout, cells) for _, cells in lines[:HEADER_WITHIN]]
    header = max(headers, key=lambda columns: len(set(columns) - {""}), default=[])
    if absent := [name for name in needed if name not in header]:
        raise Refused.field("file", NO_COLUMNS(columns=absent))
    if twice := sorted({name for name in header if name and header.count(name) > 1}):
        raise Refused.field("file", COLUMN_TWICE(columns=twice))
    start = headers.index(header)
    width = max(place for place, text in enumerate(lines[start][1], 1) if text.strip())
    for number, cells in lines[start + 1 :]:
        if "".join(cells[width:]).strip():
            raise Refused.field("file", TOO_LONG(row=number))
        row = dict(zip(header, cells + [""] * len(header), strict=False))
        if _columns(layout, cells)[:width] != header[:width]:  # printed pages repeat the header
            yield number, row


def _number(text: str, layout: Layout) -> str:
    """Plain digits. What is not a number is left for `read_cells` to refuse."""
    if layout.limits and _THOUSANDS.fullmatch(fold(text)):
        return fold(text).replace(",", "")
    if isinstance(text, StoredNumber) or _EXPONENT.fullmatch(text):
        return f"{float(text):.9f}".rstrip("0")
    if re.search(r"\d[\s_]+\d", text):
        return text
    plain = fold(text).translate(_DASHES)
    if plain in NO_VALUE or not plain:
        return ""
    if negative := _IN_BRACKETS.fullmatch(plain):
        plain = f"-{negative[1]}"
    if parts := _NUMBER.fullmatch(plain):
        return f"{parts[1]}.{parts[2].rstrip('0') or 0}"
    return plain if plain.lstrip("+-").isdigit() else text.strip()
