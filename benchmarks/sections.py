"""Biaxial section capacity beside concreteproperties, and 10,000 piers on one core.

Times are CPU times after compiling. The peer is handed our neutral axis's angle and finds only its depth,
while we search for both, so the ratio flatters the peer. Building its geometry is not counted either.
"""

import random
from math import dist, hypot
from time import process_time
from typing import Any

from benchmarks.sections_peer import peer_moments, peer_section
from codes.bridges.section_inputs import SECTION, build_section
from codes.calculators import run as calculate
from codes.facts import read_inputs
from codes.thailand.places import DISTRICTS

PIERS = 10_000
REPEATS = 500
MATERIALS = {"bar_mm": 25, "bar_centre_cover_mm": 75, "fy_mpa": 400}
SECTIONS = (
    {"shape": "circular", "diameter_mm": 1200, "bars": 16, "fc_mpa": 28},
    {"shape": "circular", "diameter_mm": 1500, "bars": 25, "fc_mpa": 40},
    {"shape": "rectangular", "width_mm": 900, "depth_mm": 900, "fc_mpa": 24}
    | {"bars_per_width_face": 5, "bars_per_depth_face": 5},
    {"shape": "rectangular", "width_mm": 2000, "depth_mm": 900, "fc_mpa": 35}
    | {"bars_per_width_face": 9, "bars_per_depth_face": 5},
)
# The axial load as a share of P0, and the moment's direction.
POINTS = ((-0.03, 15), (0, 0), (0.1, 30), (0.3, 90), (0.5, 60), (0.75, 45))


def compare_points() -> tuple[float, float]:
    """The largest difference between the moment vectors, and how many times faster we are."""
    ours = theirs = worst = 0.0
    for given in SECTIONS:
        section = build_section(read_inputs({"section": MATERIALS | given}, (SECTION,))["section"])
        peer = peer_section(section)
        for share, direction in POINTS:
            axial = share * section.p0_kn
            point = section.capacity(axial, direction)
            start = process_time()
            for _ in range(REPEATS):
                section.capacity(axial, direction)
            middle = process_time()
            expected = peer_moments(peer, axial, point.axis_angle_deg)
            ours, theirs = ours + (middle - start) / REPEATS, theirs + process_time() - middle
            found = point.longitudinal_knm, point.transverse_knm
            worst = max(worst, dist(found, expected) / hypot(*expected))
    count = len(SECTIONS) * len(POINTS)
    print(
        f"{count} points: {ours / count * 1e6:.1f} µs each; concreteproperties {theirs / count * 1e3:.0f} ms"
    )
    return worst, theirs / ours


def invented_piers(count: int) -> list[dict[str, Any]]:
    pick = random.Random(2016)
    districts = sorted(DISTRICTS)
    return [
        {
            "site": {"district": pick.choice(districts), "soil": pick.choice("BCDE")},
            "importance": pick.choice(["critical", "essential", "other"]),
            "height_m": pick.uniform(4, 14),
            "section": MATERIALS
            | pick.choice(SECTIONS)
            | {"fc_mpa": pick.uniform(21, 40), "bar_mm": pick.choice([20, 25, 28, 32])}
            | {"tie_mm": 12, "tie_spacing_mm": pick.choice([100, 200, 300]), "fyt_mpa": 240},
            "dc_kn": pick.uniform(1000, 5000),
            "dw_kn": pick.uniform(100, 500),
            "spans_m": [pick.choice([10, 20, 30]), pick.choice([10, 20, 30])],
            "lanes": pick.randint(1, 4),
        }
        for _ in range(count)
    ]


def time_piers() -> float:
    """From raw input to the result with its steps in words."""
    piers = invented_piers(PIERS)
    start = process_time()
    solved = sum(calculate("pier-dcr", pier).get("dcr_flexure") is not None for pier in piers)
    seconds = process_time() - start
    if solved < PIERS:
        raise RuntimeError(f"Only {solved:,} of {PIERS:,} piers reached the flexure check")
    return seconds


def run() -> str:
    difference, speedup = compare_points()
    return (
        f"Within {difference:.2%} of concreteproperties (target 0.5%) and {speedup:,.0f} times faster "
        f"(target 1,000); {PIERS:,} piers in {time_piers():.1f} s on one core (target 30 s)"
    )
