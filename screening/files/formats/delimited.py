"""CSV and TSV, with any usual separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TextIO

from codes.errors import Refused
from codes.wording import phrase
from screening.files import limits
from screening.files.escaping import unguarded
from screening.files.formats.table import CHUNK, HEADER_WITHIN, HeaderScore, Line, Table

_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')

_BAD_QUOTES = phrase(
    "inventory.bad_quotes",
    "Row {row} has a quotation mark that is out of place or never closed, or a cell that is far too long.",
)


@contextmanager
def open_delimited(path: Path, encoding: str, score: HeaderScore) -> Iterator[Table]:
    size = path.stat().st_size
    with path.open("rb") as file, io.TextIOWrapper(file, encoding, newline="") as text:
        head = text.read(CHUNK)
        declared = _DECLARED_SEPARATOR.match(head)
        separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _merit(head, each, score))
        is_padded = f'{separator} "' in head and f'{separator}"' not in head
        count = 0
        if _most_lines(path) > limits.MAX_ROWS:
            for count, _ in enumerate(_lines(text, separator, is_padded), 1):
                limits.check_rows(count, allowance=HEADER_WITHIN)
        lines = islice(_lines(text, separator, is_padded), 1 if declared else 0, None)
        yield Table(lines, lambda: file.tell() / max(size, 1), separator=separator, counted_rows=count)


def _merit(head: str, separator: str, score: HeaderScore) -> tuple[int, int]:
    """The best header that the separator gives, then how many rows it cuts to one width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(head, newline=""), delimiter=separator, skipinitialspace=True)
        rows.extend(islice(filter(any, reader), HEADER_WITHIN))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max((score(row[: limits.MAX_COLUMNS]) for row in rows), default=0), max(widths.values(), default=0)


def _most_lines(path: Path) -> int:
    with path.open("rb") as file:
        chunks = iter(lambda: file.read(CHUNK), b"")
        return sum(max(chunk.count(b"\n"), chunk.count(b"\r")) for chunk in chunks)


def _lines(text: TextIO, separator: str, is_padded: bool) -> Iterator[Line]:
    row_size = number = last_line = 0
    has_guard = False

    def physical_lines() -> Iterator[str]:
        nonlocal row_size, has_guard
        while line := text.readline(limits.MAX_ROW_BYTES + 1):
            row_size += len(line)
            limits.check_row_bytes(row_size)
            has_guard = has_guard or "'" in line or '="' in line
            yield line

    text.seek(0)
    reader = csv.reader(physical_lines(), delimiter=separator, skipinitialspace=is_padded, strict=True)
    try:
        for number, cells in enumerate(reader, 1):
            # Two ditto marks typed without quoting make one cell of all the rows between them.
            if reader.line_num > last_line + 1 and any(_swallows_rows(cell, separator) for cell in cells):
                raise Refused.field("file", _BAD_QUOTES(row=number))
            last_line = reader.line_num
            if "".join(cells).strip(" \t\r\n\xa0\x1a\ufeff\u200b"):
                yield number, [_as_meant(cell) for cell in cells] if has_guard else cells
            else:
                limits.check_rows(number, allowance=limits.MAX_BLANK_ROWS)
            row_size, has_guard = 0, False
    except csv.Error as error:
        raise Refused.field("file", _BAD_QUOTES(row=number + 1)) from error


def _swallows_rows(cell: str, separator: str) -> bool:
    edges = (separator, "\n", "\r")
    return cell.startswith(edges) and cell.endswith(edges) and separator in cell and "\n" in cell


def _as_meant(cell: str) -> str:
    kept_as_text = _EXCEL_TEXT.fullmatch(cell)
    return kept_as_text[1] if kept_as_text else unguarded(cell)
