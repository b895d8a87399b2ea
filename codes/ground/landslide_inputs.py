"""The inputs of the landslide check. Labels name their member, since advice quotes them alone."""

from dataclasses import replace
from typing import Any

from codes.facts import Fact
from codes.ground.declare import declare, number

_SIZE, _BAR, _SPACING, _STEEL, _RATIO = (1, 10_000), (0, 100), (1, 10_000), (0, 1_000_000), (0, 20)
_CONCRETE = "Of the concrete, without finishes."
_DIAMETER = "The bar's diameter."
_CENTRES = "Centre to centre."
_PER_METRE = "The area of all the bars in one metre."
_TENSION = "Bars on the tension face only, over the section's area."


def _double_layer(group: str, label: str) -> Fact:
    return declare(group, "double_layer", "boolean", label, "Bars near both faces.")


_WALL = (
    number("wall", "thickness_mm", "mm", _SIZE, "Wall thickness", _CONCRETE),
    _double_layer("wall", "Two layers of steel in the wall"),
    number(
        "wall",
        "height_m",
        "m",
        (0, 100),
        "Wall height",
        "Of the part reinforced against debris.",
    ),
    number(
        "wall",
        "opening_cm2",
        "cm2",
        (0, 10_000_000),
        "Largest opening in the wall",
        "0 if there is none. Only a small vent is allowed.",
    ),
    number(
        "wall",
        "opening_bar_mm",
        "mm",
        _BAR,
        "Bars around the opening",
        "Their diameter; 0 if there are none.",
    ),
    number("wall", "vertical_mm2_m", "mm2_m", _STEEL, "Wall's vertical steel", _PER_METRE),
    number("wall", "horizontal_bar_mm", "mm", _BAR, "Wall's horizontal bars", _DIAMETER),
    number(
        "wall",
        "horizontal_spacing_mm",
        "mm",
        _SPACING,
        "Spacing of the wall's horizontal bars",
        _CENTRES,
    ),
)
_BUTTRESS = (
    number("buttress", "spacing_m", "m", (0.1, 100), "Buttress spacing", _CENTRES),
    number("buttress", "thickness_mm", "mm", _SIZE, "Buttress thickness", _CONCRETE),
    _double_layer("buttress", "Two layers of steel in the buttress"),
    number(
        "buttress",
        "projection_m",
        "m",
        (0.01, 50),
        "Buttress projection D",
        "How far it stands out behind the wall.",
    ),
    number(
        "buttress",
        "vertical_mm2_m",
        "mm2_m",
        _STEEL,
        "Buttress's vertical steel",
        _PER_METRE,
    ),
    number(
        "buttress",
        "horizontal_bar_mm",
        "mm",
        _BAR,
        "Buttress's horizontal bars",
        _DIAMETER,
    ),
    number(
        "buttress",
        "horizontal_spacing_mm",
        "mm",
        _SPACING,
        "Spacing of the buttress's horizontal bars",
        _CENTRES,
    ),
)
_FOOTING = (
    number(
        "footing",
        "stem_mm",
        "mm",
        _SIZE,
        "Footing stem thickness",
        "The upright part under the wall.",
    ),
    number("footing", "slab_mm", "mm", _SIZE, "Footing slab thickness", _CONCRETE),
    number("footing", "steel_mm2_m", "mm2_m", _STEEL, "Footing's main steel", _PER_METRE),
    number("footing", "cross_bar_mm", "mm", _BAR, "Footing's cross bars", _DIAMETER),
    number(
        "footing",
        "cross_spacing_mm",
        "mm",
        _SPACING,
        "Spacing of the footing's cross bars",
        _CENTRES,
    ),
)
_FRAME = (
    number(
        "frame",
        "storey_height_m",
        "m",
        (0.1, 50),
        "Storey height",
        "Floor to floor.",
    ),
    number("frame", "column_mm", "mm", _SIZE, "Column size", "The shorter side."),
    replace(
        number(
            "frame",
            "column_bars",
            None,
            (0, 200),
            "Bars in a column",
            "Count the main bars.",
        ),
        kind="integer",
    ),
    number(
        "frame",
        "column_steel_pct",
        "pct",
        _RATIO,
        "Column's tension steel",
        _TENSION,
    ),
    number("frame", "tie_mm", "mm", _BAR, "Column ties", _DIAMETER),
    number("frame", "tie_spacing_mm", "mm", _SPACING, "Tie spacing", _CENTRES),
    number("frame", "beam_depth_mm", "mm", _SIZE, "Beam depth", _CONCRETE),
    number(
        "frame",
        "stirrup_pct",
        "pct",
        _RATIO,
        "Beam's stirrup ratio",
        "The area of one stirrup's legs, over beam width × spacing.",
    ),
    number(
        "frame",
        "beam_steel_pct",
        "pct",
        _RATIO,
        "Beam's tension steel",
        _TENSION,
    ),
    number(
        "frame",
        "foundation_depth_mm",
        "mm",
        (0, 100_000),
        "Foundation depth",
        "From the ground to its underside.",
    ),
    number("frame", "slab_mm", "mm", _SIZE, "Foundation slab thickness", _CONCRETE),
    number(
        "frame",
        "upstand_mm",
        "mm",
        (0, 10_000),
        "Upstand height",
        "The foundation's upright part.",
    ),
    number(
        "frame",
        "upstand_steel_pct",
        "pct",
        _RATIO,
        "Upstand's tension steel",
        _TENSION,
    ),
)

LANDSLIDE_INPUTS = (
    number(
        "landslide",
        "force_kpa",
        "kpa",
        (0.01, 10_000),
        "Debris force w",
        "From the zone's designation or a slope study.",
        required=True,
    ),
    number(
        "landslide",
        "debris_height_m",
        "m",
        (0.01, 100),
        "Debris height h",
        "At the building. The method covers up to 2.0 m.",
        required=True,
    ),
    number(
        "landslide",
        "fc_mpa",
        "mpa",
        (1, 200),
        "Concrete strength f'c",
        "The lowest of all the members.",
    ),
    number(
        "landslide",
        "wall_divisor",
        None,
        (0.001, 10),
        "Wall steel divisor",
        (
            "For debris over 1.0 m and up to 2.0 m. It is missing from our copy: read it in Table 19 of the "
            "original."
        ),
    ),
    declare(
        "landslide",
        "wall",
        "object",
        "Wall",
        "The reinforced concrete wall that faces the slope.",
        fields=_WALL,
    ),
    declare(
        "landslide",
        "buttress",
        "object",
        "Buttress",
        "Give a buttress with its footing, or a frame.",
        fields=_BUTTRESS,
    ),
    declare(
        "landslide",
        "footing",
        "object",
        "Footing",
        "Under the wall and its buttresses.",
        fields=_FOOTING,
    ),
    declare(
        "landslide",
        "frame",
        "object",
        "Frame",
        "For a wall held by columns and beams instead of buttresses.",
        fields=_FRAME,
    ),
)


def example_landslide() -> dict[str, Any]:
    """An invented wall, a little short of vertical steel."""
    return {
        "force_kpa": 90,
        "debris_height_m": 0.9,
        "fc_mpa": 24,
        "wall": {
            "thickness_mm": 180,
            "double_layer": False,
            "height_m": 2.4,
            "opening_cm2": 0,
            "vertical_mm2_m": 452,
            "horizontal_bar_mm": 9,
            "horizontal_spacing_mm": 200,
        },
        "buttress": {
            "spacing_m": 3.5,
            "thickness_mm": 200,
            "double_layer": True,
            "projection_m": 0.8,
            "vertical_mm2_m": 565,
            "horizontal_bar_mm": 9,
            "horizontal_spacing_mm": 250,
        },
        "footing": {
            "stem_mm": 250,
            "slab_mm": 300,
            "steel_mm2_m": 565,
            "cross_bar_mm": 9,
            "cross_spacing_mm": 250,
        },
    }
