"""A building's province and position, in the units of a small SVG map."""

import math
from typing import Any

from codes.facts import Facts
from screening.maps.outlines import province_outlines

WIDTH, HEIGHT, MARGIN = 240, 180, 14
KM_PER_DEGREE = 111.2
SCALE_BARS_KM = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)


def location_map(facts: Facts) -> dict[str, Any] | None:
    """None without a province. The frame grows to hold a position that lies outside the outline."""
    rings = province_outlines().get(facts.get("province", ""))
    if not rings:
        return None
    position = (facts["longitude"], facts["latitude"]) if "latitude" in facts else None
    longitudes, latitudes = zip(*(corner for ring in rings for corner in ring), strict=True)
    if position:
        longitudes, latitudes = (*longitudes, position[0]), (*latitudes, position[1])
    west, east, south, north = min(longitudes), max(longitudes), min(latitudes), max(latitudes)
    squeeze = math.cos(math.radians((south + north) / 2))
    scale = min((WIDTH - 2 * MARGIN) / ((east - west) * squeeze), (HEIGHT - 2 * MARGIN) / (north - south))

    def project(longitude: float, latitude: float) -> str:
        x = WIDTH / 2 + (longitude - (west + east) / 2) * squeeze * scale
        y = HEIGHT / 2 - (latitude - (south + north) / 2) * scale
        return f"{x:.1f} {y:.1f}"

    per_km = scale / KM_PER_DEGREE
    bar_km = max(km for km in SCALE_BARS_KM if km == SCALE_BARS_KM[0] or km * per_km <= WIDTH / 4)
    return {
        "outline": "".join("M" + "L".join(project(*corner) for corner in ring) + "Z" for ring in rings),
        "point": project(*position) if position else None,
        "bar_km": bar_km,
        "bar_length": f"{bar_km * per_km:.1f}",
    }
