"""Write rows as CSV or XLSX."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable
from typing import IO, Any

from django.conf import settings

from codes.errors import Refused
from codes.wording import phrase
from screening.files.escaping import as_text

SHEET_ROWS, SHEET_COLUMNS, CELL_LETTERS = 1_048_576, 16_384, 32_767
_NEEDS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
LONG_CELL = phrase(
    "exports.long_cell",
    "{reference}: “{header}” is longer than the {limit:,} characters that Excel holds. Export it as CSV.",
)


def write_rows(out: IO[bytes], headers: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    """CSV that Excel reads as UTF-8, and in which no text runs as a formula."""
    out.write("\ufeff".encode())
    text = io.TextIOWrapper(out, encoding="utf-8", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(map(as_text, headers))
        writer.writerows([as_text(cell) if type(cell) is str else cell for cell in row] for row in rows)
    finally:
        text.detach()


class _Exact(float):
    """XlsxWriter prints 16 digits, and some floats need 17 to come back the same."""

    def __format__(self, spec: str) -> str:
        return repr(self)


def _escape_control_characters(data: str) -> str:
    """XlsxWriter's own misses look-alikes that overlap, such as `_x0041_x0042_`."""
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", data)


def write_sheet(out: IO[bytes], name: str, headers: list[str], rows: Iterable[list[Any]]) -> None:
    write_book(out, [(name, headers, rows)])


def write_book(out: IO[bytes], sheets: Iterable[tuple[str, list[str], Iterable[list[Any]]]]) -> None:
    """Each sheet is its name, its headers and its rows."""
    import xlsxwriter

    # In the data folder, since /tmp is often held in memory.
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as scratch:
        book = xlsxwriter.Workbook(out, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        heading = book.add_format({"bold": True, "bg_color": "#E8EEF5"})
        try:
            for name, headers, rows in sheets:
                sheet = book.add_worksheet(name)
                sheet._escape_control_characters = _escape_control_characters
                _fill(sheet, heading, headers, rows)
        except BaseException:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()
            raise
        book.close()


def _fill(sheet: Any, heading: Any, headers: list[str], rows: Iterable[list[Any]]) -> None:
    for place, header in enumerate(headers):
        sheet.write_string(0, place, header, heading)
    number, used = 0, set()
    for number, row in enumerate(rows, 1):
        for place, cell in enumerate(row):
            if cell is None:
                continue
            used.add(place)
            if type(cell) is not str:
                sheet.write_number(number, place, _Exact(cell) if type(cell) is float else cell)
            elif len(cell) <= CELL_LETTERS:
                sheet.write_string(number, place, cell)
            else:
                why = LONG_CELL(reference=row[0], header=headers[place], limit=CELL_LETTERS)
                raise Refused.field("format", why)
    for place, header in enumerate(headers):
        width = 36 if header in ("name", "campus") else min(max(len(header) + 4, 14), 36)
        # Most lists leave a hundred columns empty, which would push the results out of sight.
        folded = {"level": 1, "hidden": True} if used and place not in used else {}
        sheet.set_column(place, place, width, None, folded)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, number, len(headers) - 1)
