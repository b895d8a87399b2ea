"""Seeded sections and piers from the whole accepted range, however unlikely."""

import random
from math import exp, log

from codes.bridges.section_inputs import SECTION_FIELDS, build_section
from codes.errors import Refused

LIMITS = {fact.key: (fact.minimum, fact.maximum) for fact in SECTION_FIELDS}
MATERIAL_KEYS = ("bar_mm", "bar_centre_cover_mm", "fc_mpa", "fy_mpa", "tie_mm", "tie_spacing_mm", "fyt_mpa")


def between(pick, low, high):
    """Even on a log scale, with the ends well represented."""
    return pick.choice([low, high]) if pick.random() < 0.15 else exp(pick.uniform(log(low), log(high)))


def sections(seed, count):
    """Pairs of a `section` input and the section built from it."""
    pick = random.Random(seed)
    while count:
        shape, sizes, counts = pick.choice(
            [
                ("circular", ["diameter_mm"], ["bars"]),
                ("rectangular", ["width_mm", "depth_mm"], ["bars_per_width_face", "bars_per_depth_face"]),
            ]
        )
        given = {"shape": shape, "ties": pick.choice(["tied", "spiral"]), "tie_legs": 2}
        given |= {key: between(pick, *LIMITS[key]) for key in (*sizes, *MATERIAL_KEYS)}
        given |= {key: round(between(pick, *LIMITS[key])) for key in counts}
        try:
            section = build_section(given)
        except Refused:
            continue
        count -= 1
        yield given, section


def piers(seed, count):
    pick = random.Random(seed)
    for given, section in sections(seed, count):
        yield {
            "site": {"ss": pick.choice([0.001, 0.3, 5]), "s1": pick.choice([0.001, 0.05, 0.6])},
            "importance": "critical",
            "height_m": between(pick, 0.5, 150),
            "section": given,
            "top_transverse": pick.choice(["free", "fixed"]),
            "stiffness_factor": between(pick, 0.05, 1),
            "dc_kn": min(max(section.cap_kn * between(pick, 1e-4, 2), 10), 500_000),
            "ll_kn": 0,
        }
