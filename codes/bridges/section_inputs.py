"""What describes a section, and the checks that it could be built."""

from collections.abc import Mapping
from dataclasses import replace
from math import pi, sin
from typing import Any

from codes.bridges.declare import MM, MPA, choices, declare
from codes.bridges.section import Section, box_of_bars, ring_of_bars
from codes.errors import Refused
from codes.facts import Fact
from codes.wording import Message, phrase

SHAPE_KEYS = {
    "circular": ("diameter_mm", "bars"),
    "rectangular": ("width_mm", "depth_mm", "bars_per_width_face", "bars_per_depth_face"),
}
_SHEAR_KEYS = ("tie_mm", "tie_spacing_mm", "fyt_mpa")


def _size(key: str, least: float, most: float, label: str, hint: str | None = None, **more: Any) -> Fact:
    return declare(key, "number", "section", label, hint, **{"unit": MM, **more}, minimum=least, maximum=most)


def _count(key: str, least: int, most: int, label: str, hint: str, **more: Any) -> Fact:
    return declare(key, "integer", "section", label, hint, minimum=least, maximum=most, **more)


_CORNERS = "Evenly spaced, counting both corner bars."
_KSC = "1 MPa is about 10.2 ksc."

SECTION_FIELDS: tuple[Fact, ...] = (
    declare(
        "shape",
        "choice",
        "section",
        "Shape",
        choices=choices("shape", ("circular", "Circular"), ("rectangular", "Rectangular")),
        required=True,
    ),
    _size("diameter_mm", 150, 10_000, "Diameter", "If circular."),
    _count("bars", 4, 400, "Number of bars", "If circular."),
    _size("width_mm", 150, 30_000, "Width", "Across the bridge."),
    _size("depth_mm", 150, 10_000, "Depth", "Along the bridge."),
    _count("bars_per_width_face", 2, 300, "Bars on each width face", _CORNERS),
    _count("bars_per_depth_face", 2, 100, "Bars on each depth face", _CORNERS),
    _size("bar_mm", 6, 60, "Bar diameter", required=True),
    _size(
        "bar_centre_cover_mm",
        15,
        500,
        "Cover to bar centre",
        "From the concrete's face to the centre of a main bar.",
        required=True,
    ),
    _size("fc_mpa", 7, 120, "Concrete strength f'c", _KSC, unit=MPA, required=True),
    # At the crushing strain a bar holds 600 MPa, so much stronger steel could not reach the axial cap.
    _size("fy_mpa", 200, 700, "Bar yield strength fy", _KSC, unit=MPA, required=True),
    declare(
        "ties",
        "choice",
        "section",
        "Kind of ties",
        choices=choices("ties", ("tied", "Separate ties"), ("spiral", "Spiral")),
        default="tied",
    ),
    _size("tie_mm", 4, 40, "Tie diameter"),
    _size("tie_spacing_mm", 25, 1500, "Tie spacing"),
    _count(
        "tie_legs",
        1,
        60,
        "Tie legs",
        "Legs that a shear crack cuts: 2 for a hoop. If the directions differ, give the fewer.",
        default=2,
    ),
    _size("fyt_mpa", 200, 700, "Tie yield strength fyt", _KSC, unit=MPA),
)

SECTION = declare("section", "object", "section", "Column section", fields=SECTION_FIELDS, required=True)
# Only a pier's shear check needs the ties.
PIER_SECTION = replace(
    SECTION,
    fields=tuple(
        replace(fact, required=True) if fact.key in _SHEAR_KEYS else fact for fact in SECTION_FIELDS
    ),
)

_NEEDED = phrase("bridge.refuse.needed", "A section of this shape needs this.")
_OTHER_SHAPE = phrase(
    "bridge.refuse.other_shape", "This belongs to the other shape of section. Remove it or change the shape."
)
_DEEP_COVER = phrase(
    "bridge.refuse.deep_cover", "The cover leaves no core: it must be under {most:g} mm for this section."
)
_THIN_COVER = phrase(
    "bridge.refuse.thin_cover",
    "The steel would stick out of the concrete: the cover to the bar's centre must be at least {least:g} mm.",
)
_CROWDED = phrase(
    "bridge.refuse.crowded",
    "The bars do not fit: they are {bar:g} mm thick, with centres {spacing:.1f} mm apart.",
)
_TIES_OVERLAP = phrase(
    "bridge.refuse.ties_overlap", "The ties would overlap: the spacing is less than their diameter."
)
_TOO_MANY_LEGS = phrase("bridge.refuse.too_many_legs", "This many tie legs do not fit in the section.")


def build_section(given: Mapping[str, Any]) -> Section:
    """The section for a clean `section` object. Raises `Refused` on fields such as `section.bars`."""
    if errors := _shape_errors(given) or _fit_errors(given):
        raise Refused(errors).within("section")
    depth, width = _outline(given)
    inset, bar = 2 * given["bar_centre_cover_mm"], given["bar_mm"]
    circular = given["shape"] == "circular"
    if circular:
        bars = ring_of_bars((depth - inset) / 2, given["bars"], bar)
    else:
        counts = given["bars_per_depth_face"], given["bars_per_width_face"]
        bars = box_of_bars(depth - inset, width - inset, *counts, bar)
    return Section(circular, depth, width, bars, given["fc_mpa"], given["fy_mpa"], given["ties"])


def _outline(given: Mapping[str, Any]) -> tuple[float, float]:
    if given["shape"] == "circular":
        return given["diameter_mm"], given["diameter_mm"]
    return given["depth_mm"], given["width_mm"]


def _shape_errors(given: Mapping[str, Any]) -> dict[str, list[Message]]:
    return {
        key: [_OTHER_SHAPE() if key in given else _NEEDED()]
        for shape, keys in SHAPE_KEYS.items()
        for key in keys
        if (key in given) != (shape == given["shape"])
    }


def _fit_errors(given: Mapping[str, Any]) -> dict[str, list[Message]]:
    depth, width = _outline(given)
    cover, bar, tie = given["bar_centre_cover_mm"], given["bar_mm"], given.get("tie_mm", 0)
    if cover >= (most := (min(depth, width) - bar) / 2):
        return {"bar_centre_cover_mm": [_DEEP_COVER(most=most)]}
    if given["shape"] == "circular":
        spacings = {"bars": (depth - 2 * cover) * sin(pi / given["bars"])}
    else:
        faces = {"bars_per_width_face": width, "bars_per_depth_face": depth}
        spacings = {key: (side - 2 * cover) / (given[key] - 1) for key, side in faces.items()}
    errors = {key: [_CROWDED(bar=bar, spacing=spacing)] for key, spacing in spacings.items() if spacing < bar}
    if cover < (least := bar / 2 + tie):
        errors["bar_centre_cover_mm"] = [_THIN_COVER(least=least)]
    if given.get("tie_spacing_mm", tie) < tie:
        errors["tie_spacing_mm"] = [_TIES_OVERLAP()]
    if given["tie_legs"] * tie > min(depth, width):
        errors["tie_legs"] = [_TOO_MANY_LEGS()]
    return errors
