"""What would fix it: a building's facts after a change, and the least wall that two methods ask for.

This is screening, not design.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, floor, sqrt
from typing import Any, NamedTuple

from codes.editions import BUILT_IN
from codes.facts import FACTS, Facts
from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.damage import UNSAFE
from codes.facts.irregularity import (
    MODERATE_FEATURES,
    PLAN_FEATURES,
    POUNDING_ITEMS,
    SEVERE_FEATURES,
    plan_irregularity,
    vertical_irregularity,
)
from codes.methods import METHODS, Building
from codes.methods.ground_storey import DIRECTIONS, unscored, walls_of
from codes.methods.method import settle
from codes.risk.curves import design_of
from codes.screen import building_of
from codes.wording import Phrase, phrase

WALL_METHODS = ("ncree", "tohoku")
STEPS_PER_M2 = 100
STEPS_PER_M = 10
WALL_SPACING_M = 4  # the closest that parallel walls can stand and leave usable rooms: our decision
# Mildest first.
JUDGEMENTS: dict[str, tuple[Callable[[Facts], object], tuple[object, ...]]] = {
    "vertical_irregularity": (vertical_irregularity, ("none", "moderate", "severe")),
    "plan_irregularity": (plan_irregularity, (False, True)),
}


class Material(NamedTuple):
    label: Phrase
    fact: str
    thickness_m: float  # a usual one: our decision

    def key(self, way: str) -> str:
        return f"{self.fact}_{way}_m2"


MATERIALS = {
    "concrete": Material(phrase("retrofit.concrete", "Solid concrete wall"), "rc_wall_solid", 0.2),
    "masonry": Material(phrase("retrofit.masonry", "Solid masonry wall"), "infill_solid", 0.1),
}


@dataclass(frozen=True)
class Fix:
    label: Phrase
    values: Facts  # the facts once it is done
    level2: tuple[str, ...] = ()  # FEMA level 2 findings that it ends

    def applies_to(self, facts: Facts) -> bool:
        if any(facts.get(key, value) not in (value, "na") for key, value in self.values.items()):
            return True
        return any(item in self.level2 for item in facts.get("level2", ()))


def _fix(name: str, en: str, *level2: str, values: Facts | None = None) -> tuple[str, Fix]:
    return name, Fix(phrase(f"retrofit.{name}", en), values or {name: False}, level2)


def _group(group: str) -> list[str]:
    return [name for name, item in LEVEL2_ITEMS.items() if item.group == group]


def _best_answers(prefix: str, index: str) -> Facts:
    return {key: "low" for key in FACTS if key.startswith(prefix)} | {index: 0}


FIXES = dict(
    [
        _fix(
            "soft_storey",
            "Close the soft storey",
            "soft_story_severe",
            "soft_story_moderate",
            "house_over_garage",
            "open_front",
        ),
        _fix(
            "short_columns",
            "Separate the short columns from their walls",
            "short_column_ratio",
            "short_column_spandrel",
            values={"short_columns": False, "short_column_area_m2": 0},
        ),
        _fix(
            "out_of_plane_setback",
            "Carry offset walls and columns down to the ground",
            "setback_outboard",
            "setback_inboard",
        ),
        _fix(
            "in_plane_setback",
            "Line up the walls or braces from storey to storey",
            "in_plane_offset",
        ),
        _fix("cripple_wall", "Brace the cripple wall", "cripple_wall"),
        _fix("torsion", "Balance the walls so that it does not twist", "torsion"),
        _fix("reentrant_corner", "Separate the wings with a joint", "reentrant_corner"),
        _fix("diaphragm_opening", "Close the large floor opening", "diaphragm_opening"),
        _fix(
            "vertical_irregularity",
            "Remove every vertical irregularity",
            *_group("vertical"),
            values=dict.fromkeys((*SEVERE_FEATURES, *MODERATE_FEATURES), False)
            | {"vertical_irregularity": "none", "short_column_area_m2": 0},
        ),
        _fix(
            "plan_irregularity",
            "Remove every plan irregularity",
            *_group("plan"),
            values=dict.fromkeys((*PLAN_FEATURES, "plan_irregularity"), False),
        ),
        _fix(
            "pounding",
            "Widen the gap to the next building",
            *POUNDING_ITEMS,
        ),
        _fix("deterioration", "Repair the deterioration"),
        _fix("liquefaction", "Improve the ground against liquefaction"),
        _fix("falling_hazards", "Secure what could fall", "gable_walls"),
        _fix("vital_equipment_hazards", "Secure vital equipment"),
        _fix(
            "nonstructural",
            "Put right every non-structural point of Ruggieri's list",
            values=_best_answers("nst_", "nonstructural_index"),
        ),
        _fix(
            "preparedness",
            "Put right every preparedness point of Ruggieri's list",
            values=_best_answers("org_", "organisational_index"),
        ),
    ]
)


def changed(facts: Facts, fixes: Iterable[str] = (), walls: Mapping[str, float] | None = None) -> Facts:
    """New facts, with the fixes done and `walls` (m², by fact) added."""
    after = dict(facts)
    for name in fixes:
        fix = FIXES[name]
        # A fix answers its own question, and no other that the survey left open.
        after |= {
            key: value for key, value in fix.values.items() if key == name or after.get(key, "na") != "na"
        }
        if "level2" in after:
            after["level2"] = [item for item in after["level2"] if item not in fix.level2]
    for key, area in (walls or {}).items():
        after[key] = settle(after.get(key, 0) + area)
    for key in JUDGEMENTS:
        if key in facts:
            after[key] = _judged_again(key, facts, after)
    return after


def _judged_again(key: str, before: Facts, after: Facts) -> object:
    """The surveyor's judgement follows the features only where they explained it. They may have seen more."""
    derive, order = JUDGEMENTS[key]
    was, now = (
        derive({name: value for name, value in each.items() if name != key}) for each in (before, after)
    )
    if was is None or now is None or order.index(was) < order.index(before[key]):
        return after[key]
    return min(now, after[key], key=order.index)


class Need(NamedTuple):
    """Wall to add in one direction."""

    material: str
    way: str
    by_method: dict[str, float]
    area_m2: float  # for both methods
    length_m: float


def takes_walls(facts: Facts) -> bool:
    """NCREE and Tohoku can score the building, and its members have not already failed."""
    return facts.get("damage_state") not in UNSAFE and not unscored(building_of(facts, design_of(facts)))


def room_for_wall(facts: Facts, way: str) -> float:
    """Metres of new wall that fit in one direction, beside those there. The plan is taken as a square."""
    storeys = facts["storeys"]
    plan = facts["upper_floor_area_m2"] / max(storeys - 1, 1)
    if "floor_area_m2" in facts:
        plan = min(plan, facts["floor_area_m2"] / storeys)
    side, walls = sqrt(plan), walls_of(facts, way)
    lines = side / WALL_SPACING_M + 1
    taken = walls.infill / MATERIALS["masonry"].thickness_m + walls.rc / MATERIALS["concrete"].thickness_m
    return max(0, floor(lines * side - taken))


def least_walls(facts: Facts) -> list[Need]:
    """For NCREE and Tohoku to give low risk, rounded up: both directions of each material that fits."""
    if not takes_walls(facts):
        return []
    building, needs = building_of(facts, design_of(facts)), []
    for name in MATERIALS:
        both_ways = [_need(building, name, way) for way in DIRECTIONS]
        if all(need.length_m <= room_for_wall(facts, need.way) for need in both_ways):
            needs += both_ways
    return needs


def _need(building: Building, name: str, way: str) -> Need:
    material = MATERIALS[name]
    by_method = {method: _least(building, method, material.key(way), way) for method in WALL_METHODS}
    area = max(by_method.values())
    length = ceil(settle(area / material.thickness_m * STEPS_PER_M)) / STEPS_PER_M
    return Need(name, way, by_method, area, length)


def _least(building: Building, method: str, key: str, way: str) -> float:
    """Searches with the method itself, so that the answer cannot drift from the score."""
    # Under the strongest shaking that the facts accept, masonry on a fifth of the floor area is enough.
    tried = range(ceil(building.facts["upper_floor_area_m2"] * STEPS_PER_M2))
    return bisect_left(tried, True, key=partial(_is_low, building, method, key, way)) / STEPS_PER_M2


def _is_low(building: Building, method: str, key: str, way: str, steps: int) -> bool:
    walled = replace(building, facts=changed(building.facts, walls={key: steps / STEPS_PER_M2}))
    # Neither method reads a table that an edition can replace.
    figures: Mapping[str, Any] = METHODS[method].assess(walled, BUILT_IN)
    return bool(figures[way] >= max(METHODS[method].thresholds))
