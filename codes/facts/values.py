"""Small readers for one JSON value. Each gives the clean value, or raises Refused naming the fact."""

import math
import re
import sys
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from typing import Any

from codes.errors import Refused
from codes.facts.model import Fact
from codes.wording import Message, phrase

BUDDHIST_OFFSET = 543
FIRST_BUDDHIST_YEAR = 2400
LONGEST_TEXT = 200  # for a fact that declares no maximum
LONGEST_LIST = 10_000
LARGEST_EXACT_INTEGER = 2**53

_THAI_TIME = timezone(timedelta(hours=7))
_LARGEST_FLOAT = sys.float_info.max
_LONGEST_SHOWN = 60
# Databases refuse NUL, and half a surrogate pair has no UTF-8 form.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")

NOT_A_NUMBER = phrase("facts.not_a_number", "{value} is not a number.")
_QUOTED_NUMBER = phrase("facts.text_for_number", "{value} is text; a number is needed.")
_NOT_WHOLE = phrase("facts.not_whole", "{value} is not a whole number.")
_TOO_LARGE = phrase("facts.too_large", "This number is too large.")
_OUT_OF_RANGE = phrase("facts.out_of_range", "{value} is outside the range {minimum} to {maximum}.")
_BELOW = phrase("facts.below", "{value} is less than {minimum}.")
_ABOVE = phrase("facts.above", "{value} is more than {maximum}.")
_FUTURE = phrase(
    "facts.future_year",
    "{value} is in the future: this year is {year} (B.E. {year_be}). Years from 2400 are read as "
    "Buddhist Era.",
)
_NOT_A_YEAR = phrase(
    "facts.not_a_year", "{value} is not a year. Write all four digits, such as 1997 or 2540."
)
_NOT_BOOLEAN = phrase("facts.not_boolean", "{value} is not true or false.")
_NOT_A_CHOICE = phrase("facts.not_a_choice", "{value} is not one of: {choices}.")
_NOT_A_LIST = phrase("facts.not_a_list", "{value} is not a list.")
_LONG_LIST = phrase("facts.long_list", "A list holds at most {maximum:,} items.")
_NOT_PAIRS = phrase("facts.not_pairs", "Each item must be a pair of numbers.")
_NOT_TEXT = phrase("facts.not_text", "{value} is not text.")
_LONG_TEXT = phrase("facts.long_text", "The text has {length:,} characters; the most is {maximum:,}.")
_BAD_CHARACTER = phrase("facts.bad_character", "The text holds a character that cannot be stored (U+{code}).")


def size_limit(fact: Fact) -> int | None:
    """The most items of a list, or characters of a text. None for the other kinds."""
    match fact.kind:
        case "text" | "file" | "province" | "district":
            return int(fact.maximum or LONGEST_TEXT)
        case "objects":
            return int(fact.maximum or LONGEST_LIST)
        case "numbers" | "pairs" | "choices":
            return fact.most_items or LONGEST_LIST
    return None


def printable(text: str) -> str:
    """Someone's text, short and safe enough to repeat in an error."""
    return _UNSTORABLE.sub("\ufffd", text[:_LONGEST_SHOWN]) + ("…" if len(text) > _LONGEST_SHOWN else "")


def shown(value: Any) -> str:
    """Any value as an error or a page shows it."""
    if isinstance(value, str):
        return f"“{printable(value)}”"
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return "∞" if abs(value) > _LARGEST_FLOAT else repr(float(value)).removesuffix(".0")
    return "[…]" if isinstance(value, list | tuple) else "{…}"


def read_number(fact: Fact, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        why = _QUOTED_NUMBER if isinstance(value, str) else NOT_A_NUMBER
        raise Refused.field(fact.key, why(value=shown(value)))
    if abs(value) > _LARGEST_FLOAT:
        raise Refused.field(fact.key, _TOO_LARGE())
    if math.isnan(value):
        raise Refused.field(fact.key, NOT_A_NUMBER(value="NaN"))
    if (fact.minimum is not None and value < fact.minimum) or (
        fact.maximum is not None and value > fact.maximum
    ):
        raise Refused.field(fact.key, _outside_range(fact, value))
    # JSON writers refuse very long integers.
    return value if abs(value) < LARGEST_EXACT_INTEGER else float(value)


def read_integer(fact: Fact, value: Any) -> int:
    number = read_number(fact, value)
    if abs(number) >= LARGEST_EXACT_INTEGER:
        raise Refused.field(fact.key, _TOO_LARGE())
    if number != int(number):
        raise Refused.field(fact.key, _NOT_WHOLE(value=shown(value)))
    return int(number)


def read_year(fact: Fact, value: Any) -> int:
    """The Common Era year, from a year of either era."""
    written = read_integer(fact, value)
    year = written - BUDDHIST_OFFSET if written >= FIRST_BUDDHIST_YEAR else written
    if year < 1000:
        raise Refused.field(fact.key, _NOT_A_YEAR(value=shown(written)))
    now = datetime.now(_THAI_TIME).year
    if year > now:
        raise Refused.field(fact.key, _FUTURE(value=shown(written), year=now, year_be=now + BUDDHIST_OFFSET))
    return year


def read_boolean(fact: Fact, value: Any) -> bool:
    if not isinstance(value, bool):
        raise Refused.field(fact.key, _NOT_BOOLEAN(value=shown(value)))
    return value


def read_text(fact: Fact, value: Any) -> str | None:
    """The text without its outer spaces; None when that leaves nothing."""
    if not isinstance(value, str):
        raise Refused.field(fact.key, _NOT_TEXT(value=shown(value)))
    text = value.strip()
    longest = int(fact.maximum or LONGEST_TEXT)
    if len(text) > longest:
        raise Refused.field(fact.key, _LONG_TEXT(length=len(text), maximum=longest))
    if bad := _UNSTORABLE.search(text):
        raise Refused.field(fact.key, _BAD_CHARACTER(code=f"{ord(bad[0]):04X}"))
    return text or None


def read_place(fact: Fact, value: Any) -> str | None:
    """A name or a code, not yet looked up. A code may be a JSON number."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return shown(read_integer(fact, value))
    return read_text(fact, value)


def read_choice(fact: Fact, value: Any) -> str:
    for choice in fact.choices:
        if choice.value == value:
            return choice.value
    raise Refused.field(fact.key, not_a_choice(fact, value))


def read_choices(fact: Fact, value: Any) -> list[str]:
    """The choices named, each once, so that a repeated one cannot be counted twice."""
    return list(dict.fromkeys(read_choice(fact, item) for item in _items(fact, value)))


def read_numbers(fact: Fact, value: Any) -> list[float]:
    return [read_number(fact, item) for item in _items(fact, value)]


def read_pairs(fact: Fact, value: Any) -> list[list[float]]:
    pairs = [read_numbers(fact, item) for item in _items(fact, value)]
    if any(len(pair) != 2 for pair in pairs):
        raise Refused.field(fact.key, _NOT_PAIRS())
    return pairs


def read_file(fact: Fact, value: Any) -> str | None:
    """Not stripped, since a format may count its lines."""
    return value if read_text(fact, value) else None


def read_list(key: str, value: Any, most: int = LONGEST_LIST) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise Refused.field(key, _NOT_A_LIST(value=shown(value)))
    if len(value) > most:
        raise Refused.field(key, _LONG_LIST(maximum=most))
    return list(value)


def _items(fact: Fact, value: Any) -> list[Any]:
    return read_list(fact.key, value, fact.most_items or LONGEST_LIST)


def not_a_choice(fact: Fact, value: Any) -> Message:
    return _NOT_A_CHOICE(value=shown(value), choices=[choice.value for choice in fact.choices])


def _outside_range(fact: Fact, value: float) -> Message:
    if fact.maximum is None:
        return _BELOW(value=shown(value), minimum=shown(fact.minimum))
    if fact.minimum is None:
        return _ABOVE(value=shown(value), maximum=shown(fact.maximum))
    return _OUT_OF_RANGE(value=shown(value), minimum=shown(fact.minimum), maximum=shown(fact.maximum))


READERS: dict[str, Callable[[Fact, Any], Any]] = {
    "text": read_text,
    "number": read_number,
    "numbers": read_numbers,
    "pairs": read_pairs,
    "file": read_file,
    "integer": read_integer,
    "year": read_year,
    "boolean": read_boolean,
    "choice": read_choice,
    "choices": read_choices,
    "province": read_place,
    "district": read_place,
}
