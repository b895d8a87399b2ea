"""A file's headers and cells, turned into the keys and JSON values that `read_facts` takes."""

import math
import re
import unicodedata
from typing import Any

from codes.errors import Refused
from codes.facts.catalogue import FACTS, LEVEL2_CAPS
from codes.facts.display import NO, NOTHING_FOUND, YES
from codes.facts.model import Fact
from codes.facts.values import LARGEST_EXACT_INTEGER, NOT_A_NUMBER, not_a_choice, shown
from codes.wording import LANGUAGES, phrase

_THAI_DIGITS = str.maketrans("๐๑๒๓๔๕๖๗๘๙−", "0123456789-")
_SPACING = re.compile(r"[\s_\u200b\ufeff]+")
# A comma is taken only between thousands: "2,5" could be 2.5 or two values.
_NUMBER = re.compile(r"[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)

_NOT_YES_OR_NO = phrase(
    "facts.not_yes_or_no",
    "{value} is not yes or no. Leave the cell empty when it is unknown.",
    "{value} ไม่ใช่คำตอบ “ใช่” หรือ “ไม่ใช่” หากไม่ทราบให้เว้นว่าง",
)


def _fold(text: str) -> str:
    """The text without differences of case, spacing, or how a Thai vowel was typed."""
    return _SPACING.sub("", unicodedata.normalize("NFKC", text).casefold().translate(_THAI_DIGITS))


def _headers(fact: Fact) -> list[str]:
    headers = [fact.key, fact.label.en, fact.label.th]
    if fact.unit:
        headers += [f"{fact.label.text(language)} ({fact.unit.text(language)})" for language in LANGUAGES]
    return headers


_KEYS = {_fold(header): key for key, fact in FACTS.items() for header in _headers(fact)}
_CHOICES = {
    key: {
        _fold(name): choice.value
        for choice in fact.choices
        for name in (choice.value, choice.label.en, choice.label.th)
    }
    for key, fact in FACTS.items()
}
# Passed on, for read_facts to say why a cap is not a finding.
_CHOICES["level2"].update({_fold(cap): cap for cap in LEVEL2_CAPS})
_BOOLEANS = {_fold(word): True for word in (YES.en, YES.th, "true", "y", "1", "มี")} | {
    _fold(word): False for word in (NO.en, NO.th, "false", "n", "0", "ไม่มี")
}
_EMPTY_LIST = {_fold(word) for word in ("none", "ไม่มี", NOTHING_FOUND.en, NOTHING_FOUND.th)}


def fact_for_header(text: str) -> str | None:
    """The fact that a header names by its key or by a label, with or without the unit in brackets."""
    return _KEYS.get(_fold(text))


def parse_cell(key: str, text: str) -> Any:
    """One cell's JSON value, None when it is empty. Ranges and places are left to `read_facts`."""
    fact = FACTS[key]
    text = text.strip()
    if not text:
        return None
    match fact.kind:
        case "number" | "integer" | "year":
            return _number(key, text)
        case "boolean":
            return _boolean(key, text)
        case "choice":
            return _choice(fact, text)
        case "choices":
            return _choices(fact, text)
    return text


def _number(key: str, text: str) -> float:
    digits = text if text.isascii() else text.translate(_THAI_DIGITS)
    if not _NUMBER.fullmatch(digits) or math.isinf(number := float(digits.replace(",", ""))):
        raise Refused.field(key, NOT_A_NUMBER(value=shown(text)))
    return int(number) if number.is_integer() and abs(number) < LARGEST_EXACT_INTEGER else number


def _boolean(key: str, text: str) -> bool:
    answer = _BOOLEANS.get(text)
    if answer is None and (answer := _BOOLEANS.get(_fold(text))) is None:
        raise Refused.field(key, _NOT_YES_OR_NO(value=shown(text)))
    return answer


def _choice(fact: Fact, text: str) -> str:
    values = _CHOICES[fact.key]
    value = values.get(text) or values.get(_fold(text))
    if value is None:
        raise Refused.field(fact.key, not_a_choice(fact, text))
    return value


def _choices(fact: Fact, text: str) -> list[str]:
    if _fold(text) in _EMPTY_LIST:
        return []
    # A cell of separators alone must not read as "done, with nothing found".
    names = [name.strip() for name in text.split(";") if name.strip()] or [text]
    return [_choice(fact, name) for name in names]
