import numpy as np
import pytest
from scipy.integrate import quad

from codes.calculators import run
from codes.ground.fault_displacement import zone_class
from codes.ground.fault_inputs import example_fault

SOUND = {
    "importance": "medium",
    "storeys": 4,
    "plan_m": 40,
    "mat_foundation": True,
    "gap_m": 5,
    "measures": "special",
    "distance_to_trace_m": 5,
}


def check(d, mechanism="normal", **building):
    """A 5 km fault's Dmax is under 1 m, so the site study's d decides the zone."""
    return run(
        "fault-zone",
        {"mechanism": mechanism, "length_km": 5, "design_displacement_m": d, "building": SOUND | building},
    )


@pytest.mark.parametrize(
    ("maximum", "d", "zone"),
    [
        (2.01, 0, "very_high"),
        (2, 1, "high"),
        (1, 1, "high"),
        (1, 0.99, "medium"),
        (1, 0, "medium"),
        (0.99, 0.5, "medium"),
        (0.99, 0.49, "low"),
    ],
)
def test_zone_boundaries(maximum, d, zone):
    assert zone_class(maximum, d) == zone


def test_the_curve_releases_the_faults_moment_and_passes_through_the_design_point():
    result = run("fault-zone", {**example_fault(), "b": 0.9})
    curve, largest = result["curve"], result["max_magnitude"]
    activity = curve["annual_rate"][0] / (10 ** (-0.9 * 4) - 10 ** (-0.9 * largest))
    released, _ = quad(lambda m: activity * 0.9 * np.log(10) * 10 ** (-0.9 * m + 1.5 * m + 9.1), 4, largest)
    assert released == pytest.approx(3e10 * 1.4e-3 * 30e3 * 15e3)
    at_design = np.interp(result["design_magnitude"], curve["magnitude"], curve["annual_rate"])
    assert at_design == pytest.approx(1 / 475, rel=0.01)
    assert result["comparison"]["design_displacement_m"] == pytest.approx(
        10 ** (0.82 * result["design_magnitude"] - 5.46)
    )


@pytest.mark.parametrize(("d", "gap"), [(0.1, 0.35), (0.55, 0.77), (1.1, 1.54), (2.2, 3.08)])
def test_a_gap_on_the_limit_passes(d, gap):
    assert check(d, gap_m=gap)["failed"] == []
    assert check(d, gap_m=gap - 0.001)["failed"] == ["gap"]


@pytest.mark.parametrize("key", SOUND)
def test_a_missing_input_is_unknown_and_says_so(key):
    result = check(2.5, **{key: None})
    assert (result["outcome"], result["allowed"], result["failed"]) == ("unknown", None, [])
    assert result["advice"][0].startswith("Not given")


def test_unknown_measures_cannot_hide_a_building_too_tall_for_either():
    assert check(0.2, measures=None, storeys=13)["failed"] == ["storeys"]
    assert check(0.2, measures=None, storeys=11)["unknown"] == ["measures", "storeys"]


def test_the_setback_binds_only_where_a_trench_is_required():
    assert check(0.6, importance="high", distance_to_trace_m=4.9)["failed"] == ["setback"]
    warned = check(0.6, distance_to_trace_m=4.9)
    assert warned["allowed"] is True
    assert "under 5 m" in warned["advice"][0]


def test_the_measures_are_those_of_this_building():
    def texts(result, level):
        return {each["id"]: each["text"] for each in result[f"{level}_measures"]}

    dipping, sideways = check(0.8, measures="general"), check(2.5, "strike-slip")
    assert "0.60 m" in texts(dipping, "general")["fill"]
    assert "1.20 m" in texts(dipping, "special")["fill"]
    assert not {"trench", "sliding_layer"} & set(texts(dipping, "general"))
    assert {"trench", "sliding_layer", "strike_slip"} <= set(texts(sideways, "general"))
    assert "fill" not in texts(sideways, "special")
    assert check(0.1)["fill_m"] == 0
    assert check(2.5, importance="low")["general_measures"] == []


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"b": 1.5}, "b"),
        ({"max_magnitude": 4}, "max_magnitude"),
        ({"min_magnitude": 8}, "min_magnitude"),
        ({"slip_rate_mm_yr": 0}, "slip_rate_mm_yr"),
        ({"width_km": None}, "width_km"),
    ],
)
def test_an_impossible_fault_is_refused_by_field(change, field):
    assert list(run("fault-zone", example_fault() | change)["errors"]) == [field]
