"""Numbers as people type them: either decimal mark, thousands, Thai digits, units, degrees and minutes."""

import math
import re

from codes.errors import Refused
from codes.facts.folding import ARABIC_DIGITS
from codes.facts.model import Fact
from codes.facts.units import IN_EACH_CELL, Unit, factor_for, suits, unit_named
from codes.facts.values import LARGEST_EXACT_INTEGER, LONGEST_LIST, NOT_A_NUMBER, shown
from codes.wording import phrase

_PLAIN = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ '’](?=\d))*(?:[eE][+-]?\d+)?) ?(.*)", re.ASCII | re.DOTALL)
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}([{other} '’]\d{{3}})+|\d+)([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_SEPARATORS = re.compile("[., '’]")
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW]?) ?{_PART} ?(?:(?:[°º˚D:]|DEG|องศา) ?(?:{_PART} ?(?:['′’M:]|ลิปดา) ?"
    rf"(?:{_PART} ?(?:[\"″”]|''|[ฟพ]ิลิปดา)?)?)?)? ?([NSEW]?)",
    re.ASCII,
)
# 19 54 36 and 19-54-36 have no signs, and the s of 19d54m36s is not south.
_UNSIGNED_ANGLE = re.compile(r"(\d{1,3})[ -](\d\d?)[ -](\d\d?)(?!\d)|(\d{1,3})D ?(\d\d?)M ?([\d.]+)S")
_HEMISPHERES = {"latitude": {"": 1, "N": 1, "S": -1}, "longitude": {"": 1, "E": 1, "W": -1}}
_LONGEST = 100
# A comma parts a list only with a space after it, since 20,5 may be one number.
_BETWEEN_NUMBERS = re.compile(r"[;+|]|, ")
_REPEATED = re.compile(r"(.+?) ?([x×*@]) ?(.+)", re.IGNORECASE)
_COUNT = re.compile(r"(\d{1,3})( ?(?:spans?|ช่วง))?", re.IGNORECASE)
# Highway registers write (count x length), and few spans are shorter than this. Our own decision.
_SHORTEST_USUAL_SPAN = 6

_AMBIGUOUS = phrase(
    "facts.ambiguous_number",
    "{value} could be {point} or {comma}. Say which decimal mark the file uses (--decimal).",
)
_OTHER_MARK = phrase(
    "facts.other_decimal_mark", "{value} is not a number where the decimal mark is “{mark}”."
)
_NO_UNIT = phrase(
    "facts.no_unit",
    "{value} has no unit, but other cells of its column have one. Write the unit here or in the header.",
)
_COUNT_OR_LENGTH = phrase(
    "facts.count_or_length",
    "{value} could be {first} spans of {second}, or {second} spans of {first}. Write the length with its "
    "unit, such as 3 x 20 m.",
)
WRONG_UNIT = phrase("facts.wrong_unit", "{value} is not in a unit of “{fact}”.")


def parse_number(fact: Fact, text: str, decimal: str | None = ".", unit: Unit | None = None) -> float:
    """`decimal` is None where the mark is not known. `unit` is the column's; the cell's own replaces it."""
    if unit == IN_EACH_CELL:
        if not _split(text)[1] and _readings(_split(text)[0]):
            raise Refused.field(fact.key, _NO_UNIT(value=shown(text)))
        unit = None
    if decimal == "." and len(text) < _LONGEST and _PLAIN.fullmatch(text):
        number = float(text)
    elif fact.key in _HEMISPHERES and (angle := _angle(fact, text)) is not None:
        number = angle
    else:
        digits, suffix = _split(text)
        readings = _readings(digits)
        if not readings or (suffix and (unit := unit_named(suffix)) is None):
            raise Refused.field(fact.key, NOT_A_NUMBER(value=shown(text)))
        if unit and not suits(unit, fact):
            raise Refused.field(fact.key, WRONG_UNIT(value=shown(text), fact=fact.label()))
        number = _choose(fact, text, readings, decimal, factor_for(unit, fact))
    if unit and (factor := factor_for(unit, fact)) != 1:
        number = float(f"{number * factor:.12g}")
    return int(number) if number.is_integer() and abs(number) < LARGEST_EXACT_INTEGER else number


def parse_numbers(fact: Fact, text: str, decimal: str | None = None, unit: Unit | None = None) -> list[float]:
    """20;30 or, as a highway register writes spans, (2x10)+(3x20)."""
    numbers: list[float] = []
    for part in _BETWEEN_NUMBERS.split(text.translate(ARABIC_DIGITS)):
        times, length = _times_and_length(fact, part.strip())
        numbers += [parse_number(fact, length, decimal, unit)] * times
        if len(numbers) > LONGEST_LIST:
            break  # and refused as too long when it is checked
    return numbers


def _times_and_length(fact: Fact, part: str) -> tuple[int, str]:
    written = part.strip(" ()[]")
    if not (repeated := _REPEATED.fullmatch(written[:_LONGEST])):
        return 1, written
    first, sign, second = repeated.groups()
    before, after = _COUNT.fullmatch(first), _COUNT.fullmatch(second)
    if after and (after[2] or not before):
        return int(after[1]), first
    if not before:
        return 1, written
    if after and not before[2] and int(first) > int(second):
        is_register = (sign == "@" or part != written) and int(second) >= _SHORTEST_USUAL_SPAN
        if not is_register:
            raise Refused.field(fact.key, _COUNT_OR_LENGTH(value=shown(part), first=first, second=second))
    return int(before[1]), second


def cell_unit(text: str) -> Unit | None:
    return unit_named(suffix) if (suffix := _split(text)[1]) else None


def decimal_marks(text: str) -> str:
    """The marks with which the text is a number: both for 1,234, and none for 12, which shows nothing."""
    digits, _ = _split(text)
    return "".join(_readings(digits)) if "." in digits or "," in digits else ""


def _tidy(text: str) -> str:
    return " ".join(text.translate(ARABIC_DIGITS).split()) if len(text) < _LONGEST else ""


def _split(text: str) -> tuple[str, str]:
    parts = _THEN_UNIT.fullmatch(_tidy(text))
    return (parts[1], parts[2]) if parts else ("", "")


def _readings(digits: str) -> dict[str, float]:
    readings = {
        mark: float(".".join(_SEPARATORS.sub("", part) for part in digits.split(mark)))
        for mark, pattern in _WRITTEN_WITH.items()
        if pattern.fullmatch(digits)
    }
    return {mark: number for mark, number in readings.items() if math.isfinite(number)}


def _choose(fact: Fact, text: str, readings: dict[str, float], decimal: str | None, factor: float) -> float:
    if decimal:
        if decimal not in readings:
            raise Refused.field(fact.key, _OTHER_MARK(value=shown(text), mark=decimal))
        return readings[decimal]
    numbers = set(readings.values())
    possible = [number for number in numbers if _is_possible(fact, number * factor)]
    if len(possible) > 1:
        why = _AMBIGUOUS(value=shown(text), point=shown(readings["."]), comma=shown(readings[","]))
        raise Refused.field(fact.key, why)
    return min(possible or numbers)


def _is_possible(fact: Fact, number: float) -> bool:
    return (
        (fact.kind == "number" or float(number).is_integer())
        and (fact.minimum is None or number >= fact.minimum)
        and (fact.maximum is None or number <= fact.maximum)
    )


def _angle(fact: Fact, text: str) -> float | None:
    """Degrees with minutes or a compass letter. None for any other text."""
    signed = _UNSIGNED_ANGLE.sub(
        lambda found: "{}°{}'{}".format(*filter(None, found.groups())), _tidy(text).upper()
    )
    parts = _ANGLE.fullmatch(signed)
    if not parts or not (parts[1] or parts[3] or parts[5]):
        return None
    sign = _HEMISPHERES[fact.key].get(parts[1] + parts[5])
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.group(2, 3, 4))
    if sign is None or minutes >= 60 or seconds >= 60:
        return None
    return sign * round(degrees + minutes / 60 + seconds / 3600, 9)
