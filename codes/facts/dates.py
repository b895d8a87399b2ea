"""Years and dates in either era."""

import calendar
import re
from datetime import date, timedelta

from codes.errors import Refused
from codes.facts.folding import ARABIC_DIGITS, fold_word
from codes.facts.model import Fact
from codes.facts.numbers import parse_number
from codes.facts.units import BUDDHIST_YEAR, Unit
from codes.facts.values import BUDDHIST_OFFSET, FIRST_BUDDHIST_YEAR, shown
from codes.wording import phrase

_THAI_MONTHS = (
    "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม",
    "มค กพ มีค เมย พค มิย กค สค กย ตค พย ธค",
)
_MONTHS = {
    fold_word(name): number
    for names in (*map(str.split, _THAI_MONTHS), calendar.month_name[1:], calendar.month_abbr[1:])
    for number, name in enumerate(names, 1)
}
_ERA = re.compile(
    r"(?:ปี ?)?(?:(พ\.? ?ศ\.?|\bb\.?e\b\.?)|(ค\.? ?ศ\.?|\b(?:c\.?e|a\.?d)\b\.?))|^ปี", re.IGNORECASE
)
_TIME = re.compile(r"[T ]\d\d?:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_NAMED_MONTH = re.compile(r"(\d\d?)?([^\d]+)(?:(\d\d?),? )? *(\d{4})")
# Columns headed "B.E." often hold some Common Era years, and few buildings stand from B.E. 1900 to 2099.
_RECENT_COMMON_YEARS = range(1900, 2100)

_NOT_A_DATE = phrase(
    "facts.not_a_date", "{value} is not a year or a date. Write the year's four digits, such as 1997 or 2540."
)
_NOT_A_PAST_DATE = phrase(
    "facts.not_a_past_date",
    "{value} is not a date in the past. Write the day, month and year, such as 5/5/2014 or 5/5/2557.",
)
_OTHER_ORDER = phrase(
    "facts.other_date_order",
    "{value} does not follow the order of day and month in its column. Write it as year-month-day.",
)
_UNKNOWN_ORDER = phrase(
    "facts.unknown_date_order",
    "{value} could be day first or month first, and its column has both. Write it as year-month-day.",
)
DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
_FIRST_DAY = date(1900, 1, 1)


def parse_date(text: str) -> date | None:
    """The Common Era date. The year is converted first, since the eras' leap years differ."""
    parts = _date_parts(text)
    if parts is None:
        return None
    year, month, day = parts
    if month > 12:
        month, day = day, month
    try:
        return date(year - BUDDHIST_OFFSET if year >= FIRST_BUDDHIST_YEAR else year, month, day)
    except ValueError:
        return None


def past_date(key: str, text: str) -> str:
    """As YYYY-MM-DD. Tomorrow passes, since the server's day may lag the surveyor's."""
    day = parse_date(" ".join(_ERA.sub(" ", text).split()))
    if day is None or not _FIRST_DAY <= day <= date.today() + timedelta(days=1):
        raise Refused.field(key, _NOT_A_PAST_DATE(value=shown(text)))
    return day.isoformat()


def possible_orders(text: str) -> set[str]:
    """Both for 5/6/2014, one for 5/25/2014, and none where the order does not matter."""
    parts = _year_last(text)
    if not parts or int(parts[1]) == int(parts[2]):
        return set()
    return {order for order, month in ((DAY_FIRST, parts[2]), (MONTH_FIRST, parts[1])) if int(month) <= 12}


def in_order(key: str, text: str, order: str | None) -> str:
    """The date as `past_date` will read it right. `order` is None for a column that has both."""
    possible = possible_orders(text)
    if len(possible) == 2 and order is None:
        raise Refused.field(key, _UNKNOWN_ORDER(value=shown(text)))
    if possible and order and order not in possible:
        raise Refused.field(key, _OTHER_ORDER(value=shown(text)))
    parts = _year_last(text)
    return f"{parts[3]}-{parts[1]}-{parts[2]}" if parts and possible and order == MONTH_FIRST else text


def _year_last(text: str) -> re.Match[str] | None:
    bare = " ".join(_ERA.sub(" ", text[:100]).translate(ARABIC_DIGITS).split())
    return _YEAR_LAST.fullmatch(_TIME.sub("", bare))


def parse_year(fact: Fact, text: str, unit: Unit | None = None) -> float:
    """The year of a year or a date. From 2400 it stays Buddhist, for `read_facts` to convert and report."""
    if len(text) == 4 and text.isdecimal() and unit != BUDDHIST_YEAR:
        return int(text)
    era = _ERA.search(text)
    bare = " ".join(_ERA.sub(" ", text[:100]).translate(ARABIC_DIGITS).split())
    year: float
    if (parts := _date_parts(bare)) and parse_date(bare):
        year = parts[0]
    else:
        try:
            year = parse_number(fact, bare, decimal=None)
        except Refused:
            raise Refused.field(fact.key, _NOT_A_DATE(value=shown(text))) from None
    if era and era[2]:
        return year
    is_buddhist = (era and era[1]) or (unit == BUDDHIST_YEAR and year not in _RECENT_COMMON_YEARS)
    return (
        year - BUDDHIST_OFFSET
        if is_buddhist and 1000 + BUDDHIST_OFFSET <= year < FIRST_BUDDHIST_YEAR
        else year
    )


def _date_parts(text: str) -> tuple[int, int, int] | None:
    text = _TIME.sub("", text.translate(ARABIC_DIGITS))
    if parts := _YEAR_FIRST.fullmatch(text):
        return int(parts[1]), int(parts[2]), int(parts[3])
    if parts := _YEAR_LAST.fullmatch(text):
        return int(parts[3]), int(parts[2]), int(parts[1])
    if (parts := _NAMED_MONTH.fullmatch(text)) and (month := _MONTHS.get(fold_word(parts[2]))):
        return int(parts[4]), month, int(parts[1] or parts[3] or 1)
    return None
