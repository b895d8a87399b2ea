"""The `section` calculator: the nominal moment at one axial load, in one direction."""

from collections.abc import Mapping
from typing import Any

from codes.bridges.declare import DEGREES, KN, declare
from codes.bridges.flexure import capacity_steps, section_steps
from codes.bridges.section_inputs import SECTION, build_section
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.wording import phrase

SECTION_INPUTS: tuple[Fact, ...] = (
    SECTION,
    declare(
        "axial_kn",
        "number",
        "loads",
        "Axial load",
        "Nominal. Compression is positive.",
        unit=KN,
        minimum=-1e8,
        maximum=1e8,
        required=True,
    ),
    declare(
        "angle_deg",
        "number",
        "loads",
        "Direction of bending",
        "0 is along the bridge and 90 across it.",
        unit=DEGREES,
        minimum=-360,
        maximum=360,
        default=0,
    ),
)

# Within this share of the pull that yields every bar, the moment is lost in rounding.
_NEARLY_ALL = 1 - 1e-5

_ABOVE_CAP = phrase(
    "bridge.refuse.above_cap", "The load is above the section's capped axial strength, {limit:,.1f} kN."
)
_PULLED_APART = phrase(
    "bridge.refuse.pulled_apart",
    "The pull leaves no strength in bending: every bar yields at {limit:,.1f} kN.",
)


def section_strength(raw: Mapping[str, Any]) -> dict[str, Any]:
    given = read_inputs(raw, SECTION_INPUTS)
    section, axial = build_section(given["section"]), given["axial_kn"]
    if axial > section.cap_kn:
        raise Refused.field("axial_kn", _ABOVE_CAP(limit=section.cap_kn))
    if axial < _NEARLY_ALL * section.tension_kn:
        raise Refused.field("axial_kn", _PULLED_APART(limit=section.tension_kn))
    point = section.capacity(axial, given["angle_deg"])
    return {
        "p0_kn": section.p0_kn,
        "cap_kn": section.cap_kn,
        "mn_knm": point.moment_knm,
        "phi": point.phi,
        "axis_depth_mm": point.axis_depth_mm,
        "axis_angle_deg": point.axis_angle_deg,
        "steps": [*section_steps(section), *capacity_steps(point)],
    }
