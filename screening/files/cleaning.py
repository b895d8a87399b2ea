"""What a cell holds besides its value: invisible characters, ditto marks, and Thai lost on saving."""

import re
from collections.abc import Callable, Iterable, Iterator

from codes.facts.values import shown
from codes.wording import Message, phrase
from screening.files.formats.table import Line

# A joiner is kept after an emoji or a letter of another script, where it means something.
_INVISIBLE = re.compile(
    "[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|(?<![^\0-\x7fก-๛])[\u200c\u200d]"
)
_ANY_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_MARKS = ('"', "“", "”", "„", "″", "〃", "''", "’’", ",,", '""', "“”", "do", "Do")
_DITTOS = {form.format(mark) for mark in _MARKS for form in ("{}", "-{}-", "- {} -", "--{}--")} - {"do", "Do"}
_DITTOS |= {
    form(words)
    for words in ("ditto", "do.", "same as above", "as above", "เหมือนข้างบน", "เหมือนด้านบน", "ตามข้างบน")
    for form in (str.lower, str.capitalize, str.upper)
}
# Question marks in place of letters, then Thai in UTF-8 or cp874 that was opened in another encoding.
_LOST = re.compile(r"(?<![\w?!)])\?\?|(?<=\d)\?\?\?|\ufffd|à[¸¹]|(?:เ[ธน].){4}|[¡-û]{5}")
_MAYBE_LOST = re.compile(r"\?\?|[\ufffd¡-û]|เธ")

DITTO = phrase("inventory.ditto", "A ditto mark takes the value of the cell above it.")
_NOTHING_ABOVE = phrase(
    "inventory.nothing_above", "{value} is a ditto mark, but the cell above has no value."
)
_THAI_LOST = phrase(
    "inventory.thai_lost",
    "{value} has lost its Thai letters. Save the original file again, as XLSX or CSV UTF-8.",
)


def visible(lines: Iterable[Line]) -> Iterator[Line]:
    for number, cells in lines:
        if _ANY_INVISIBLE.search("".join(cells)):
            cells = [_INVISIBLE.sub("", cell) if _INVISIBLE.search(cell) else cell for cell in cells]
        yield number, cells


class Dittos:
    """Fills each ditto mark from the row above. One with nothing above it stays, to be refused."""

    def __init__(self, headers: list[list[str]], is_total: Callable[[list[str]], bool]) -> None:
        self._headers, self._is_total = headers, is_total
        self._above: list[str] = []
        self.were_found = False

    def filled(self, lines: Iterable[Line]) -> Iterator[Line]:
        for number, cells in lines:
            if cells not in self._headers:
                if _has_ditto(cells) and not self._is_total(self._above):
                    self.were_found = True
                    above = self._above + [""] * len(cells)
                    cells = [
                        above[at] if cell.strip() in _DITTOS and above[at].strip() else cell
                        for at, cell in enumerate(cells)
                    ]
                self._above = cells
            yield number, cells


def faults(cells: list[str]) -> Iterator[tuple[int, Message]]:
    """The cells that cannot be what was meant, by index."""
    if _has_ditto(cells) or _MAYBE_LOST.search("".join(cells)):
        for at, cell in enumerate(cells):
            if cell.strip() in _DITTOS:
                yield at, _NOTHING_ABOVE(value=shown(cell))
            elif _LOST.search(cell):
                yield at, _THAI_LOST(value=shown(cell))


def _has_ditto(cells: list[str]) -> bool:
    return not _DITTOS.isdisjoint(map(str.strip, cells))
