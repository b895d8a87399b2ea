"""Every calculator as a tool, with what the page adds to those that declare no summary or example."""

from dataclasses import replace

from codes.calculator import Calculator
from codes.calculators import CALCULATORS
from codes.facts import FACTS
from codes.wording import phrase

# In the order that a building's page offers them.
BUILDING_CHECKS = ("fault-zone", "landslide", "base-shear", "spectrum")
# A building has these on its page already, or they are not about a building.
NEVER_SAVED = ("screen", "fragility", "pier-dcr")

_SITE = ("province", "district", "ss", "s1", "basin_zone", "soil")
_SIZE = ("storeys", "height_m", "year_built", "seismic_design", "building_type")
_MEMBERS = tuple(key for key, fact in FACTS.items() if fact.group == "members")
_SHORT_FORMS = {
    "screen": tuple(
        key
        for key, fact in FACTS.items()
        if fact.group not in ("identity", "level2", "ruggieri_indices", "damage")
    ),
    "fragility": (*_SITE, *_SIZE, "soft_storey", "short_columns", "torsion", "deterioration", *_MEMBERS),
}
_SUMMARIES = {
    "screen": phrase(
        "tools.screen.summary", "Score a building by every screening method, without recording a survey."
    ),
}
_PLACE = {"province": "57", "district": "5701", "soil": "D"}
_SCHOOL = {"use": "school", "occupants": 280, "storeys": 2, "year_built": 1990, "building_type": "C3"}
_EXAMPLES = {
    "screen": lambda: _PLACE | _SCHOOL | {"soft_storey": False, "short_columns": True, "torsion": False},
}


def tool_named(name: str) -> Calculator:
    """Raises KeyError."""
    calculator = CALCULATORS[name]
    kept = _SHORT_FORMS.get(name)
    return replace(
        calculator,
        inputs=tuple(fact for fact in calculator.inputs if kept is None or fact.key in kept),
        summary=calculator.summary or _SUMMARIES.get(name),
        example=calculator.example or _EXAMPLES.get(name),
    )


def all_tools() -> list[Calculator]:
    return [tool_named(name) for name in dict.fromkeys([*BUILDING_CHECKS, *CALCULATORS])]
