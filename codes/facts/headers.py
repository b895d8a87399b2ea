"""Which fact a column's header names. The synonyms are in tables/headers.csv."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from codes.facts.catalogue import FACTS, table_rows
from codes.facts.folding import fold_word
from codes.facts.units import Unit, suits, unit_named

_BRACKETED = re.compile(r"(.+?)[(\[]([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_LAST_WORD = re.compile(r"(.+)[\s_,]([^\s_,]+)\s*", re.DOTALL)
_UNIT_LABEL = re.compile(r"^\s*(?:หน่วย(?:เป็น)?|units?\b|in )[\s:=]*", re.IGNORECASE)
_LONGEST = 300


class Closeness(IntEnum):
    EXACT = 0  # the key or a label
    SYNONYM = 1
    LOOSE = 2  # often means something else, so the values must bear it out


class Match(NamedTuple):
    closeness: Closeness
    key: str


def _index() -> dict[str, Match]:
    index: dict[str, Match] = {}
    for row in table_rows("headers"):
        for closeness, names in ((Closeness.LOOSE, row["loose"]), (Closeness.SYNONYM, row["synonyms"])):
            index |= {fold_word(name): Match(closeness, row["key"]) for name in names.split("|") if name}
    for key, fact in FACTS.items():
        if fact.unit:
            index[fold_word(key.removesuffix("_m2").removesuffix("_m"))] = Match(Closeness.SYNONYM, key)
        index |= {
            fold_word(name): Match(Closeness.EXACT, key) for name in (key, fact.label.en, fact.label.th)
        }
    return index


_MATCHES = _index()


def unit_words(header: str) -> str | None:
    """What a header ends with that may be a unit: anything in brackets, or a last word that is one."""
    if len(header) > _LONGEST:
        return None
    if parts := _BRACKETED.fullmatch(header):
        return _UNIT_LABEL.sub("", parts[2]).strip()
    parts = _LAST_WORD.fullmatch(header)
    word = _UNIT_LABEL.sub("", parts[2]) if parts else ""
    return word if unit_named(word) else None


def header_unit(header: str) -> Unit | None:
    """The unit at a header's end: `Height (ft)`, `height_cm`."""
    return unit_named(unit_words(header) or "")


@lru_cache(maxsize=4096)
def match_header(header: str) -> Match | None:
    """Besides facts, the key may be another of the table's, such as `position` or `district_code`."""
    if len(header) > _LONGEST:
        return None
    if match := _MATCHES.get(fold_word(header)):
        return match
    bracketed = _BRACKETED.fullmatch(header)
    parts = bracketed or _LAST_WORD.fullmatch(header)
    if not parts or not (match := _MATCHES.get(fold_word(parts[1]))):
        return None
    fact, unit = FACTS.get(match.key), header_unit(header)
    if fact and unit and suits(unit, fact):
        return match
    if (repeated := _MATCHES.get(fold_word(parts[2]))) and repeated.key == match.key:
        return min(match, repeated)
    # Other words in brackets may be a unit that we do not know, which would make every number wrong.
    if bracketed and not (fact and fact.kind in ("number", "integer")):
        return Match(Closeness.LOOSE, match.key)
    return None


def fact_for_header(text: str) -> str | None:
    """The fact that a header surely names, in that fact's own unit."""
    match, unit = match_header(text), header_unit(text)
    if match and match.key in FACTS and match.closeness < Closeness.LOOSE and (not unit or unit.factor == 1):
        return match.key
    return None
