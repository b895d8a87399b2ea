"""Points to draw. Each function takes `pier-dcr` input, or its section, and raises `Refused` as it does."""

from collections.abc import Mapping
from math import atan2, cos, degrees, radians, sin
from typing import Any

from codes.bridges.demand import site_acceleration
from codes.bridges.pier import assess
from codes.bridges.pier_inputs import read_pier
from codes.bridges.section import PHI_COMPRESSION, PHI_TENSION, Section
from codes.bridges.section_inputs import SECTION, build_section
from codes.bridges.steps import DIRECTIONS
from codes.facts import read_inputs
from codes.thailand.spectrum import DEFAULT_PERIODS

Point = list[float]

_LOADS_PER_CURVE = 60
_POINTS_PER_CONTOUR = 72
_PERIODS_PER_SPECTRUM = 120


def section_drawing(section: Mapping[str, Any]) -> dict[str, Any]:
    """The outline and the bars' centres, in mm from the middle: x along the bridge, y across it."""
    given = read_inputs({"section": section}, (SECTION,))["section"]
    built = build_section(given)
    return {
        "shape": given["shape"],
        "depth_mm": built.depth_mm,
        "width_mm": built.width_mm,
        "bar_mm": given["bar_mm"],
        "bars": [[x, y] for x, y, _ in built.bars],
        "steel_ratio": built.steel_mm2 / built.gross_mm2,
    }


def pm_diagram(raw: Mapping[str, Any]) -> dict[str, Any]:
    """[moment, axial load] curves in the direction of the worst case, with the demands in that direction."""
    section, result = read_pier(raw).section, assess(raw)
    worst = _worst_case(result)
    angle = worst["angle_deg"]
    if result["worst_case"] is not None:
        angle = min(
            section.senses(angle),
            key=lambda sense: section.capacity(worst["axial_kn"], sense, factored=True).factored_knm,
        )
    return {
        "angle_deg": angle,
        "nominal": _interaction(section, angle, factored=False),
        "factored": _interaction(section, angle, factored=True),
        "demands": [
            [case["moment_knm"], case["axial_kn"]]
            for case in result["cases"]
            if case["direction"] == worst["direction"]
        ],
    }


def moment_contour(raw: Mapping[str, Any]) -> dict[str, Any]:
    """Closed [longitudinal, transverse] moment curves at the worst case's axial load, with both demands.

    A curve is empty when the load is above its cap.
    """
    section, result = read_pier(raw).section, assess(raw)
    worst = _worst_case(result)
    axial = worst["axial_kn"]
    return {
        "axial_kn": axial,
        "nominal": _contour(section, axial, factored=False) if axial <= section.cap_kn else [],
        "factored": _contour(section, axial, factored=True) if result["dcr_axial"] <= 1 else [],
        "demands": [
            [case["longitudinal_knm"], case["transverse_knm"]]
            for case in result["cases"]
            if case["load"] == worst["load"]
        ],
    }


def spectrum_curve(raw: Mapping[str, Any]) -> dict[str, Any]:
    """The site's [period, Sa] `curve`, and the pier's own point on it in each direction."""
    result = assess(raw)
    site = result["site"]
    marks = {direction: [result[direction]["period_s"], result[direction]["sa"]] for direction in DIRECTIONS}
    own = [period for period, _ in marks.values()]
    longest = max(3.0, 1.2 * max(own))
    corners = [*DEFAULT_PERIODS, site["sd1"] / site["sds"]]
    evenly = [longest * number / _PERIODS_PER_SPECTRUM for number in range(_PERIODS_PER_SPECTRUM + 1)]
    periods = sorted({*evenly, *own, *(corner for corner in corners if corner < longest)})
    return {"curve": [[period, site_acceleration(site, period)] for period in periods], **marks}


def _worst_case(result: Mapping[str, Any]) -> Mapping[str, Any]:
    cases: list[dict[str, Any]] = result["cases"]
    if result["worst_case"] is None:
        return max(cases, key=lambda case: (case["axial_kn"], case["moment_knm"]))
    return cases[int(result["worst_case"])]


def _interaction(section: Section, angle: float, *, factored: bool) -> list[Point]:
    bottom = section.tension_kn * (PHI_TENSION if factored else 1)
    top = section.cap_kn * (PHI_COMPRESSION if factored else 1)
    curve = [[0.0, bottom]]
    for number in range(1, _LOADS_PER_CURVE + 1):
        axial = bottom + (top - bottom) * number / _LOADS_PER_CURVE
        point = section.capacity(axial, angle, factored=factored)
        curve.append([point.factored_knm if factored else point.moment_knm, axial])
    return [*curve, [0.0, top]]


def _contour(section: Section, axial: float, *, factored: bool) -> list[Point]:
    curve = []
    for number in range(_POINTS_PER_CONTOUR):
        # Stretched to the section's proportions, so that a wall's long thin contour is as smooth as a circle.
        turn = radians(360 * number / _POINTS_PER_CONTOUR)
        angle = degrees(atan2(section.width_mm * sin(turn), section.depth_mm * cos(turn)))
        point = section.capacity(axial, angle, factored=factored)
        phi = point.phi if factored else 1
        curve.append([phi * point.longitudinal_knm, phi * point.transverse_knm])
    return [*curve, curve[0]]
