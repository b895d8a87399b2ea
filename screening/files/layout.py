"""Find the header among a table's first rows, and tell data from titles, totals and footnotes."""

import re
from collections.abc import Callable, Mapping
from itertools import zip_longest
from typing import NamedTuple

from codes.facts import Fact
from codes.facts.cells import says_unknown
from codes.facts.folding import fold
from codes.facts.headers import Closeness, Match, header_unit, unit_words
from codes.facts.units import factor_for, suits, unit_named
from screening.files import positions
from screening.files.formats.table import HEADER_WITHIN

Matcher = Callable[[str], Match | None]

_TOTAL = re.compile(
    r"(?:(?:ยอด|ผล)?รวม(?:ทั้งสิ้น|ทั้งหมด|ยอด|จำนวน)*(?: ?(?:อำเภอ|จังหวัด|เขต|ตำบล|อ\.|จ\.).*)?|ทั้งหมด|เฉลี่ย"
    r"|(?:grand |sub-? ?)?totals?|sum|average)[\s:]*(?:\(?[\d,.]+ ?\D{0,12})?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"[-–]|=.*|[\d.,' \xa0]+\D{0,12}")
_BRACKETED = re.compile(r"[(\[]\D*[)\]]")
_WORDS = re.compile(r"\D{1,20}[23]?")
_UNITS_LABEL = re.compile(r"\(?(?:units?|หน่วย(?:วัด|นับ)?)\)?:?", re.IGNORECASE)
_UNIT_IN_TITLE = re.compile(
    r"(?:\bin |\bunits? ?[:=]?|หน่วย(?:เป็น)? ?[:=]?|[(\[](?!in \S|unit|หน่วย)) ?([^\s,;()\[\]]+)", re.IGNORECASE
)
_FOOTNOTE = re.compile(
    r"[#*]+ |\(?ลงชื่อ|อำเภอ|จังหวัด|หมายเหตุ|ที่มา|แหล่งข้อมูล|ข้อมูล ?ณ|(?:notes?|sources?|remarks?) ?:"
    r"|(?:generated|exported|printed|prepared|updated)\b|page \d|end of ",
    re.IGNORECASE,
)


class Header(NamedTuple):
    """`first` and `last` index the header's rows among those given."""

    first: int
    last: int
    names: list[str]


def header_score(cells: list[str], match: Matcher) -> int:
    found = {each.key: 3 - each.closeness for each in sorted(filter(None, map(match, cells)), reverse=True)}
    return sum(found.values())


def find_header(rows: list[list[str]], match: Matcher, facts: Mapping[str, Fact]) -> Header:
    """A unit that a group, a row of units or a title gives is added to the names that it applies to."""
    rows = [[cell.strip() for cell in row] for row in rows[:HEADER_WITHIN]]
    widths = [sum(map(bool, row)) for row in rows]
    first_wide = next((index for index, width in enumerate(widths) if 2 * width > max(widths)), 0)
    # "Hospital" is a loose header and also a value, so a row among the data needs more than that.
    scores = [
        header_score(row, match) if index <= first_wide or any(_is_sure(match(cell)) for cell in row) else 0
        for index, row in enumerate(rows)
    ]
    best = scores.index(max(scores)) if any(scores) else first_wide
    halves = _Halves(match, facts)
    has_upper = best > 0 and halves.is_upper(rows[best - 1], rows[best])
    first, last, names = best - has_upper, best, rows[best]
    for lower in rows[best + 1 : best + 3]:
        if not (halves.is_units(names, lower) or (first == last and halves.is_lower(names, lower))):
            break
        last, names = last + 1, halves.joined(names, lower)
    if has_upper:
        names = halves.joined(rows[first], names)
    titled = _UNIT_IN_TITLE.findall(" , ".join(cell[:500] for row in rows[:first] for cell in row if cell))
    return Header(first, last, [halves.under_title(name, titled) for name in names])


def distinct_names(names: list[str]) -> list[str]:
    """A name for every column, so that none is lost behind another or for want of one."""
    from openpyxl.utils import get_column_letter

    distinct: dict[str, None] = {}
    for index, name in enumerate(names):
        name = name.replace("\0", "") or f"Column {get_column_letter(index + 1)}"
        while name in distinct:
            name = f"{name} ({get_column_letter(index + 1)})"
        distinct[name] = None
    return list(distinct)


def is_total(filled: list[str]) -> bool:
    words = [cell for cell in filled if not _AMOUNT.fullmatch(cell)]
    return bool(words) and all(map(_TOTAL.fullmatch, words))


def is_all_amounts(cells: list[str]) -> bool:
    return all(_AMOUNT.fullmatch(text) for cell in cells if (text := cell.strip()))


def has_total_label(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.strip()))


def is_footnote(filled: list[str]) -> bool:
    return bool(_FOOTNOTE.match(filled[0]))


def _is_sure(match: Match | None) -> bool:
    return match is not None and match.closeness < Closeness.LOOSE


class _Halves:
    """A header of several rows: groups over names, Thai over English, names over units."""

    def __init__(self, match: Matcher, facts: Mapping[str, Fact]) -> None:
        self._match, self._facts = match, facts

    def is_upper(self, upper: list[str], lower: list[str]) -> bool:
        pairs = list(zip_longest(upper, lower, fillvalue=""))
        if any(self._gives_unit(top, bottom) for top, bottom in pairs[1:]):
            return True
        heads_a_column = any(self._match(top) and (not bottom or top == bottom) for top, bottom in pairs)
        return heads_a_column and sum(map(bool, upper)) > 1

    def is_units(self, upper: list[str], lower: list[str]) -> bool:
        """A word under a measure is its unit even if we do not know it, since it is no number."""
        evidence = False
        for top, cell in zip_longest(upper, lower, fillvalue=""):
            is_word = bool(_WORDS.fullmatch(cell)) and not says_unknown(cell)
            if self._is_unit_of(top, cell) or (is_word and self._measure(top)):
                evidence = True
            elif not cell.strip("-–") or _BRACKETED.fullmatch(cell) or _UNITS_LABEL.fullmatch(cell):
                continue
            elif not is_word or (self._match(top) and not self._is_numeric(top)):
                return False
        return evidence

    def is_lower(self, upper: list[str], lower: list[str]) -> bool:
        """It must hold no value of any fact, or a building would be lost."""
        evidence = False
        for index, (top, bottom) in enumerate(zip_longest(upper, lower, fillvalue="")):
            if not bottom.strip("-–"):
                continue
            above, below, spans = self._match(top), self._match(bottom), _spans(upper, lower, index)
            is_name = below and (_is_sure(below) or below.key in positions.KEYS)
            if bottom == top or self._is_unit_of(top, bottom):
                evidence = evidence or bool(above)
            elif below and is_name and (not above or above.key == below.key or spans):
                is_group = spans or upper.count(top) > 1 or self._gives_unit(top, bottom)
                evidence = evidence or not top or bool(above) or is_group
            elif any(map(str.isdigit, bottom)) or (above and not spans):
                return False
        return evidence

    def joined(self, upper: list[str], lower: list[str]) -> list[str]:
        names = []
        pairs = list(zip_longest(upper, lower, fillvalue=""))
        for index, ((top, bottom), group) in enumerate(zip(pairs, _groups(pairs), strict=True)):
            whole = f"{group} {bottom}".strip()
            if not bottom.strip("-–") or fold(bottom) == fold(top) or _UNITS_LABEL.fullmatch(bottom):
                names.append(top)
            elif top and (unit := unit_named(bottom)) and not _spans(upper, lower, index):
                names.append(top if header_unit(top) == unit else f"{top} ({bottom.strip('()[]')})")
            elif self._match(bottom) and not _is_sure(self._match(whole)):
                names.append(self._under_group(bottom, group))
            elif self._is_numeric(top) and not _spans(upper, lower, index) and not self._match(whole):
                names.append(f"{top} ({bottom.strip('()[]')})" if self._measure(top) else top)
            else:
                names.append(whole)
        return names

    def under_title(self, name: str, words: list[str]) -> str:
        if not words or not (fact := self._measure(name)) or unit_words(name):
            return name
        units = {unit: word for word in words if (unit := unit_named(word)) and suits(unit, fact)}
        if all(factor_for(unit, fact) == 1 for unit in units):
            return name
        return f"{name} ({', '.join(units.values())})"

    def _under_group(self, name: str, group: str) -> str:
        fact, words = self._measure(name), _group_unit(group)
        if not fact or not words or fact.key in positions.KEYS:
            return name
        unit, own = unit_named(words), header_unit(name)
        if unit_words(name):
            # dc_kn under "Loads (ton)" is in doubt: two units match no fact, so the column is named.
            is_in_doubt = own and unit and own != unit and suits(unit, fact) and not name.endswith((")", "]"))
            return f"{name} ({unit_words(name)}, {words})" if is_in_doubt else name
        # A load's unit says nothing of a height beside it. A length or a rai over an area is in doubt.
        is_area_in_doubt = unit and unit.measure in ("m", "land") and fact.key.endswith("2")
        return name if unit and not suits(unit, fact) and not is_area_in_doubt else f"{name} ({words})"

    def _gives_unit(self, group: str, name: str) -> bool:
        words = _group_unit(group)
        return bool(words and _WORDS.fullmatch(words) and self._measure(name))

    def _fact(self, header: str) -> Fact | None:
        match = self._match(header)
        return self._facts.get(match.key) if match else None

    def _measure(self, header: str) -> Fact | None:
        fact = self._fact(header)
        return fact if fact and fact.unit else None

    def _is_numeric(self, header: str) -> bool:
        fact = self._fact(header)
        return fact is not None and fact.kind in ("number", "numbers", "integer", "year")

    def _is_unit_of(self, header: str, cell: str) -> bool:
        """Under a name, G is a building's and not a unit."""
        return bool(unit_named(cell)) and (self._is_numeric(header) or not self._fact(header))


def _group_unit(group: str) -> str | None:
    """It may stand anywhere, as in "Loads (ton) for each column"."""
    known = next(filter(unit_named, _UNIT_IN_TITLE.findall(group[:500])), None)
    return unit_words(group) if header_unit(group) else known or unit_words(group)


def _groups(pairs: list[tuple[str, str]]) -> list[str]:
    """The upper cell over each column. Names that follow an ungrouped column belong to the next group."""
    groups: list[str] = []
    start = -1
    for index, (top, bottom) in enumerate(pairs):
        if (
            top
            and bottom
            and start >= 0
            and not pairs[start][1]
            and all(each for _, each in pairs[start + 1 : index])
        ):
            groups[start + 1 :] = [top] * (index - start - 1)
        start = index if top else start
        groups.append(pairs[start][0] if start >= 0 else "")
    return groups


def _spans(upper: list[str], lower: list[str], index: int) -> bool:
    """Whether the upper cell also stands over the next column."""
    return not any(upper[index + 1 : index + 2]) and any(lower[index + 1 : index + 2])
