"""Generated concrete buildings and their simulated medians, kept in a file because each takes a while."""

import json
import math
import random
from pathlib import Path
from typing import Any

from codes.errors import Refused
from codes.facts import Facts
from codes.fragility.simulate import MODEL_VERSION, simulate_many
from codes.fragility.stripes import widened

GROUNDS: dict[str, list[Facts]] = {
    "rock": [
        {"ss": 0.9, "s1": 0.22, "soil": "B"},
        {"ss": 0.4, "s1": 0.13, "soil": "B"},
        {"ss": 0.75, "s1": 0.2, "soil": "C"},
    ],
    "soft soil": [
        {"ss": 0.88, "s1": 0.22, "soil": "D"},
        {"ss": 0.2, "s1": 0.09, "soil": "D"},
        {"ss": 0.5, "s1": 0.15, "soil": "E"},
    ],
    "basin": [{"basin_zone": zone} for zone in (1, 3, 5, 7, 10)],
}
_STOREYS = ((1, 1), (2, 2), (2, 2), (3, 3), (3, 4), (4, 5), (5, 8), (5, 8), (9, 15), (12, 30))
_CHANCES = {
    "soft_storey": 0.25,
    "short_columns": 0.25,
    "out_of_plane_setback": 0.07,
    "split_level": 0.1,
    "torsion": 0.25,
    "reentrant_corner": 0.15,
    "pounding": 0.15,
    "deterioration": 0.15,
}
_BATCH = 50


def building(seed: int) -> tuple[str, Facts]:
    """The kind of ground, and the facts. Members run from about half to three times the typical ones."""
    dice = random.Random(seed)

    def between(low: float, high: float) -> float:
        return math.exp(dice.uniform(math.log(low), math.log(high)))

    ground = list(GROUNDS)[seed % len(GROUNDS)]
    storeys = dice.randint(*dice.choice(_STOREYS))
    kind = dice.choice(("C1", "C2", "C3", "C3"))
    area = storeys * between(80, 800)
    facts = dice.choice(GROUNDS[ground]) | {
        "building_type": kind,
        "storeys": storeys,
        "height_m": storeys * dice.uniform(2.7, 4.4),
        "year_built": dice.choice((1970, 1990, 2010)),
        "seismic_design": dice.choice(("pre_code", "pre_code", "code", "post_benchmark")),
        "upper_floor_area_m2": area,
        "column_area_m2": area * min(max(0.009 / storeys, 0.002), 0.006) * between(0.55, 3),
        **{key: dice.random() < chance for key, chance in _CHANCES.items()},
    }
    if facts["short_columns"] and dice.random() < 0.5:
        facts["short_column_area_m2"] = facts["column_area_m2"] * dice.uniform(0.05, 0.7)
    for way in "xy":
        if kind == "C3" or dice.random() < 0.2:
            facts[f"infill_solid_{way}_m2"] = area / storeys * between(0.002, 0.04)
            facts[f"infill_open_{way}_m2"] = area / storeys * dice.choice((0, between(0.002, 0.02)))
        if kind == "C2" or dice.random() < 0.1:
            opening = dice.choice(("solid", "solid", "open"))
            facts[f"rc_wall_{opening}_{way}_m2"] = area * between(0.0002, 0.005)
    return ground, facts


def simulated(seeds: range, cache: Path) -> dict[int, list[float | None]]:
    """Each building's four medians, in multiples of the design earthquake; None where there is no fit."""
    lines = map(json.loads, cache.read_text().splitlines()) if cache.exists() else ()
    known = {line["seed"]: line["medians"] for line in lines if line["version"] == MODEL_VERSION}
    waiting = [seed for seed in seeds if seed not in known]
    for start in range(0, len(waiting), _BATCH):
        batch = waiting[start : start + _BATCH]
        results = simulate_many([building(seed)[1] for seed in batch])
        with cache.open("a") as file:
            for seed, result in zip(batch, results, strict=True):
                known[seed] = _medians(result)
                print(json.dumps({"seed": seed, "version": MODEL_VERSION, "medians": known[seed]}), file=file)
    return {seed: known[seed] for seed in seeds}


def _medians(result: dict[str, Any] | Refused) -> list[float | None]:
    if isinstance(result, Refused):  # it buckles under its own weight
        return [None] * 4
    fits = [widened(curve, result["stripes"]) for curve in result["curves"]]
    return [fit["median"] if fit else None for fit in fits]
