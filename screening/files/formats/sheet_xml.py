"""The XML inside a workbook, streamed.

openpyxl's read-only mode holds every shared string in memory and does not report merged cells.
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import IO, TypeVar
from xml.parsers import expat

from screening.files import limits
from screening.files.formats.table import Line

_CHUNK = 2**16
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
_MOST_NAMES = 1_000

Item = TypeVar("Item")
Attributes = dict[str, str]
# From a cell's type, style and stored value to its text.
CellText = Callable[[str | None, str | None, str], str]


class _LocalNames(dict[str, str]):
    def __missing__(self, name: str) -> str:
        if len(self) > _MOST_NAMES:
            raise expat.ExpatError("too many kinds of element")
        local = self[name] = name.rpartition(":")[2]
        return local


def _refuse_doctype(*_: object) -> None:
    raise expat.ExpatError("a workbook has no DOCTYPE")


def _feed(
    part: IO[bytes],
    done: list[Item],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    data: Callable[[str], None] | None = None,
) -> Iterator[Item]:
    """Yields what the handlers add to `done`."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, data
    pending = 0
    while chunk := part.read(_CHUNK):
        parser.Parse(chunk, False)
        pending = 0 if done else pending + len(chunk)
        limits.check_row_bytes(pending)
        yield from done
        done.clear()
    parser.Parse(b"", True)
    yield from done


def elements(part: IO[bytes]) -> Iterator[tuple[str, Attributes]]:
    done: list[tuple[str, Attributes]] = []
    local = _LocalNames()

    def start(name: str, attributes: Attributes) -> None:
        done.append((local[name], {local[key]: value for key, value in attributes.items()}))

    return _feed(part, done, start)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def shared_strings(part: IO[bytes]) -> Iterator[str]:
    done: list[str] = []
    local, text = _LocalNames(), ""
    is_text = is_phonetic = False

    def start(name: str, _: Attributes) -> None:
        nonlocal is_text, is_phonetic
        is_phonetic = is_phonetic or local[name] == "rPh"
        is_text = local[name] == "t" and not is_phonetic

    def end(name: str) -> None:
        nonlocal text, is_text, is_phonetic
        is_text = False
        if local[name] == "si":
            done.append(unescaped(text))
            text, is_phonetic = "", False

    def data(piece: str) -> None:
        nonlocal text
        if is_text:
            text += piece

    return _feed(part, done, start, end, data)


@lru_cache(maxsize=limits.MAX_COLUMNS)
def _column(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(letters)) - 1


def sheet_rows(part: IO[bytes], cell_text: CellText) -> Iterator[Line]:
    """Every row, without its trailing empty cells."""
    done: list[Line] = []
    local = _LocalNames()
    cells: list[str] = []
    cell: Attributes = {}
    number = column = 0
    inside = value = formula = ""

    def start(name: str, attributes: Attributes) -> None:
        nonlocal inside, cell, value, formula, number, column
        inside = local[name]
        if inside == "c":
            cell, value, formula = attributes, "", ""
            column = _column(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
        elif inside == "f":
            formula = "="
        elif inside == "row":
            number, column = int(attributes.get("r", number + 1)), -1

    def end(name: str) -> None:
        nonlocal inside, cells
        inside, name = "", local[name]
        if name == "c":
            # A formula that was never calculated is shown, since an empty cell would mean unknown.
            if value or (formula and cell.get("t") != "str"):
                if column != len(cells):
                    limits.check_columns(column)
                    if column < len(cells):
                        raise expat.ExpatError("cells out of order")
                    cells += [""] * (column - len(cells))
                cells.append(cell_text(cell.get("t"), cell.get("s"), value) if value else formula)
        elif name == "row":
            done.append((number, cells))
            cells = []
        elif name == "mergeCell":
            done.append((number, []))  # a long list of these is progress too, not one huge row

    def data(piece: str) -> None:
        nonlocal value, formula
        if inside == "v" or inside == "t":
            value += piece
        elif inside == "f":
            formula += piece

    return _feed(part, done, start, end, data)
