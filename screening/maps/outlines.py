"""Province outlines from Natural Earth (public domain), made by scripts/province_outlines.py.

They are coarse: fit to draw with, never to decide which province a building is in.
"""

import json
from functools import cache
from pathlib import Path

OUTLINES = Path(__file__).parent / "static" / "maps" / "provinces.json"

Ring = list[tuple[float, float]]


@cache
def province_outlines() -> dict[str, list[Ring]]:
    """Each province's closed rings of (longitude, latitude), islands included, by its code."""
    outlines = {}
    for feature in json.loads(OUTLINES.read_bytes())["features"]:
        geometry = feature["geometry"]
        polygons = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
        outlines[feature["properties"]["code"]] = [
            [(longitude, latitude) for longitude, latitude in ring] for rings in polygons for ring in rings
        ]
    return outlines
