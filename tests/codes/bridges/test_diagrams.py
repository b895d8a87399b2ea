import json

import pytest
from shapely import Point, Polygon

from codes.bridges.calculators import example_pier
from codes.bridges.diagrams import moment_contour, pm_diagram, section_drawing, spectrum_curve
from codes.bridges.pier import assess
from codes.bridges.sweep import SWEEPS, sweep
from codes.errors import Refused
from tests.codes.bridges.generated import piers

PIER = example_pier()


@pytest.mark.parametrize("draw", [pm_diagram, moment_contour])
@pytest.mark.parametrize(("ss", "s1", "fails"), [(0.2, 0.05, False), (1.5, 0.6, True)])
def test_a_demand_lies_outside_the_factored_curve_only_when_flexure_fails(draw, ss, s1, fails):
    pier = PIER | {"site": {"ss": ss, "s1": s1}}
    diagram = draw(pier)
    factored = Polygon(diagram["factored"])
    assert (assess(pier)["dcr_flexure"] > 1) == fails
    assert any(not factored.contains(Point(demand)) for demand in diagram["demands"]) == fails
    assert Polygon(diagram["nominal"]).area > factored.area


def test_a_crushed_pier_is_drawn_above_its_cap_with_no_contour():
    crushed = PIER | {"dc_kn": 90_000}
    diagram = pm_diagram(crushed)
    assert diagram["demands"][0][1] > diagram["factored"][-1][1]
    assert moment_contour(crushed)["factored"] == []


def test_every_accepted_pier_can_be_drawn():
    for pier in piers(6, 25):
        drawn = [draw(pier) for draw in (pm_diagram, moment_contour, spectrum_curve)]
        assert json.loads(json.dumps(drawn, allow_nan=False)) == drawn


def test_both_periods_lie_on_the_spectrum():
    drawn = spectrum_curve(PIER | {"top_transverse": "fixed", "height_m": 30})
    assert drawn["longitudinal"][0] == pytest.approx(2 * drawn["transverse"][0])
    assert drawn["longitudinal"] in drawn["curve"][:-1]
    assert drawn["transverse"] in drawn["curve"]


def test_a_rectangles_corner_bars_are_drawn_once():
    section = {"shape": "rectangular", "width_mm": 1000, "depth_mm": 600, "bars_per_width_face": 3}
    section |= {
        "bars_per_depth_face": 2,
        "bar_mm": 20,
        "bar_centre_cover_mm": 50,
        "fc_mpa": 30,
        "fy_mpa": 400,
    }
    assert sorted(section_drawing(section)["bars"]) == [[x, y] for x in (-250, 250) for y in (-450, 0, 450)]


@pytest.mark.parametrize("name", SWEEPS)
def test_a_sweep_moves_the_dcr_and_passes_through_the_piers_own(name):
    swept = sweep(PIER, name)
    dcrs = {point["value"]: point["dcr"] for point in swept["points"]}
    assert dcrs[swept["current"]] == assess(PIER)["dcr"]
    assert len(set(dcrs.values())) > 2
    assert example_pier() == PIER


def test_a_sweep_goes_on_past_a_value_that_is_impossible():
    points = sweep(PIER | {"section": PIER["section"] | {"bars": 120}}, "bar_mm")["points"]
    assert [point["value"] for point in points if "errors" in point] == [36, 40]


def test_a_soil_sweep_in_the_basin_explains_why_it_is_flat():
    swept = sweep(PIER | {"site": {"basin_zone": 5}}, "soil")
    assert len({point["dcr"] for point in swept["points"]}) == 1
    assert swept["note"]


def test_only_the_listed_inputs_can_be_swept():
    with pytest.raises(Refused, match="fc_mpa"):
        sweep(PIER, "lanes")
