"""XLS workbooks, of Excel 2003 and before. A sheet has at most 65,536 rows, so it is held in memory."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import xlrd

from codes.errors import Refused
from codes.wording import phrase
from screening.files.formats.number_formats import built_in_formats, shape_of
from screening.files.formats.table import HEADER_WITHIN, Line, StoredNumber, Table
from screening.files.formats.workbook import MERGED

_UNREADABLE = phrase(
    "inventory.old_workbook",
    "{name} is damaged, has a password, or is not a workbook. Save it as XLSX or CSV, without a password.",
)


class OldWorkbook:
    def __init__(self, path: Path, name: str) -> None:
        self._name = name
        with self._refusing_damage():
            self._book = book = xlrd.open_workbook(
                file_contents=path.read_bytes(), logfile=io.StringIO(), formatting_info=True, ragged_rows=True
            )
            codes = built_in_formats() | {
                key: each.format_str for key, each in book.format_map.items() if each.format_str
            }
            self._shapes = {
                at: shape_of(codes.get(style.format_key, "General"), bool(book.datemode))
                for at, style in enumerate(book.xf_list)
            }
        self.sheets: list[str] = book.sheet_names()
        self.hidden = {sheet.name for sheet in book.sheets() if sheet.visibility}
        if not self.sheets:
            raise Refused.field("file", _UNREADABLE(name=name))

    def first_rows(self, sheet: str) -> list[list[str]]:
        return [cells for _, cells in islice(self._lines(self._book.sheet_by_name(sheet)), HEADER_WITHIN)]

    def table(self, sheet: str) -> Table:
        found = self._book.sheet_by_name(sheet)
        rows = dict(self._lines(found))
        notes = []
        for top, bottom, left, _ in found.merged_cells:
            for value in rows.get(top + 1, [])[left : left + 1]:
                for cells in filter(None, map(rows.get, range(top + 2, bottom + 1))):
                    cells += [""] * (left + 1 - len(cells))
                    cells[left], notes = value, [MERGED()]
        total = len(rows)
        lines = ((number, rows.pop(number)) for number in list(rows))
        return Table(lines, lambda: 1 - len(rows) / max(total, 1), notes, counted_rows=total)

    def _lines(self, sheet: xlrd.sheet.Sheet) -> Iterator[Line]:
        with self._refusing_damage():
            for index in range(sheet.nrows):
                cells = list(map(self._text, sheet.row(index)))
                while cells and not cells[-1]:
                    cells.pop()
                if "".join(cells).strip():
                    yield index + 1, cells

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                return self._shapes.get(cell.xf_index, StoredNumber)(repr(cell.value).removesuffix(".0"))
            case xlrd.XL_CELL_BOOLEAN:
                return "true" if cell.value else "false"
            case xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code[cell.value])
        return str(cell.value)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # xlrd lets out whatever a damaged record happens to raise
            raise Refused.field("file", _UNREADABLE(name=self._name)) from error
