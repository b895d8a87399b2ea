"""Kobo's repeat sheets: a row for each building of a visit, whose place is on the visit's own sheet."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain

from codes.facts import FACTS
from codes.facts.headers import match_header
from codes.wording import Message, phrase
from screening.files.formats.table import Line, Table

# Tells apart the buildings of one submission.
ITEM = "_submission_item"
_OF_ONE_BUILDING = ("storeys", "year_built", "building_type")
_BUILDING_NAME = re.compile(r"(building|bldg)[ _]?name$|ชื่ออาคาร$", re.IGNORECASE)
# A visit's other facts, such as its occupants, are not those of each building.
_SHARED = {key for key, fact in FACTS.items() if fact.group in ("identity", "place", "site")} - {"reference"}
_SHARED |= {"use", "damage_event", "damage_date"}
_MOST_ROWS_NAMED = 20

_JOINED = phrase(
    "kobo.repeat", "Each row of the sheet “{sheet}” takes its place and campus from the sheet “{parent}”."
)
_CHILDLESS = phrase(
    "kobo.childless", "Rows of “{parent}” left out because they have no row in “{sheet}” ({count:,}): {rows}"
)
_ORPHANS = phrase(
    "kobo.orphans",
    "Rows of “{sheet}” whose submission is not in “{parent}”, so have no place: {count:,}.",
)


class Repeats:
    def __init__(self, first_rows: dict[str, list[list[str]]], open_sheet: Callable[[str], Table]) -> None:
        self._headers = {
            name: header
            for name, rows in first_rows.items()
            if (header := next((row for row in map(_as_header, rows) if "_index" in row), None))
        }
        self._open_sheet = open_sheet

    def _open(self, sheet: str) -> Table:
        """From its header on, since someone may have put a title above that."""
        table = self._open_sheet(sheet)
        if header := self._headers.get(sheet):
            number = next(number for number, cells in table.lines if _as_header(cells) == header)
            table.lines = chain([(number, header.copy())], table.lines)
        return table

    def of_buildings(self) -> str | None:
        """The repeat that says more of a building than the main sheet does. A repeat of photos does not."""
        best = max(self._headers, key=lambda name: _building_score(self._headers[name]), default=None)
        return best if best and "_parent_index" in self._headers[best] else None

    def table(self, sheet: str) -> tuple[Table, list[str]]:
        """The sheet with its parents' columns, and the names of the sheets read."""
        table, header = self._open(sheet), self._headers.get(sheet, [])
        if "_parent_index" not in header or not (name := self._parent_of(sheet)):
            return table, [sheet]
        parent, read = self.table(name)
        table.notes += [_JOINED(sheet=sheet, parent=name)]
        table.lines = _joined(table.lines, parent, sheet, name, table.notes)
        return table, [sheet, *read]

    def _parent_of(self, sheet: str) -> str | None:
        earlier = list(self._headers)[: list(self._headers).index(sheet)]
        lines = self._open(sheet).lines
        row = dict(zip(next(lines)[1], next(lines, (0, []))[1], strict=False))
        named = row.get("_parent_table_name")
        # The main sheet takes the form's title, which may have been shortened or changed.
        return named if named in earlier else next(iter(earlier), None)


def _as_header(cells: list[str]) -> list[str]:
    return [cell.lower() if cell.startswith("_") else cell for cell in map(str.strip, cells)]


def _key(header: str) -> str | None:
    match = match_header(header.rpartition("/")[2])
    return match.key if match else None


def _building_score(headers: list[str]) -> int:
    return sum(_key(header) in _OF_ONE_BUILDING or bool(_BUILDING_NAME.search(header)) for header in headers)


def _inherited(header: str, own: list[str], parent: str) -> str:
    """A header that names no fact, for what the building answers itself or does not share."""
    key, own_keys = _key(header), set(map(_key, own))
    if key == "name" and "name" in own_keys and "campus" not in own_keys:
        return "campus"
    is_apart = header in own or (key in FACTS and (key in own_keys or key not in _SHARED))
    return f"{parent}: {header.rpartition('/')[2]}" if is_apart else header


def _joined(
    lines: Iterator[Line], parent: Table, sheet: str, name: str, notes: list[Message]
) -> Iterator[Line]:
    (number, own), (_, theirs) = next(lines), next(parent.lines)
    link, index = own.index("_parent_index"), theirs.index("_index")
    taken = [at for at, each in enumerate(theirs) if not (each.startswith("_") and each in [*own, ITEM])]
    parents = {}
    for row, cells in parent.lines:
        cells = cells + [""] * (len(theirs) - len(cells))
        above = f"{cells[theirs.index(ITEM)]}." if ITEM in theirs else ""
        parents[cells[index]] = row, above, [cells[at] for at in taken]
    notes += parent.notes
    yield number, [*own, *(_inherited(theirs[at], own, name) for at in taken), ITEM]
    items: Counter[str] = Counter()
    for number, cells in lines:
        cells = cells + [""] * (len(own) - len(cells))
        items[cells[link]] += 1
        _, above, answers = parents.get(cells[link], (0, "", [""] * len(taken)))
        yield number, [*cells[: len(own)], *answers, f"{above}{items[cells[link]]}", *cells[len(own) :]]
    if rows := [row for key, (row, _, _) in parents.items() if key not in items]:
        notes.append(_CHILDLESS(parent=name, sheet=sheet, count=len(rows), rows=rows[:_MOST_ROWS_NAMED]))
    if orphans := sum(count for key, count in items.items() if key not in parents):
        notes.append(_ORPHANS(sheet=sheet, parent=name, count=orphans))
