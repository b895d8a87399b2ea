"""Turn a JSON object into clean facts."""

import math
from collections.abc import Mapping
from typing import Any

from codes.errors import Refused
from codes.facts.catalogue import FACTS
from codes.facts.consistency import contradictions, doubts
from codes.facts.dates import past_date
from codes.facts.inputs import read_declared
from codes.facts.model import Facts, Reading
from codes.wording import KEY, Message, phrase

_PART_STOREY = phrase(
    "facts.part_storey", "A part storey counts as a whole one: {given} storeys are screened as {storeys}."
)
_BUDDHIST_YEAR = phrase(
    "facts.buddhist_year", "The year {year_be} is read as Buddhist Era, which is {year} in the Common Era."
)


def read_facts(raw: Mapping[str, Any]) -> Reading:
    """Clean facts and what a reader should know about them. Raises Refused with every bad key at once."""
    facts, errors = read_declared(raw, FACTS)
    errors.update(contradictions(facts, raw))
    if "damage_date" in facts:
        try:
            facts["damage_date"] = past_date("damage_date", facts["damage_date"])
        except Refused as refusal:
            errors.update(refusal.errors)
    if errors:
        raise Refused(errors)
    return Reading(facts, _round_storeys(facts) + _era_warnings(facts, raw) + doubts(facts))


def is_doubt(warning: Message) -> bool:
    """A Buddhist year is only noted: it is how most surveyors write one."""
    return bool(warning[KEY] != _BUDDHIST_YEAR.key)


def _round_storeys(facts: Facts) -> list[Message]:
    if "storeys" not in facts:
        return []
    given = facts["storeys"]
    whole = facts["storeys"] = math.ceil(given)
    return [] if whole == given else [_PART_STOREY(given=given, storeys=whole)]


def _era_warnings(facts: Facts, raw: Mapping[str, Any]) -> list[Message]:
    if facts.get("year_built") == raw.get("year_built"):
        return []
    return [_BUDDHIST_YEAR(year=facts["year_built"], year_be=int(raw["year_built"]))]
