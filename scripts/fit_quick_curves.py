"""Fit the storey model's quick reading to its simulation, and try it on buildings that took no part.

    python -m scripts.fit_quick_curves CACHE.jsonl [--write]

Simulations are kept in CACHE.jsonl; they take about four minutes of one core. No observed damage is used.
"""

import argparse
import json
import math
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from codes.facts import Facts
from codes.facts.findings import findings_of
from codes.risk.frames import frame_of
from codes.risk.hazard import Spectrum, own_spectrum
from codes.risk.storey_reading import (
    COEFFICIENTS,
    COEFFICIENTS_FILE,
    Coefficients,
    Ground,
    grounds_of,
    read_state,
)
from codes.thailand.hazard import site_for
from scripts.generated_concrete import GROUNDS, building, simulated

FITTED, HELD_OUT = range(700), range(10_000, 10_500)
# Each coefficient's start and bounds. The bounds keep a weaker or more brittle storey from reading as safer.
RANGES = {
    "scale": (1, 0.2, 5),
    "strength_power": (1.05, 1, 1.2),
    "height_power": (0.05, -0.3, 0.5),
    "infill_strength": (0.8, 0.05, 2),
    "wall_strength": (1, 0.2, 3),
    "infill_stiffness": (300, 20, 1500),
    "wall_stiffness": (400, 20, 1500),
    "short_strength": (1, 0.5, 1.4),
    "short_stiffness": (1.5, 0.7, 3),
    "gathering": (0.5, 0, 1.5),
    "weak_gathering": (0.5, 0, 4),
    "soft_gathering": (0.3, 0, 3),
    "soft_loss": (0.1, -0.5, 0.6),
    "stiff_ductility": (0.2, 0, 1),
    "transition_s": (0.3, 0.02, 2),
    "flexible_ductility": (0.9, 0.3, 1),
    "p_delta": (0.01, 0, 0.1),
    "corner_s": (0.4, 0.05, 3),
    "fall": (0.8, 0.2, 1.3),
    "both_ways": (10, 4, 30),
    "period_scale": (0.9, 0.7, 2.5),
    "period_added_s": (0.1, 0, 0.5),
    "period_infill": (200, 0, 1500),
    "period_stiffness": (10, 0, 200),
}
# A pull toward the starts, which settles the coefficients that the simulations hardly bear on.
PULL = 0.3

Ways = list[list[Ground]]


class Case(NamedTuple):
    ground: str
    ways: Ways
    spectrum: Spectrum
    medians: list[float | None]


def spectrum_at(facts: Facts) -> Spectrum:
    site = site_for(facts)
    assert site is not None
    return own_spectrum(site)


def ways_of(facts: Facts) -> Ways:
    frame = frame_of(facts, facts["storeys"], facts["seismic_design"], {})
    return grounds_of(frame, findings_of(facts).settled(worst=False))


def cases_of(seeds: range, cache: Path) -> list[Case]:
    cases = []
    for seed, medians in simulated(seeds, cache).items():
        ground, facts = building(seed)
        cases.append(Case(ground, ways_of(facts), spectrum_at(facts), medians))
    return cases


def misses(cases: list[Case], state: int, fit: Coefficients) -> list[float]:
    """ln(quick median / simulated median), where the simulation has one."""
    found = []
    for case in cases:
        if multiple := case.medians[state]:
            period, median = read_state(case.ways, state, fit)
            found.append(math.log(median / case.spectrum(period) / multiple))
    return found


def fit_state(cases: list[Case], state: int) -> Coefficients:
    start, low, high = np.array([RANGES[each.name] for each in fields(Coefficients)], dtype=float).T

    def residuals(values: np.ndarray) -> list[float]:
        return [
            *misses(cases, state, Coefficients(*values.tolist())),
            *(PULL * (values - start) / (high - low)),
        ]

    best = least_squares(residuals, start, bounds=(low, high), x_scale=high - low, ftol=1e-3).x
    return Coefficients(*(float(f"{value:.4g}") for value in best))


def rms(values: list[float]) -> float:
    return math.sqrt(sum(value * value for value in values) / len(values))


def print_misses(cases: list[Case], fits: list[Coefficients]) -> None:
    print("| Held out | Buildings | DS1 | DS2 | DS3 | DS4 |\n|---|---|---|---|---|---|")
    for ground in (*GROUNDS, "all"):
        chosen = [case for case in cases if ground in (case.ground, "all")]
        figures = [f"{rms(misses(chosen, state, fit)):.3f}" for state, fit in enumerate(fits)]
        print("|", " | ".join([ground, str(len(chosen)), *figures]), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path)
    parser.add_argument("--write", action="store_true", help="replace the product's coefficients")
    options = parser.parse_args()
    cases = cases_of(FITTED, options.cache)
    fits = [fit_state(cases, state) for state in range(4)]
    if options.write:
        text = json.dumps([asdict(fit) for fit in fits], indent=1)
        COEFFICIENTS_FILE.write_text(text + "\n", encoding="utf-8")
    else:
        same = np.allclose([*map(astuple, fits)], [*map(astuple, COEFFICIENTS)], rtol=0.01, atol=1e-3)
        print("These are the product's coefficients, within 1%:", same)
    print_misses(cases_of(HELD_OUT, options.cache), fits)


if __name__ == "__main__":
    main()
