"""What a workbook's number format says about a number: that it is a date, a padded code, or has a unit."""

import re
from collections.abc import Callable
from functools import partial

from codes.facts.units import unit_named
from screening.files.formats.table import StoredNumber

Shape = Callable[[str], str]

# Thai Excel has built-in date formats of its own.
_THAI_BUILT_IN = dict.fromkeys(range(71, 82), "d/m/yyyy")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_THAI_DATE = re.compile(r"[^0#?]*(?:bb|[วดป])[^0#?]*|e+", re.IGNORECASE)
# A year typed into a cell formatted as a date is stored as the year, and shown as a day before 1908.
_DATE_SERIALS = (3_000, 2_958_465)


def built_in_formats() -> dict[int, str]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    return dict(BUILTIN_FORMATS) | _THAI_BUILT_IN


def shape_of(code: str, from_1904: bool) -> Shape:
    """From a stored number's digits to its cell's text."""
    from openpyxl.styles.numbers import is_date_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    first = code.split(";")[0]
    if is_date_format(code) or _THAI_DATE.fullmatch(_LITERAL.sub("", first)):
        return partial(_date, partial(from_excel, epoch=MAC_EPOCH if from_1904 else WINDOWS_EPOCH))
    if set(code) == {"0"}:
        return lambda digits: StoredNumber(digits.zfill(len(code)) if digits.isdigit() else digits)
    words = "".join(map("".join, _LITERAL.findall(first))).strip()
    return (lambda digits: StoredNumber(f"{digits} {words}")) if unit_named(words) else StoredNumber


def _date(moment_of: Callable[[float], object], digits: str) -> str:
    if _DATE_SERIALS[0] <= float(digits) < _DATE_SERIALS[1]:
        return str(moment_of(float(digits))).removesuffix(" 00:00:00")
    return StoredNumber(digits)
