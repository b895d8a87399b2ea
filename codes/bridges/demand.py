"""What the design earthquake asks of a pier, by the uniform load method. Each function adds its steps."""

from collections.abc import Callable, Mapping
from math import pi, sqrt
from typing import Any, NamedTuple

from codes.bridges import live_load
from codes.bridges.pier_inputs import Pier
from codes.bridges.steps import line
from codes.thailand.spectrum import acceleration, basin_acceleration
from codes.working import Step

GRAVITY = 9.81
ORTHOGONAL_SHARE = 0.3
RESPONSE_FACTORS = {
    "single_column": {"critical": 1.5, "essential": 2.0, "other": 3.0},
    "wall_pier": {"critical": 1.5, "essential": 1.5, "other": 2.0},
    "multi_column_bent": {"critical": 1.5, "essential": 3.5, "other": 5.0},
    "pile_bent": {"critical": 1.5, "essential": 2.0, "other": 3.0},
    "batter_pile_bent": {"critical": 1.5, "essential": 1.5, "other": 2.0},
}
_CATEGORY_LIMITS = {"1": 0.15, "2A": 0.20, "2B": 0.30}
_STIFFNESS_COEFFICIENT = {"free": 3, "fixed": 12}
_LEVER_SHARE = {"free": 1.0, "fixed": 0.5}


class Loads(NamedTuple):
    """In kN. The first two are the whole pier's, and the axial loads one column's."""

    live: float
    weight: float
    n_max: float
    n_min: float


def performance_category(sd1: float) -> str:
    # Rounded so that ⅔ × 0.225 counts as 0.15.
    return next((name for name, limit in _CATEGORY_LIMITS.items() if round(sd1, 9) <= limit), "3")


def site_acceleration(site: Mapping[str, Any], period: float) -> float:
    zone = site["basin_zone"]
    return (
        acceleration(period, site["sds"], site["sd1"]) if zone is None else basin_acceleration(period, zone)
    )


def lever_m(pier: Pier, direction: str) -> float:
    """From the largest moment to the point of no moment."""
    return float(pier.given["height_m"] * _LEVER_SHARE[pier.given[f"top_{direction}"]])


def gravity_loads(given: Mapping[str, Any], steps: list[Step]) -> Loads:
    dc, dw, dd, live = given["dc_kn"], given["dw_kn"], given["dd_kn"], _live_load(given, steps)
    n_max = 1.25 * dc + 1.5 * dw + 1.4 * dd + 0.5 * live
    n_min = 0.90 * dc + 0.65 * dw + 0.25 * dd
    weight = n_max if given["weight_basis"] == "extreme" else dc + dw + dd + live
    steps += [line("n_max", n_max), line("n_min", n_min), line(f"weight_{given['weight_basis']}", weight)]
    if (columns := given["columns"]) > 1:
        steps.append(line("columns", columns, "÷"))
    return Loads(live, weight, n_max / columns, n_min / columns)


def sway(
    pier: Pier,
    direction: str,
    weight_kn: float,
    r: float,
    steps: list[Step],
    spectrum: Callable[[float], float] | None = None,
) -> dict[str, float]:
    """The period in one direction, and the forces in one column."""
    given, section = pier.given, pier.section
    top, weight = given[f"top_{direction}"], weight_kn / given["columns"]
    rigidity_knm2 = section.modulus_mpa * section.inertia_mm4(direction) * given["stiffness_factor"] / 1e9
    stiffness = _STIFFNESS_COEFFICIENT[top] * rigidity_knm2 / given["height_m"] ** 3
    period = 2 * pi * sqrt(weight / (GRAVITY * stiffness))
    sa = spectrum(period) if spectrum else site_acceleration(pier.site, period)
    shear = sa * weight / r
    moment = shear * lever_m(pier, direction)
    values = {
        f"stiffness_{top}": stiffness,
        "period": period,
        "sa": sa,
        "shear": shear,
        f"moment_{top}": moment,
    }
    steps += [line(name, value, direction=direction) for name, value in values.items()]
    return {"period_s": period, "sa": sa, "shear_kn": shear, "moment_knm": moment}


def combinations(longitudinal: float, transverse: float) -> dict[str, tuple[float, float]]:
    """Both 100/30 cases, named by the direction taken in full."""
    return {
        "longitudinal": (longitudinal, ORTHOGONAL_SHARE * transverse),
        "transverse": (ORTHOGONAL_SHARE * longitudinal, transverse),
    }


def _live_load(given: Mapping[str, Any], steps: list[Step]) -> float:
    if "ll_kn" in given:
        steps.append(line("ll_given", given["ll_kn"]))
        return float(given["ll_kn"])
    axles, lane = live_load.axle_reaction(given["spans_m"]), live_load.lane_reaction(given["spans_m"])
    loaded, factor = live_load.worst_lanes(given["lanes"])
    total = (live_load.IMPACT * axles + lane) * factor
    steps += [
        line("axles", axles),
        line("impact", live_load.IMPACT, "×"),
        line("lane", lane, "+"),
        line("lanes", factor, "×", lanes=loaded),
        line("ll", total, "="),
    ]
    return total
