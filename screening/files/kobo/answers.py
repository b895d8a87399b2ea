"""The answers that KoboToolbox and ODK write in their own way, as cells that the plain reader takes."""

import re
from functools import cache

from codes.facts import FACTS
from codes.facts.display import NOTHING_FOUND, UNKNOWN
from screening.files.formats.table import StoredNumber

_UNKNOWN = {"unknown", "don't know", UNKNOWN.en.casefold(), UNKNOWN.th}
_TICKED, _UNTICKED = {"1", "1.0", "true"}, {"", "0", "0.0", "false"}
_NUMBER = r"([+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)"
_DECIMAL = re.compile(r"-?\d+\.\d+")
_POINT = re.compile(rf"\[?{_NUMBER}(?:,? +|,(?=-?\d+\.)){_NUMBER}(?: +{_NUMBER})?(?: +{_NUMBER})?\]?")


def picked(text: str) -> str:
    return "" if text.strip().casefold() in _UNKNOWN else text


def with_decimal_point(text: str) -> str:
    """These tools always write a decimal point, though Kobo's semicolons suggest that 1.125 is thousands."""
    return StoredNumber(text) if _DECIMAL.fullmatch(text) else text


def split_point(text: str) -> tuple[str, str, str] | None:
    """Latitude, longitude and accuracy from "latitude longitude altitude accuracy"."""
    found = _POINT.fullmatch(text.strip())
    return found and (found[1], found[2], found[4] or "")


@cache
def option_values(key: str) -> dict[str, str]:
    """The options of a multiple choice, by name and by label, in lower case."""
    labels = {choice.value: choice.label for choice in FACTS[key].choices} | {"none": NOTHING_FOUND}
    return {name.casefold(): value for value, label in labels.items() for name in (value, label.en, label.th)}


@cache
def _option_pattern(key: str) -> re.Pattern[str]:
    # Labels hold spaces and are joined by spaces, so the longest that fits is taken.
    names = sorted(option_values(key), key=len, reverse=True)
    return re.compile(rf"(?:{'|'.join(map(re.escape, names))})(?![^\s;])|[^\s;]+")


def selected(key: str, summary: str, ticks: dict[str, str]) -> str:
    """A multiple choice from its one cell and its 0/1 cells. What makes no sense is left to be refused.

    Zeros alone are unknown: an export may write them for a question that was never shown.
    """
    values = option_values(key)
    listed = [values.get(name, name) for name in _option_pattern(key).findall(summary.casefold())]
    ticked = [
        option if mark.casefold() in _TICKED else f"{option} = {mark}"
        for option, text in ticks.items()
        if (mark := text.strip()).casefold() not in _UNTICKED
    ]
    marked = {option for option, text in ticks.items() if text.strip()}
    if listed and marked.intersection(listed) != set(ticked):
        return f"{' '.join(listed)} ≠ {' '.join(ticked) or 0}"
    return ";".join(listed or ticked)
