"""Invented bridges across the study's regions and design periods. None is a real structure."""

from itertools import cycle
from typing import Any

from django.utils.translation import gettext as _

from screening.accounts.models import Organisation
from screening.bridges.models import Bridge
from screening.bridges.saving import Stated, read_bridge, store_bridges

_OLD = {"fc_mpa": 24, "fy_mpa": 300, "tie_mm": 9, "tie_spacing_mm": 300, "fyt_mpa": 240}
_MIDDLE = {"fc_mpa": 28, "fy_mpa": 400, "tie_mm": 12, "tie_spacing_mm": 200, "fyt_mpa": 240}
_NEW = {"fc_mpa": 35, "fy_mpa": 400, "tie_mm": 16, "tie_spacing_mm": 100, "tie_legs": 4, "fyt_mpa": 400}


def _round(diameter: int, bars: int, bar: int) -> dict[str, Any]:
    return {"shape": "circular", "diameter_mm": diameter, "bars": bars, "bar_mm": bar}


def _box(width: int, depth: int, across: int, along: int, bar: int) -> dict[str, Any]:
    faces = {"bars_per_width_face": across, "bars_per_depth_face": along}
    return {"shape": "rectangular", "width_mm": width, "depth_mm": depth, **faces, "bar_mm": bar}


# District, position, year, importance, span, kind of pier, columns, section, and each pier's height.
_SAMPLES = (
    ("5701", 19.93, 99.86, 1985, "essential", 20, "single_column", 1, _round(1300, 24, 25), (6, 8)),
    ("5705", 19.56, 99.75, 1992, "other", 10, "pile_bent", 6, _box(400, 400, 3, 3, 20), (3, 4, 3)),
    ("5001", 18.77, 99.01, 2006, "essential", 25, "multi_column_bent", 2, _round(1200, 24, 28), (6, 7)),
    ("7101", 14.05, 99.50, 2011, "critical", 30, "wall_pier", 1, _box(5000, 1000, 34, 6, 25), (8, 9)),
    ("5201", 18.30, 99.47, 2020, "essential", 25, "single_column", 1, _round(1800, 52, 32), (7, 8)),
    ("1030", 13.83, 100.56, 1990, "essential", 25, "single_column", 1, _box(1600, 1200, 10, 7, 28), (7, 9)),
    ("1101", 13.61, 100.62, 2004, "essential", 30, "single_column", 1, _round(1800, 40, 32), (9, 11)),
    ("1201", 13.87, 100.49, 2019, "critical", 30, "multi_column_bent", 2, _round(1500, 36, 32), (8, 8)),
    ("3001", 14.99, 102.12, 1980, "other", 10, "pile_bent", 6, _box(400, 400, 3, 3, 20), (3, 3.5)),
    ("8401", 9.12, 99.30, 1996, "essential", 20, "wall_pier", 1, _box(4000, 700, 22, 4, 20), (6, 7)),
    ("4001", 16.46, 102.85, 2009, "other", 20, "multi_column_bent", 3, _round(800, 14, 25), (5, 6)),
    ("9011", 7.02, 100.44, 2021, "essential", 25, "single_column", 1, _round(1500, 32, 28), (7, 8)),
)


def sample_bridges() -> list[Stated]:
    """Named in the active language."""
    return [_bridge(number, row) for number, row in enumerate(_SAMPLES, 1)]


def bridges_at(sites: list[tuple[str, float, float]]) -> list[Stated]:
    """The same piers under a local road's short spans, each at a district, a latitude and a longitude."""
    return [
        _bridge(number, (*site, design[3], "other", 10, *design[6:]))
        for number, (site, design) in enumerate(zip(sites, cycle(_SAMPLES)), 101)
    ]


def _bridge(number: int, row: tuple[Any, ...]) -> Stated:
    district, latitude, longitude, year, importance, span, kind, columns, outline, heights = row
    materials = _OLD if year <= 1998 else _MIDDLE if year <= 2016 else _NEW
    pier = {
        "substructure": kind,
        "columns": columns,
        "section": {**outline, **materials, "bar_centre_cover_mm": 70},
        "top_transverse": "fixed" if columns > 1 else "free",
        "dc_kn": 150 * span,
        "dw_kn": 15 * span,
        "spans_m": [span, span],
        "lanes": 2,
    }
    return {
        "reference": f"SAMPLE-{number:02}",
        "name": _("Invented bridge %(number)s") % {"number": number},
        "district": district,
        "latitude": latitude,
        "longitude": longitude,
        "year_built": year,
        "importance": importance,
        "span_lengths_m": [span] * (len(heights) + 1),
        "invented": True,
        "piers": [{**pier, "name": f"P{at}", "height_m": height} for at, height in enumerate(heights, 1)],
    }


def add_samples(organisation: Organisation, bridges: list[Stated] | None = None) -> None:
    """A reference in use is left alone."""
    samples = {each["reference"]: each for each in bridges or sample_bridges()}
    taken = Bridge.objects.filter(organisation=organisation, reference__in=samples)
    for reference in taken.values_list("reference", flat=True):
        del samples[reference]
    store_bridges(organisation, map(read_bridge, samples.values()))
