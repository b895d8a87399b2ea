"""Seeded buildings for property tests and benchmarks: from nearly unknown to fully described."""

import random

from codes.facts import FACTS, read_facts
from codes.facts.catalogue import LEVEL2_ITEMS
from codes.thailand.places import DISTRICTS, PROVINCES

BOOLEANS = [key for key, fact in FACTS.items() if fact.kind == "boolean" and key != "plan_irregularity"]
WALLS = [key for key in FACTS if key.startswith(("infill_", "rc_wall_"))]
CHECKLIST = {
    index: [key for key in FACTS if key.startswith(prefix)]
    for index, prefix in [
        ("structural_index", "str_"),
        ("nonstructural_index", "nst_"),
        ("organisational_index", "org_"),
    ]
}
DISTRICT_CODES = sorted(DISTRICTS)
PROVINCE_CODES = sorted(PROVINCES)


def generated_facts(seed, count):
    """A list of `count` clean facts, the same for the same seed. Values favour the thresholds."""
    rng = random.Random(seed)
    return [read_facts(_building(rng, number) | _damage(number)).facts for number in range(count)]


def _damage(number):
    states = choices_of("damage_state")
    return {"damage_state": states[number // 11 % len(states)]} if number % 11 == 10 else {}


def choices_of(key):
    return [choice.value for choice in FACTS[key].choices]


def _building(rng, number):
    known = rng.choice([0.3, 0.8, 0.9, 0.97, 1])
    flawed = rng.choice([0, 0.1, 0.4])
    candidates = {
        "soil": rng.choice("ABCDDEEF"),
        "use": rng.choice([*choices_of("use"), *["school"] * 5]),
        "occupants": rng.choice([0, 9, 10, 50, 149, 150, 250, 300, 301, 3000, 3001, 5000]),
        "storeys": rng.choice([1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 30, 200]),
        "height_m": rng.choice([3, 9.9, 10, 15, 15.1, 90]),
        "floor_area_m2": rng.choice([80, 300, 600, 1000, 2000, 4000, 10000]),
        "year_built": rng.choice(
            [1950, 1974, 1975, 1983, 1984, 1997, 1999, 2000, 2007, 2008, 2021, 2022, 2560]
        ),
        "building_type": rng.choice([*choices_of("building_type"), *["C1", "C2", "C3", "C3", "C3"] * 3]),
        **{key: rng.random() < flawed for key in BOOLEANS},
        **_members(rng),
    }
    if rng.random() < 0.1:  # a sound building, or the milder verdicts would hardly occur
        candidates |= dict.fromkeys(BOOLEANS, False) | {"seismic_design": "post_benchmark"}
        candidates |= {"use": rng.choice(["hazardous", "hospital", "house"]), "falling_hazards": True}
    facts = {key: value for key, value in candidates.items() if rng.random() < known}
    if "column_area_m2" not in facts:
        facts.pop("short_column_area_m2", None)
    seldom_stated = {
        "seismic_design": rng.choice(choices_of("seismic_design")),
        "vertical_irregularity": rng.choice(choices_of("vertical_irregularity")),
        "plan_irregularity": rng.random() < 0.4,
        "level2": _level2(rng, facts.get("building_type")),
        "ruggieri_hazard": rng.choice([1, 1.4, 1.67]),
    }
    facts |= {key: value for key, value in seldom_stated.items() if rng.random() < 0.3}
    return {"reference": f"B{number:06}", **_place(rng), **facts, **_checklist(rng)}


def _place(rng):
    kind = rng.random()
    if kind < 0.55:
        return {"district": rng.choice(DISTRICT_CODES)}
    if kind < 0.65:
        return {"province": rng.choice(PROVINCE_CODES)}
    if kind < 0.72:
        return {"basin_zone": rng.randint(1, 10)}
    if kind < 0.95:
        return {
            "ss": rng.choice([0.001, 0.167, 0.25, 0.5, 0.9, 1, 1.5, 5]),
            "s1": rng.choice([0, 0, 0.067, 0.1, 0.2, 0.4, 0.6, 5]),
        }
    return {}


def _members(rng):
    floors = rng.choice([0.1, 60, 313.2, 720, 5000, 1e6])
    columns = floors * rng.choice([0, 0.002, 0.004, 0.007, 0.015, 0.14])
    members = {"upper_floor_area_m2": floors, "column_area_m2": columns}
    if rng.random() < 0.3:
        members["short_column_area_m2"] = columns * rng.choice([0, 0.2, 0.5, 1])
    return members | {
        key: floors * rng.choice([0, 0.001, 0.004, 0.02]) for key in WALLS if rng.random() < 0.4
    }


def _level2(rng, building_type):
    fitting = [
        name
        for name, item in LEVEL2_ITEMS.items()
        if not item.building_types or building_type in item.building_types
    ]
    return rng.sample(fitting, rng.choice([0, 1, 2, 4, 10]))


def _checklist(rng):
    facts = {}
    if rng.random() < 0.4:
        return facts
    for index, questions in CHECKLIST.items():
        kind = rng.random()
        if kind < 0.6:
            facts[index] = rng.choice([0, 0.2, 0.39, 0.5, 0.67, 0.68, 1])
        else:
            answers = ["na"] if kind > 0.97 else ["low", "medium", "high", "na"]
            asked = questions[:-2] if kind < 0.63 else questions
            facts |= {key: rng.choice(answers) for key in asked}
    return facts
