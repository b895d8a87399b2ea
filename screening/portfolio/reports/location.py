"""A building's province and position on a small SVG map."""

from itertools import chain
from typing import Any

from codes.facts import Facts
from screening.buildings.map_frame import Frame
from screening.buildings.outlines import province_outlines

WIDTH, HEIGHT, MARGIN = 240, 180, 14


def location_map(facts: Facts) -> dict[str, Any] | None:
    """None without a province. The frame grows to hold a position that lies outside the outline."""
    rings = province_outlines().get(facts.get("province", ""))
    if not rings:
        return None
    positions = [(facts["longitude"], facts["latitude"])] if "latitude" in facts else []
    frame = Frame(chain(*rings, positions), WIDTH, HEIGHT, MARGIN)
    point = frame.point(*positions[0]) if positions else None
    return {"outline": frame.path(rings), "point": point, **frame.scale_bar()}
