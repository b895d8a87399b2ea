"""Facts as people read them: one value on a page, or the whole description for the form."""

from typing import Any

from codes.facts.catalogue import FACTS, GROUPS, LEVEL2_ITEMS
from codes.facts.model import Choice, Fact
from codes.facts.values import BUDDHIST_OFFSET
from codes.thailand.places import DISTRICTS, PROVINCES
from codes.wording import Phrase, phrase, render

YES = phrase("facts.yes", "Yes")
NO = phrase("facts.no", "No")
UNKNOWN = phrase("facts.unknown", "Unknown")
NOTHING_FOUND = phrase("facts.nothing_found", "Nothing found")
_YEAR = phrase("facts.year", "{year}")


def display_value(key: str, value: Any, language: str) -> str:
    """A clean value with its label, name, unit or era."""
    fact = FACTS[key]
    if value is None:
        return UNKNOWN.text(language)
    match fact.kind:
        case "boolean":
            return (YES if value else NO).text(language)
        case "choice":
            return _label(fact, value, language)
        case "choices":
            return "; ".join(_label(fact, item, language) for item in value) or NOTHING_FOUND.text(language)
        case "province":
            return PROVINCES[value].name(language)
        case "district":
            return DISTRICTS[value].name(language)
        case "year":
            return render(_YEAR(year=value, year_be=value + BUDDHIST_OFFSET), language)
        case "number" | "integer":
            figure = f"{value:,.7f}".rstrip("0").rstrip(".")
            return f"{figure} {fact.unit.text(language)}" if fact.unit else figure
    return str(value)


def describe(language: str) -> dict[str, Any]:
    """The JSON from which the browser draws the form."""
    return {
        "groups": [{"key": key, "label": label.text(language)} for key, label in GROUPS.items()],
        "facts": [describe_fact(fact, language) for fact in FACTS.values()],
    }


def describe_fact(fact: Fact, language: str) -> dict[str, Any]:
    return {
        "key": fact.key,
        "kind": fact.kind,
        "group": fact.group,
        "label": fact.label.text(language),
        "help": _text(fact.help, language),
        "unit": _text(fact.unit, language),
        "minimum": fact.minimum,
        "maximum": fact.maximum,
        "choices": [_describe_choice(fact, choice, language) for choice in fact.choices],
    }


def _describe_choice(fact: Fact, choice: Choice, language: str) -> dict[str, Any]:
    described: dict[str, Any] = {
        "value": choice.value,
        "label": choice.label.text(language),
        "help": _text(choice.help, language),
    }
    if fact.key == "level2":
        item = LEVEL2_ITEMS[choice.value]
        described["group"] = item.group
        described["building_types"] = list(item.building_types) or None
        described["suggested_by"] = list(item.suggested_by)
    return described


def _label(fact: Fact, value: str, language: str) -> str:
    return next((choice.label.text(language) for choice in fact.choices if choice.value == value), value)


def _text(words: Phrase | None, language: str) -> str | None:
    return words.text(language) if words else None
