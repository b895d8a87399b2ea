"""Bridges for tests."""

from codes.bridges.calculators import example_pier
from screening.bridges import jobs
from screening.bridges.saving import save_bridge
from tests.workers import run_here

WEAK = {
    "name": "P1",
    **{key: value for key, value in example_pier().items() if key not in ("site", "importance")},
}
STRONG = {
    **WEAK,
    "name": "P2",
    "section": {**WEAK["section"], "diameter_mm": 2200, "bars": 70, "bar_mm": 32}
    | {"tie_mm": 20, "tie_spacing_mm": 75, "fyt_mpa": 400},
}
BRIDGE = {
    "reference": "B-1",
    "name": "Kok crossing",
    "route": "1",
    "district": "5701",
    "soil": "D",
    "latitude": 19.92,
    "longitude": 99.83,
    "year_built": 1990,
    "span_lengths_m": [20, 20],
    "importance": "essential",
}


def make_bridge(organisation, piers=(WEAK,), **changes):
    return save_bridge(organisation, {**BRIDGE, "piers": list(piers), **changes})


def assess_all(user, query=""):
    return run_here(jobs.start(user, query=query))


def typed(pier=WEAK, **changes):
    """What the form of a new bridge posts."""
    flat = {"substructure": "single_column", **pier, **pier["section"]}
    del flat["section"]
    values = BRIDGE | {f"pier-{key}": value for key, value in flat.items()}
    values = {
        key: ", ".join(map(str, value)) if isinstance(value, list) else value for key, value in values.items()
    }
    return (
        values | {"province": "57"} | {key.replace("pier_", "pier-"): value for key, value in changes.items()}
    )
