"""The facts as they were stated, in the active language. An unknown one is named, never dropped."""

from typing import Any

from codes.facts import FACTS, GROUPS, Facts, display_value
from screening.common.language import current_language

SUMMARY = ("use", "building_type", "storeys", "year_built", "occupants")
PLACE = ("subdistrict", "district", "province")


def stated_place(facts: Facts) -> str:
    language = current_language()
    parts = [display_value(key, facts[key], language) for key in PLACE if key in facts]
    return ", ".join(parts)


def summary_facts(facts: Facts) -> list[dict[str, Any]]:
    return [_row(key, facts) for key in SUMMARY]


def stated_facts(facts: Facts) -> list[dict[str, Any]]:
    """Each group's title, its stated rows and the labels of its unknown facts."""
    groups = []
    for group, title in GROUPS.items():
        rows = [_row(key, facts) for key, fact in FACTS.items() if fact.group == group]
        groups.append(
            {
                "title": title.text(current_language()),
                "stated": [row for row in rows if row["known"]],
                "unknown": [row["label"] for row in rows if not row["known"]],
            }
        )
    return groups


def _row(key: str, facts: Facts) -> dict[str, Any]:
    language = current_language()
    return {
        "label": FACTS[key].label.text(language),
        "value": display_value(key, facts.get(key), language),
        "known": key in facts,
    }
