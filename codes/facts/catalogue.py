"""Every fact, in the form's order. Limits and wording are in the tables beside this module."""

import csv
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from codes.facts.model import Choice, Fact
from codes.wording import Phrase, phrase

GROUPS: dict[str, Phrase] = {
    key: phrase(f"fact_group.{key}", en)
    for key, en in [
        ("identity", "Building"),
        ("place", "Place"),
        ("site", "Ground and shaking"),
        ("use", "Use"),
        ("size", "Size"),
        ("age", "Age"),
        ("structure", "Structure"),
        ("elevation", "Shape from the side"),
        ("plan", "Shape from above"),
        ("condition", "Condition"),
        ("level2", "FEMA level 2"),
        ("members", "Ground-storey columns and walls"),
        ("ruggieri_structure", "Ruggieri: structure"),
        ("ruggieri_nonstructure", "Ruggieri: non-structural parts"),
        ("ruggieri_organisation", "Ruggieri: preparedness"),
        ("ruggieri_indices", "Ruggieri: indices"),
        ("damage", "Damage seen after an earthquake"),
    ]
}

_UNITS = {
    key: phrase(f"fact_unit.{key}", en)
    for key, en in [
        ("degrees", "degrees"),
        ("g", "g"),
        ("people", "people"),
        ("m", "m"),
        ("m2", "m²"),
        ("baht", "baht"),
    ]
}

# By the start of a question's key: its group, and the words that set its label apart from any other fact's.
_QUESTION_SETS = {
    "str": ("ruggieri_structure", "Structure"),
    "nst": ("ruggieri_nonstructure", "Non-structural"),
    "org": ("ruggieri_organisation", "Preparedness"),
}


class Level2Item(NamedTuple):
    choice: Choice
    group: str
    building_types: tuple[str, ...]  # empty when it fits them all
    suggested_by: tuple[str, ...]


def table_rows(table: str) -> list[dict[str, str]]:
    with (files("codes.facts") / "tables" / f"{table}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _wording(key: str, row: dict[str, str]) -> tuple[Phrase, Phrase | None]:
    label = phrase(f"fact.{key}", row["label"])
    return label, phrase(f"fact_help.{key}", row["help"]) if row["help"] else None


def _choice(owner: str, row: dict[str, str]) -> Choice:
    return Choice(row["value"], *_wording(f"{owner}.{row['value']}", row))


def _limit(text: str) -> float | None:
    if not text:
        return None
    return float(text) if "." in text else int(text)


LEVEL2_ITEMS: dict[str, Level2Item] = {
    row["value"]: Level2Item(
        _choice("level2", row),
        row["group"],
        tuple(row["building_types"].split()),
        tuple(row["suggested_by"].split()),
    )
    for row in table_rows("level2")
}
# Rows of the scoring table that limit a group's total. Nobody finds one on a building.
LEVEL2_CAPS = ("vertical_cap", "plan_cap", "pounding_cap")


def _declared() -> Iterator[Fact]:
    choices = {"level2": [item.choice for item in LEVEL2_ITEMS.values()]}
    for row in table_rows("choices"):
        choices.setdefault(row["fact"], []).append(_choice(row["fact"], row))

    for row in table_rows("facts"):
        yield Fact(
            row["key"],
            row["kind"],
            row["group"],
            *_wording(row["key"], row),
            unit=_UNITS[row["unit"]] if row["unit"] else None,
            minimum=_limit(row["minimum"]),
            maximum=_limit(row["maximum"]),
            choices=tuple(choices.get(row["key"], ())),
        )

    for row in table_rows("ruggieri"):
        prefix, number = row["key"].split("_")
        group, en = _QUESTION_SETS[prefix]
        row["label"] = f"{en} {number}: {row['label']}"
        yield Fact(
            row["key"], "choice", group, *_wording(row["key"], row), choices=tuple(choices["ruggieri"])
        )


FACTS: dict[str, Fact] = {
    fact.key: fact for fact in sorted(_declared(), key=lambda fact: list(GROUPS).index(fact.group))
}
