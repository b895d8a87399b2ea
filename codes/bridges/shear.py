"""A column's shear strength, against the design shear and against the shear that a plastic hinge brings."""

from math import hypot, pi, sqrt
from typing import Any

from codes.bridges.demand import Loads, combinations, lever_m
from codes.bridges.pier_inputs import Pier
from codes.bridges.section import bar_area
from codes.bridges.steps import line
from codes.working import Step

PHI_SHEAR = 0.9
OVERSTRENGTH = 1.3
ANGLES = {"longitudinal": 0, "transverse": 90}


def check_shear(
    pier: Pier, loads: Loads, shears: tuple[float, float], category: str, steps: list[Step]
) -> dict[str, Any]:
    """`shears` are the longitudinal and transverse ones, each in full."""
    section = pier.section
    kept = (
        1.0 if category == "1" else min(1.0, 1e3 * loads.n_min / (0.10 * section.fc_mpa * section.gross_mm2))
    )
    steps.append(line("vc_factor", kept))
    checks = {}
    for (direction, pair), alone in zip(combinations(*shears).items(), shears, strict=True):
        strength = _strength(pier, direction, kept, steps)
        demand = hypot(*pair) if section.circular else alone
        if section.circular:
            steps.append(line("resultant", demand, direction=direction))
        # A column loaded past its cap has failed already; its hinge is taken at the cap.
        axial = min(loads.n_max, section.cap_kn)
        moment = max(section.capacity(axial, sense).moment_knm for sense in section.senses(ANGLES[direction]))
        hinge = OVERSTRENGTH * moment / lever_m(pier, direction)
        steps.append(line(f"hinge_{pier.given[f'top_{direction}']}", hinge, direction=direction))
        checks[direction] = {
            "demand_kn": demand,
            "capacity_kn": strength,
            "hinge_kn": hinge,
            "dcr": demand / strength,
        }
    dcr = max(check["dcr"] for check in checks.values())
    steps.append(line("dcr_shear", dcr, "="))
    critical = any(check["hinge_kn"] > check["capacity_kn"] for check in checks.values())
    return {"dcr_shear": dcr, "shear_critical": critical, "shear": checks}


def _strength(pier: Pier, direction: str, kept: float, steps: list[Step]) -> float:
    """φVn in kN, with the share `kept` of the concrete's part."""
    given, fc = pier.given["section"], pier.section.fc_mpa
    h, bv = pier.section.sides_mm(direction)
    cover = given["bar_centre_cover_mm"]
    de = h / 2 + (h - 2 * cover) / pi if pier.section.circular else h - cover
    dv = max(0.9 * de, 0.72 * h)
    vc = kept * 0.083 * 2 * sqrt(fc) * bv * dv / 1e3
    vs = given["tie_legs"] * bar_area(given["tie_mm"]) * given["fyt_mpa"] * dv / given["tie_spacing_mm"] / 1e3
    strength = PHI_SHEAR * min(vc + vs, 0.25 * fc * bv * dv / 1e3)
    values = {"dv": dv, "vc": vc, "vs": vs, "vr": strength}
    steps += [line(name, value, direction=direction) for name, value in values.items()]
    return float(strength)
