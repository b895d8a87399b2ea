"""The registry of calculators: JSON in, JSON out, the same for the command line and the API."""

import json
import math
import time
from collections import Counter
from collections.abc import Mapping
from typing import Any

from codes.bridges import calculators as bridges
from codes.budget import calculators as budget
from codes.calculator import Calculator
from codes.dynamics import calculators as dynamics
from codes.editions import BUILT_IN, Edition
from codes.errors import Refused
from codes.facts import FACTS, read_facts
from codes.fragility import calculators as fragility
from codes.frame import calculators as frame
from codes.ground import calculators as ground
from codes.risk import calculators as risk
from codes.screen import screen
from codes.shaking import calculators as shaking
from codes.text import decoded
from codes.thailand import calculators as thailand
from codes.wording import localise, phrase

_NOT_AN_OBJECT = phrase("calculator.not_an_object", 'Give a JSON object of inputs, such as {{"name": 1}}.')
_GIVEN_TWICE = phrase("calculator.given_twice", "Given more than once. Keep one value.")
NOT_UTF8 = phrase("calculator.not_utf8", "The text is not UTF-8. Save it as UTF-8.")
_NOT_JSON = phrase(
    "calculator.not_json",
    "Not valid JSON: see line {line}, column {column}. Comments and trailing commas are not allowed.",
)
_EMPTY = phrase("calculator.empty", "It is empty.")
_TOO_DEEP = phrase("calculator.too_deep", "The JSON is nested too deeply.")
_NOT_OBJECT_OR_LIST = phrase(
    "calculator.not_object_or_list", "The JSON must be an object or a list of objects."
)
_OUT_OF_TIME = phrase(
    "calculator.out_of_time",
    "Not calculated: the items before it took the {seconds} s that one request may have. Send it again.",
)

# Stands for the value of a key that an object gives twice, where JSON readers silently keep the last.
_REPEATED = object()


def _screen(raw: Mapping[str, Any], edition: Edition) -> dict[str, Any]:
    reading = read_facts(raw)
    return dict(screen(reading.facts, edition, reading.warnings))


CALCULATORS: dict[str, Calculator] = {
    calculator.name: calculator
    for calculator in (
        Calculator(
            "screen",
            phrase("calculator.screen", "Screen a building"),
            tuple(FACTS.values()),
            _screen,
        ),
        *risk.CALCULATORS,
        *shaking.CALCULATORS,
        *budget.CALCULATORS,
        *thailand.CALCULATORS,
        *dynamics.CALCULATORS,
        *fragility.CALCULATORS,
        *frame.CALCULATORS,
        *bridges.CALCULATORS,
        *ground.CALCULATORS,
    )
}


def run(
    name: str, data: Any, language: str = "en", edition: Edition = BUILT_IN, seconds: float = math.inf
) -> Any:
    """One result for an object, a list of them for a list. A refused one is {"errors": {field: [why]}}.

    After `seconds`, no further element of a list is begun: each is refused in its place.
    """
    calculator = CALCULATORS[name]
    if not isinstance(data, list):
        return _run_one(calculator, data, language, edition)
    ends = time.monotonic() + seconds
    return [
        _run_one(calculator, element, language, edition)
        if at == 0 or time.monotonic() < ends
        else {"errors": Refused.field("input", _OUT_OF_TIME(seconds=seconds)).by_field(language)}
        for at, element in enumerate(data)
    ]


def parse_json(content: bytes) -> dict[str, Any] | list[Any]:
    """Data for `run`, which then refuses NaN and repeated keys by field.

    Raises `Refused` on "input" when the content as a whole cannot be read.
    """
    if (text := decoded(content)) is None:
        raise Refused.field("input", NOT_UTF8())
    try:
        data = json.loads(text, object_pairs_hook=_mark_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        why = _NOT_JSON(line=error.lineno, column=error.colno) if error.doc.strip() else _EMPTY()
        raise Refused.field("input", why) from error
    except RecursionError as error:
        raise Refused.field("input", _TOO_DEEP()) from error
    if not isinstance(data, dict | list):
        raise Refused.field("input", _NOT_OBJECT_OR_LIST())
    return data


def _run_one(calculator: Calculator, raw: Any, language: str, edition: Edition) -> Any:
    try:
        if not isinstance(raw, Mapping):
            raise Refused.field("input", _NOT_AN_OBJECT())
        if repeated := {key: [_GIVEN_TWICE()] for key, value in raw.items() if _holds_repeat(value)}:
            raise Refused(repeated)
        return localise(calculator.function(raw, edition), language)
    except Refused as refusal:
        return {"errors": refusal.by_field(language)}


def _whole_number(digits: str) -> int | float:
    # One too long for a float becomes infinity, which is refused by field instead of overflowing.
    return int(digits) if len(digits) < 300 else float(digits)


def _mark_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        values.update({key: _REPEATED for key, count in counts.items() if count > 1})
    return values


def _holds_repeat(value: Any) -> bool:
    waiting = [value]
    while waiting:
        item = waiting.pop()
        if item is _REPEATED:
            return True
        if isinstance(item, dict):
            waiting.extend(item.values())
        elif isinstance(item, list):
            waiting.extend(item)
    return False
