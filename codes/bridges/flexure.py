"""Axial load with biaxial bending: the exact check, and two hand estimates to set beside it."""

from math import atan2, degrees, hypot
from typing import Any

from codes.bridges.demand import Loads, combinations
from codes.bridges.section import PHI_COMPRESSION, Capacity, Section
from codes.bridges.steps import line
from codes.working import Step

# Under this eccentricity a load counts as central.
_LEAST_ECCENTRICITY_MM = 1e-3


def section_steps(section: Section) -> list[Step]:
    return [
        line("gross", section.gross_mm2),
        line("steel", section.steel_mm2, count=len(section.bars)),
        line("beta1", section.beta1),
        line("p0", section.p0_kn),
        line(f"cap_{section.ties}", section.cap_kn),
    ]


def capacity_steps(point: Capacity) -> list[Step]:
    return [
        line("axis_angle", point.axis_angle_deg),
        line("axis_depth", point.axis_depth_mm),
        line("mn", point.moment_knm),
        line("phi", point.phi),
    ]


def check_flexure(
    section: Section, loads: Loads, moments: tuple[float, float], steps: list[Step]
) -> dict[str, Any]:
    """`moments` are the longitudinal and transverse ones, each in full."""
    dcr_axial = loads.n_max / (PHI_COMPRESSION * section.cap_kn)
    steps += [*section_steps(section), line("dcr_axial", dcr_axial, "=")]
    cases: list[dict[str, Any]] = [
        {
            "load": load,
            "direction": direction,
            "axial_kn": axial,
            "longitudinal_knm": mx,
            "transverse_knm": my,
            "moment_knm": hypot(mx, my),
            "angle_deg": degrees(atan2(my, mx)),
            "capacity_knm": None,
            "dcr": None,
        }
        for load, axial in (("Nmax", loads.n_max), ("Nmin", loads.n_min))
        for direction, (mx, my) in combinations(*moments).items()
    ]
    result = {
        "dcr_axial": dcr_axial,
        "dcr_flexure": None,
        "cases": cases,
        "worst_case": None,
        "estimates": None,
    }
    if dcr_axial > 1:
        return result

    points = [section.weakest(case["axial_kn"], case["angle_deg"]) for case in cases]
    for case, point in zip(cases, points, strict=True):
        case.update(capacity_knm=point.factored_knm, dcr=case["moment_knm"] / point.factored_knm)
        steps.append(line("case", case["dcr"], load=case["load"], direction=case["direction"]))
    index = max(range(len(cases)), key=lambda each: cases[each]["dcr"])
    worst = cases[index]
    estimates = estimate(section, worst["axial_kn"], worst["longitudinal_knm"], worst["transverse_knm"])
    steps += [
        line("mu", worst["moment_knm"]),
        *capacity_steps(points[index]),
        line("dcr_flexure", worst["dcr"], "="),
        line("bresler" if estimates["bresler_applies"] else "bresler_low", estimates["bresler"]),
        line("load_contour", estimates["load_contour"]),
    ]
    return result | {"dcr_flexure": worst["dcr"], "worst_case": index, "estimates": estimates}


def estimate(section: Section, axial_kn: float, longitudinal: float, transverse: float) -> dict[str, Any]:
    """Demand over capacity by the two methods that need only bending about each axis in turn."""
    moments = {0: longitudinal, 90: transverse}
    squash = PHI_COMPRESSION * section.p0_kn

    def eccentric_strength(direction: float, moment: float) -> float:
        eccentricity = 1e3 * moment / axial_kn
        if eccentricity < _LEAST_ECCENTRICITY_MM:
            return squash
        points = (section.at_eccentricity(eccentricity, sense) for sense in section.senses(direction))
        # Far from the centre the force is tiny, and the moment gives it more exactly.
        far = eccentricity > section.depth_mm
        return min(1e3 * p.factored_knm / eccentricity if far else p.phi * p.axial_kn for p in points)

    reciprocal = sum(1 / eccentric_strength(*each) for each in moments.items()) - 1 / squash
    return {
        "bresler": axial_kn * reciprocal,
        "bresler_applies": axial_kn >= 0.10 * PHI_COMPRESSION * section.fc_mpa * section.gross_mm2 / 1e3,
        "load_contour": sum(
            moment / section.weakest(axial_kn, direction).factored_knm
            for direction, moment in moments.items()
        ),
    }
