"""Numbers as people type them: either decimal mark, thousands, Thai digits, units, degrees and minutes."""

import math
import re

from codes.errors import Refused
from codes.facts.folding import ARABIC_DIGITS
from codes.facts.model import Fact
from codes.facts.units import Unit, factor_for, suits, unit_named
from codes.facts.values import LARGEST_EXACT_INTEGER, NOT_A_NUMBER, shown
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
    rf"([NSEW]?) ?{_PART} ?(?:[°º] ?(?:{_PART} ?['′’] ?(?:{_PART} ?(?:[\"″”]|'')?)?)?)? ?([NSEW]?)", re.ASCII
)
_HEMISPHERES = {"latitude": {"": 1, "N": 1, "S": -1}, "longitude": {"": 1, "E": 1, "W": -1}}
_LONGEST = 100

_AMBIGUOUS = phrase(
    "facts.ambiguous_number",
    "{value} could be {point} or {comma}. Say which decimal mark the file uses (--decimal).",
)
_OTHER_MARK = phrase(
    "facts.other_decimal_mark", "{value} is not a number where the decimal mark is “{mark}”."
)
WRONG_UNIT = phrase("facts.wrong_unit", "{value} is not in a unit of “{fact}”.")


def parse_number(fact: Fact, text: str, decimal: str | None = ".", unit: Unit | None = None) -> float:
    """`decimal` is None where the mark is not known. `unit` is the column's; the cell's own replaces it."""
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
    parts = _ANGLE.fullmatch(_tidy(text).upper())
    if not parts or not (parts[1] or parts[3] or parts[5]):
        return None
    sign = _HEMISPHERES[fact.key].get(parts[1] + parts[5])
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.group(2, 3, 4))
    if sign is None or minutes >= 60 or seconds >= 60:
        return None
    return sign * round(degrees + minutes / 60 + seconds / 3600, 9)
