"""Read a list of spans, as the form and bridge files both write it."""

import re

from codes.facts import Fact
from codes.facts.folding import ARABIC_DIGITS
from codes.facts.numbers import parse_number
from codes.facts.units import Unit
from codes.facts.values import LONGEST_LIST

# A comma parts a list only with a space after it, since 20,5 may be one number.
_BETWEEN_NUMBERS = re.compile(r"[;+|]|, ")
_REPEATED = re.compile(r"(\d{1,3}) ?[x×@] ?(.+)", re.IGNORECASE)


def parse_spans(fact: Fact, text: str, decimal: str | None = None, unit: Unit | None = None) -> list[float]:
    """20;30 or, as a highway register writes it, (2x10)+(3x20)."""
    numbers: list[float] = []
    for part in _BETWEEN_NUMBERS.split(text.translate(ARABIC_DIGITS)):
        written = part.strip(" ()[]")
        repeated = _REPEATED.fullmatch(written)
        times, length = (int(repeated[1]), repeated[2]) if repeated else (1, written)
        numbers += [parse_number(fact, length, decimal, unit)] * times
        if len(numbers) > LONGEST_LIST:
            break  # and refused as too long when it is checked
    return numbers
