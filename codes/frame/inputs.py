"""How an engineer describes a frame. `codes.frame.examples` has whole ones.

Lines are numbered from 1 at the origin. A column stands where an x line (counted along x) meets a y line.
A beam or panel that runs along x lies on a y line and in a bay counted along x, and the other way about.
A row that leaves out a storey, line or bay covers them all, and a later row overrides an earlier one.
"""

from collections.abc import Mapping
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact, read_facts, read_inputs
from codes.frame.checks import MOST_SPANS, MOST_STOREYS, faults
from codes.frame.model.layout import WAYS, Frame
from codes.ground.declare import UNITS, choices
from codes.wording import phrase

SITE_KEYS = ("province", "district", "soil", "ss", "s1", "basin_zone")

_ALL = "Leave empty for all."
_STUDY = "The default is the study's (Panyaroj 2023)."
_ROWS = "A later row overrides an earlier one."
_CORNERS = "Count the corner bars too."
_SPANS = "Between column centres, in order."


def _fact(
    key: str,
    kind: str,
    limits: tuple[float, float] | tuple[None, None],
    label: str,
    hint: str | None = None,
    **details: Any,
) -> Fact:
    """The unit is the end of the key."""
    name, unit = f"frame.input.{key}", UNITS.get(key.rpartition("_")[2])
    help_text = phrase(f"{name}.help", hint) if hint else None
    return Fact(key, kind, "frame", phrase(name, label), help_text, unit, *limits, **details)


def _needed(
    key: str, kind: str, limits: tuple[float, float], label: str, hint: str | None = None, **details: Any
) -> Fact:
    return _fact(key, kind, limits, label, hint, required=True, **details)


def _direction(required: bool) -> Fact:
    ways = choices("frame.way", x="Along x", y="Along y")
    return _fact("direction", "choice", (None, None), "Direction", choices=ways, required=required)


_STOREYS = (
    _fact("from_storey", "integer", (1, MOST_STOREYS), "From storey", _ALL),
    _fact("to_storey", "integer", (1, MOST_STOREYS), "To storey", _ALL),
)
_PLACE = (
    _fact("line", "integer", (1, MOST_SPANS + 1), "Line", _ALL),
    _fact("bay", "integer", (1, MOST_SPANS), "Bay", _ALL),
    *_STOREYS,
)
_STEEL = (
    _needed("bar_mm", "number", (6, 40), "Main bar diameter"),
    _fact("tie_mm", "number", (4, 20), "Tie diameter", default=6),
    _fact("cover_mm", "number", (10, 75), "Cover to the ties", default=25),
)
_COLUMN = (
    *(
        _fact(
            f"{w}_line",
            "integer",
            (1, MOST_SPANS + 1),
            f"Line counted along {w}",
            _ALL,
        )
        for w in WAYS
    ),
    *_STOREYS,
    *(_needed(f"size_{w}_mm", "number", (120, 1500), f"Size along {w}") for w in WAYS),
    *(
        _needed(
            f"bars_{w}",
            "integer",
            (2, 12),
            f"Bars in a face along {w}",
            _CORNERS,
        )
        for w in WAYS
    ),
    *_STEEL,
    _needed("tie_spacing_mm", "number", (25, 600), "Tie spacing"),
    _fact("tie_legs", "integer", (2, 8), "Tie legs each way", default=2),
)
_BEAM = (
    _direction(required=False),
    *_PLACE,
    _needed("width_mm", "number", (120, 1500), "Width"),
    _needed("depth_mm", "number", (150, 1500), "Depth, with the slab"),
    _needed("top_bars", "integer", (2, 20), "Top bars at the supports"),
    _needed("bottom_bars", "integer", (2, 20), "Bottom bars at the supports"),
    *_STEEL,
)
_PANEL = (
    _direction(required=True),
    *_PLACE,
    _needed(
        "thickness_mm",
        "number",
        (0, 500),
        "Thickness",
        "0 removes a panel.",
    ),
    _fact(
        "height_m",
        "number",
        (0.3, 8),
        "Height of the wall",
        "Leave empty if it reaches the beam. A lower wall makes short columns.",
    ),
    _fact("opening_width_m", "number", (0, 15), "Total width of openings"),
    _fact("opening_height_m", "number", (0, 8), "Height of openings"),
)

FRAME_INPUTS: tuple[Fact, ...] = (
    *(FACTS[key] for key in SITE_KEYS),
    *(
        _needed(
            f"spans_{w}_m",
            "numbers",
            (1, 15),
            f"Spans along {w}",
            _SPANS,
            most_items=MOST_SPANS,
        )
        for w in WAYS
    ),
    _needed(
        "storey_heights_m",
        "numbers",
        (2, 8),
        "Storey heights",
        "Floor to floor, from the ground up.",
        most_items=MOST_STOREYS,
    ),
    _fact(
        "floor_kpa",
        "number",
        (1, 30),
        "Weight of a floor",
        "With its beams, columns, walls and likely live load. The default is our own decision.",
        default=11,
    ),
    _fact(
        "roof_kpa",
        "number",
        (0.5, 30),
        "Weight of the roof",
        "Leave empty if it is as heavy as a floor.",
    ),
    _fact("concrete_mpa", "number", (8, 80), "Concrete strength", _STUDY, default=24),
    _fact(
        "bar_mpa",
        "number",
        (200, 700),
        "Main bars' yield strength",
        _STUDY,
        default=300,
    ),
    _fact("tie_mpa", "number", (200, 700), "Ties' yield strength", _STUDY, default=240),
    _fact("masonry_mpa", "number", (0.5, 25), "Masonry strength", _STUDY, default=6),
    _fact("columns", "objects", (1, 100), "Columns", _ROWS, fields=_COLUMN, required=True),
    _fact("beams", "objects", (1, 100), "Beams", _ROWS, fields=_BEAM, required=True),
    _fact("panels", "objects", (0, 300), "Infill panels", _ROWS, fields=_PANEL),
)


def read_frame(raw: Mapping[str, Any]) -> Frame:
    """A clean frame: plain JSON with its defaults filled in, which reads again unchanged.

    Raises `Refused` by path, such as `panels.2.bay`. Only the stripes need a site.
    """
    frame = read_inputs(raw, FRAME_INPUTS)
    errors = faults(frame)
    try:
        read_facts({key: frame[key] for key in SITE_KEYS if key in frame})
    except Refused as refused:
        errors |= refused.errors
    if errors:
        raise Refused(errors)
    return frame
