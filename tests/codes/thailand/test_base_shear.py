import pytest

from codes.calculators import run

FLOOR = {"height_m": 3, "dead_kn": 1000}


def shear(storeys=(FLOOR,), **changes):
    inputs = {"area": "2", "importance": "other", "system": "other", "soil": "rock", "width_m": 9}
    return run("base-shear", inputs | {"storeys": list(storeys)} | changes)


def test_seven_ductile_storeys_are_exactly_on_the_limit_for_a_top_force():
    assert shear([FLOOR] * 7, system="ductile_frame")["top_force_kn"] == 0
    assert shear([FLOOR] * 8, system="ductile_frame")["top_force_kn"] > 0


def test_the_top_force_is_at_most_a_quarter():
    result = shear(period_s=5)
    assert result["top_force_kn"] == pytest.approx(result["base_shear_kn"] / 4)


@pytest.mark.parametrize(("period", "kc"), [(0.1, 0.25), (1, 2.5 / 15), (9, 0.12)])
def test_a_water_towers_kc_stays_within_its_limits(period, kc):
    assert shear(system="water_tower", period_s=period)["base_shear_kn"] == pytest.approx(380 * kc)


def test_drift_on_the_limit_passes_and_beyond_it_names_the_stiffness_needed():
    # V = 0.38 × 0.12 × 1000 = 45.6 kN, and the limit is 15 mm.
    assert shear([FLOOR | {"stiffness_kn_m": 3040}])["outcome"] == "pass"
    failed = shear([FLOOR | {"stiffness_kn_m": 3000}])
    assert failed["outcome"] == "fail"
    assert "at least 3,040 kN/m" in failed["advice"][0]


def test_drift_is_unchecked_with_no_stiffness_and_unknown_with_some():
    assert shear()["outcome"] is None
    assert shear([FLOOR | {"stiffness_kn_m": 1e6}, FLOOR])["outcome"] == "unknown"


def test_what_the_force_needs_is_refused_by_field():
    assert list(shear(warehouse=True)["errors"]) == ["storeys.1.live_kn"]
    assert list(shear(width_m=None)["errors"]) == ["width_m"]
