"""Find the header among a table's first rows, and tell data from titles, totals and footnotes."""

import re
from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from codes.facts import FACTS
from codes.facts.folding import fold
from codes.facts.headers import Closeness, Match
from codes.facts.units import unit_named
from screening.files.formats.table import HEADER_WITHIN

Matcher = Callable[[str], Match | None]

_TOTAL = re.compile(
    r"(?:(?:ยอด|ผล)?รวม(?:ทั้งสิ้น|ทั้งหมด|ยอด|จำนวน)*(?: ?(?:อำเภอ|จังหวัด|เขต|ตำบล|อ\.|จ\.).*)?|ทั้งหมด|เฉลี่ย"
    r"|(?:grand |sub-? ?)?totals?|sum|average)[\s:]*(?:\(?[\d,.]+ ?\D{0,12})?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"[-–]|=.*|[\d.,' \xa0]+\D{0,12}")
_BRACKETED = re.compile(r"[(\[]\D*[)\]]")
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


def find_header(rows: list[list[str]], match: Matcher) -> Header:
    rows = [[cell.strip() for cell in row] for row in rows[:HEADER_WITHIN]]
    widths = [sum(map(bool, row)) for row in rows]
    first_wide = next((index for index, width in enumerate(widths) if 2 * width > max(widths)), 0)
    # "Hospital" is a loose header and also a value, so a row among the data needs more than that.
    scores = [
        header_score(row, match) if index <= first_wide or any(_is_sure(match(cell)) for cell in row) else 0
        for index, row in enumerate(rows)
    ]
    best = scores.index(max(scores)) if any(scores) else first_wide
    if best and _is_upper_half(rows[best - 1], rows[best], match):
        return Header(best - 1, best, _joined(rows[best - 1], rows[best], match))
    if best + 1 < len(rows) and _is_lower_half(rows[best], rows[best + 1], match):
        return Header(best, best + 1, _joined(rows[best], rows[best + 1], match))
    return Header(best, best, rows[best])


def distinct_names(names: list[str]) -> list[str]:
    """A name for every column, so that none is lost behind another or for want of one."""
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


def _is_unit_of(column: Match | None, cell: str) -> bool:
    """Under a name, G is a building's and not a unit."""
    fact = FACTS.get(column.key) if column else None
    return bool(unit_named(cell)) and not (fact and fact.kind in ("text", "choice"))


def _is_upper_half(upper: list[str], lower: list[str], match: Matcher) -> bool:
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    heads_a_column = any(match(top) and (not bottom or top == bottom) for top, bottom in pairs)
    return heads_a_column and sum(map(bool, upper)) > 1


def _is_lower_half(upper: list[str], lower: list[str], match: Matcher) -> bool:
    """It must hold no value of any fact, or a building would be lost."""
    filled = [(top, cell) for top, cell in zip_longest(upper, lower, fillvalue="") if cell.strip("-–")]
    units = [_is_unit_of(match(top), cell) for top, cell in filled]
    if any(units) and all(
        unit or _BRACKETED.fullmatch(cell) for unit, (_, cell) in zip(units, filled, strict=True)
    ):
        return True
    evidence = False
    for index, (top, bottom) in enumerate(zip_longest(upper, lower, fillvalue="")):
        above, below = match(top), match(bottom)
        if not bottom.strip("-–"):
            continue
        if bottom == top or _is_unit_of(above, bottom):
            evidence = evidence or bool(above)
        elif (
            below and _is_sure(below) and (not above or above.key == below.key or _spans(upper, lower, index))
        ):
            evidence = evidence or not top or bool(above) or _spans(upper, lower, index)
        elif any(map(str.isdigit, bottom)) or (above and not _spans(upper, lower, index)):
            return False
    return evidence


def _spans(upper: list[str], lower: list[str], index: int) -> bool:
    """Whether the upper cell also stands over the next column."""
    return not any(upper[index + 1 : index + 2]) and any(lower[index + 1 : index + 2])


def _joined(upper: list[str], lower: list[str], match: Matcher) -> list[str]:
    names, group = [], ""
    for index, (top, bottom) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = top or group
        whole = f"{group} {bottom}".strip()
        if not bottom.strip("-–") or fold(bottom) == fold(top):
            names.append(top)
        elif top and unit_named(bottom) and not _spans(upper, lower, index):
            names.append(f"{top} ({bottom.strip('()[]')})")
        else:
            names.append(bottom if match(bottom) and not _is_sure(match(whole)) else whole)
    return names
