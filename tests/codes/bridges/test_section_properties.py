import json
import random
from dataclasses import replace
from math import atan2, cos, degrees, hypot, pi, radians, sin

import pytest
from shapely import Point, affinity, box

from codes.bridges.calculators import example_pier
from codes.bridges.pier import assess
from codes.bridges.section_inputs import build_section
from codes.bridges.section_strength import section_strength
from tests.codes.bridges.generated import piers, sections


def internal_forces(section, point):
    """Summed again without the solver, from its neutral axis. In kN and kN·m."""
    half_depth, half_width = section.depth_mm / 2, section.width_mm / 2
    nx, ny = cos(radians(point.axis_angle_deg)), sin(radians(point.axis_angle_deg))
    if section.circular:
        outline, top = Point(0, 0).buffer(half_depth, 256), half_depth
    else:
        outline = box(-half_depth, -half_width, half_depth, half_width)
        top = half_depth * abs(nx) + half_width * abs(ny)
    edge = top - section.beta1 * point.axis_depth_mm
    block = outline & affinity.rotate(box(edge, -1e5, 1e5, 1e5), point.axis_angle_deg, origin=(0, 0))
    forces = [(0.85 * section.fc_mpa * block.area, block.centroid.x, block.centroid.y)]
    for x, y, diameter in section.bars:
        strain = 0.003 * (1 - (top - x * nx - y * ny) / point.axis_depth_mm)
        stress = max(-section.fy_mpa, min(section.fy_mpa, 200_000 * strain))
        displaced = 0.85 * section.fc_mpa if x * nx + y * ny > edge else 0
        forces.append(((stress - displaced) * pi * diameter**2 / 4, x, y))
    return (
        sum(force for force, _, _ in forces) / 1e3,
        sum(force * x for force, x, _ in forces) / 1e6,
        sum(force * y for force, _, y in forces) / 1e6,
    )


def test_the_internal_forces_add_up_to_the_load_and_the_moment():
    pick = random.Random(1)
    for _, section in sections(1, 150):
        axial = pick.uniform(0.5 * section.tension_kn, section.cap_kn)
        point = section.capacity(axial, pick.uniform(0, 360))
        force, *moments = internal_forces(section, point)
        assert force == pytest.approx(axial, abs=1e-4 * section.p0_kn)
        assert moments == pytest.approx(
            [point.longitudinal_knm, point.transverse_knm], abs=2e-3 * point.moment_knm
        )


@pytest.mark.parametrize("factored", [False, True])
def test_the_solver_converges_for_every_accepted_section_and_load(factored):
    pick = random.Random(2)
    for _, section in sections(2, 400):
        least, most = (1 - 1e-5) * section.tension_kn, section.cap_kn
        if factored:
            least, most = 0.9 * least, 0.75 * most
        for axial in (least, 0, most, pick.uniform(least, 0), pick.uniform(0, most)):
            direction = pick.choice([0, 90, 1e-4, pick.uniform(-360, 360), pick.uniform(-360, 360)])
            point = section.capacity(axial, direction, factored=factored)
            carried = point.axial_kn * (point.phi if factored else 1)
            assert carried == pytest.approx(axial, abs=1e-7 * section.p0_kn)
            turn = degrees(atan2(point.transverse_knm, point.longitudinal_knm)) - direction
            assert (turn + 180) % 360 == pytest.approx(180, abs=1e-4)


def test_every_load_is_balanced_across_the_jumps_where_bars_enter_the_block():
    section = build_section(
        {"shape": "rectangular", "width_mm": 400, "depth_mm": 300, "bars_per_width_face": 4}
        | {"bars_per_depth_face": 3, "bar_mm": 36, "bar_centre_cover_mm": 50, "fc_mpa": 60, "fy_mpa": 240}
        | {"ties": "tied", "tie_legs": 2}
    )
    for direction in (0, 3, 40):
        for number in range(1500):
            axial = section.cap_kn * number / 1500
            point = section.capacity(axial, direction)
            assert point.axial_kn == pytest.approx(axial, abs=1e-3)
            assert degrees(atan2(point.transverse_knm, point.longitudinal_knm)) == pytest.approx(
                direction, abs=1e-4
            )


def test_a_section_is_as_strong_in_each_direction_that_its_symmetry_makes_alike():
    pick = random.Random(3)
    for _, section in sections(3, 200):
        axial, angle = pick.uniform(0, section.cap_kn), pick.uniform(0, 90)
        alike = (
            [-angle, angle + 360 / len(section.bars)]
            if section.circular
            else [-angle, 180 - angle, 180 + angle]
        )
        expected = section.capacity(axial, angle).moment_knm
        # Beside a jump there can be two neutral axes, a little apart.
        for other in alike:
            assert section.capacity(axial, other).moment_knm == pytest.approx(expected, rel=2e-3)
        turned = replace(
            section,
            depth_mm=section.width_mm,
            width_mm=section.depth_mm,
            bars=tuple((y, x, diameter) for x, y, diameter in section.bars),
        )
        assert turned.capacity(axial, 90 - angle).moment_knm == pytest.approx(expected, rel=2e-3)


def test_more_steel_never_lowers_p0():
    for given, section in sections(4, 200):
        count = "bars" if section.circular else "bars_per_width_face"
        assert build_section(given | {"bar_mm": 0.9 * given["bar_mm"]}).p0_kn < section.p0_kn
        if given[count] > 4:
            assert build_section(given | {count: given[count] - 1}).p0_kn < section.p0_kn


def test_every_accepted_pier_gets_finite_ratios():
    for pier in piers(5, 300):
        result = assess(pier)
        json.dumps(result, allow_nan=False)
        assert (result["dcr_flexure"] is None) == (result["dcr_axial"] > 1)
        assert not (result["adequate"] and result["dcr"] > 1)


def test_a_section_in_tension_matches_a_hand_calculation():
    # Four 20 mm bars under a pull of 200 kN all yield, leaving 302.7 kN for a block 11.87 mm deep.
    section = {"shape": "rectangular", "width_mm": 1000, "depth_mm": 500, "bars_per_width_face": 2}
    section |= {
        "bars_per_depth_face": 2,
        "bar_mm": 20,
        "bar_centre_cover_mm": 60,
        "fc_mpa": 30,
        "fy_mpa": 400,
    }
    result = section_strength({"section": section, "axial_kn": -200})
    assert result["mn_knm"] == pytest.approx(302.65 * (0.250 - 0.01187 / 2), rel=1e-4)
    assert result["phi"] == 0.9


def test_an_odd_ring_is_checked_in_its_weaker_sense():
    pier = example_pier()
    pier["section"] |= {"bars": 5, "bar_mm": 50}
    section = build_section(pier["section"] | {"tie_legs": 2})
    for case in assess(pier)["cases"]:
        angles = [degrees(atan2(case["transverse_knm"], sign * case["longitudinal_knm"])) for sign in (1, -1)]
        weak, strong = sorted(
            section.capacity(case["axial_kn"], angle, factored=True).factored_knm for angle in angles
        )
        assert weak < strong
        assert case["dcr"] == pytest.approx(hypot(case["longitudinal_knm"], case["transverse_knm"]) / weak)
