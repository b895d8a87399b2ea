"""Invented buildings across Chiang Rai. Only the seven in chiang-rai.csv follow a source: Panyaroj (2023)."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from codes.facts import FACTS, Facts, display_value, parse_cell
from codes.thailand.outlines import district_at, district_centre
from codes.thailand.places import districts_of
from screening.core.language import current_language

SAMPLES = Path(__file__).with_name("chiang-rai.csv")
PROVINCE, CAPITAL = "57", "5701"
SITES_IN_A_DISTRICT, SITES_IN_THE_CAPITAL = 9, 40
MOST_BUILDINGS = 1_000
# Each use's weight, storeys, floor area of one storey in m², and m² a person.
USES = {
    "school": (10, (1, 2, 2, 3, 4), 350, 3),
    "nursery": (2, (1,), 180, 4),
    "hospital": (2, (1, 2, 3, 5), 600, 12),
    "government": (4, (1, 2, 2, 3), 300, 12),
    "emergency": (1, (1, 2), 250, 20),
    "assembly": (2, (1,), 500, 3),
    "market": (1, (1, 2), 900, 6),
    "apartment": (2, (3, 4, 5), 320, 14),
}
# The share of buildings that have each.
DEFECTS = {
    "soft_storey": 0.14,
    "short_columns": 0.12,
    "torsion": 0.1,
    "pounding": 0.04,
    "deterioration": 0.06,
    "falling_hazards": 0.35,
}


def sample_buildings() -> Iterator[Facts]:
    """Always the same ones, named in the active language."""
    with SAMPLES.open(encoding="utf-8-sig", newline="") as text:
        for row in csv.DictReader(text):
            yield {key: parse_cell(key, cell) for key, cell in row.items() if cell and key in FACTS}
    draw, site = random.Random(2557), 0
    for district in districts_of(PROVINCE):
        for _site in range(SITES_IN_THE_CAPITAL if district.code == CAPITAL else SITES_IN_A_DISTRICT):
            site += 1
            yield from _site_buildings(draw, site, district.code)


def sample_position(draw: random.Random, district: str) -> tuple[float, float]:
    """Mostly near the district's middle, and well inside it."""
    centre = district_centre(district)
    while True:
        latitude, longitude = (round(draw.gauss(each, 0.05), 5) for each in centre)
        if district_at(latitude, longitude) == district == district_at(latitude + 0.002, longitude + 0.002):
            return latitude, longitude


def _site_buildings(draw: random.Random, site: int, district: str) -> Iterator[Facts]:
    [use] = draw.choices(list(USES), [each[0] for each in USES.values()])
    latitude, longitude = sample_position(draw, district)
    name = _("Sample: %(use)s %(number)s") % {
        "use": display_value("use", use, current_language()),
        "number": site,
    }
    blocks = draw.randint(1, 4) if use in ("school", "hospital") else 1
    for block in range(1, blocks + 1):
        facts: dict[str, Any] = {
            "reference": f"SAMPLE-{site:03}-{block}",
            "name": name,
            "district": district,
            "latitude": round(latitude + 0.0004 * (block // 2), 5),
            "longitude": round(longitude + 0.0005 * (block % 2), 5),
            "use": use,
        }
        if blocks > 1:
            facts |= {
                "campus": name,
                "name": _("Sample block %(block)s") % {"block": block},
            }
        yield facts | _structure(draw, use)


def _structure(draw: random.Random, use: str) -> Facts:
    _weight, heights, typical_m2, m2_per_person = USES[use]
    storeys, year = draw.choice(heights), draw.randint(1972, 2023)
    storey_m2 = round(typical_m2 * draw.uniform(0.6, 1.5))
    kinds = ("C3",) * 5 + (("W1", "W1", "S3", "S3", "URM") if storeys == 1 else ("C1", "C2"))
    is_modern = year > 2009
    facts = {
        "storeys": storeys,
        "floor_area_m2": storeys * storey_m2,
        "occupants": max(5, round(storeys * storey_m2 / m2_per_person, -1)),
        "year_built": year,
        "building_type": draw.choice(kinds),
        "soil": draw.choice("CCDDD"),
        **dict.fromkeys(("liquefaction", "landslide", "fault_rupture"), False),
        **{key: draw.random() < share * (0.4 if is_modern else 1) for key, share in DEFECTS.items()},
    }
    facts["soft_storey"] = facts["soft_storey"] and storeys > 1
    return facts | ({"seismic_design": "post_benchmark"} if is_modern else {})
