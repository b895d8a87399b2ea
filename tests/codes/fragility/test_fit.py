import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

from codes.calculators import run
from codes.fragility.fit import fit_curves, overall
from codes.fragility.stripes import chances

CASES = json.loads((Path(__file__).parents[2] / "cases/fragility-fit.json").read_text())["cases"]


def stripes(*counts, ims=(1, 2, 3, 4)):
    return [{"im": im, "counts": list(each)} for im, each in zip(ims, counts, strict=False)]


@pytest.mark.parametrize("case", [case for case in CASES if "expect" in case], ids=lambda case: case["name"])
def test_matches_the_fits_of_statsmodels(case):
    result = run("fragility-fit", case["input"])
    assert result.get("overall") == case["expect"].get("overall")
    for curve, expected in zip(result["curves"], case["expect"]["curves"], strict=True):
        found = {key: curve[key] for key in expected}
        assert found == (pytest.approx(expected, rel=0.002) if expected["identifiable"] else expected)


@pytest.mark.parametrize("method", ["independent", "ordered"])
@pytest.mark.parametrize(
    "given",
    [
        pytest.param(stripes((9, 0), (9, 0)), id="never reached"),
        pytest.param(stripes((0, 9), (0, 9)), id="always reached"),
        pytest.param(stripes((9, 0), (4, 5), (0, 9)), id="groups only touch"),
        pytest.param(stripes((2, 7), (7, 2)), id="falling"),
        pytest.param(stripes((0, 9), (9, 0)), id="falling and apart"),
        pytest.param(stripes((3, 6), (3, 6), (3, 6)), id="level"),
        pytest.param(stripes((3, 6)), id="one stripe"),
        pytest.param(stripes((7, 2), (2, 7), ims=(1, 1)), id="one intensity"),
    ],
)
def test_gives_no_figures_where_there_is_no_finite_answer(given, method):
    [curve] = fit_curves(given, method)
    assert (curve["identifiable"], curve["median"], curve["beta"], curve["band"]) == (False, None, None, None)


def test_an_ordered_fit_survives_states_that_no_record_ends_in():
    curves = fit_curves(stripes((0, 8, 0, 2, 0), (0, 2, 0, 8, 0)), "ordered")
    assert [curve["identifiable"] for curve in curves] == [False, True, True, False]
    assert curves[1]["median"] == curves[2]["median"] == pytest.approx(2**0.5)


def test_an_ordered_fit_lends_its_slope_to_a_state_without_overlap():
    given = stripes((9, 0, 0), (0, 7, 2), (0, 3, 6))
    assert not fit_curves(given, "independent")[0]["identifiable"]
    first, second = fit_curves(given, "ordered")
    assert 1 < first["median"] < 2 < second["median"]
    assert first["beta"] == second["beta"]


def test_a_far_outlier_is_fitted_as_a_general_optimiser_fits_it():
    ims, failed = np.array([0.01, 1, 1.1, 1.2]), np.array([1, 100, 500, 900])

    def cost(logs):
        z = (np.log(ims) - logs[0]) / np.exp(logs[1])
        return -(failed @ norm.logcdf(z) + (1000 - failed) @ norm.logsf(z))

    best = np.exp(minimize(cost, [0, -1], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-9}).x)
    [curve] = fit_curves(stripes(*zip(1000 - failed, failed, strict=True), ims=ims), "independent")
    assert [curve["median"], curve["beta"]] == pytest.approx(best, rel=1e-4)


def test_the_interval_holds_the_true_median_about_as_often_as_it_claims():
    random, ims = np.random.default_rng(0), np.array([0.5, 0.8, 1.2, 2])
    held = 0
    for failed in random.binomial(20, norm.cdf(np.log(ims) / 0.4), (200, 4)):
        [curve] = fit_curves(stripes(*zip(20 - failed, failed, strict=True), ims=ims))
        held += curve["median_low"] < 1 < curve["median_high"]
    assert 182 <= held <= 198


def test_the_band_crosses_one_half_at_the_ends_of_the_medians_interval():
    [curve] = fit_curves(stripes((18, 2), (11, 9), (4, 16)))
    band = curve["band"]
    assert np.interp(curve["median_low"], band["im"], band["high"]) == pytest.approx(0.5, abs=0.01)
    assert np.interp(curve["median_high"], band["im"], band["low"]) == pytest.approx(0.5, abs=0.01)


def test_exactly_84_percent_is_enough():
    assert [overall(each) for each in ([1, 20, 4, 0, 0], [0, 20, 1, 4, 0], [0, 20, 0, 5, 0])] == [
        "slight",
        "moderate",
        "severe",
    ]


def test_a_bracketed_state_without_a_curve_gets_the_models_own_spread():
    given = [{"im": 1, "counts": [20, 0, 0, 0, 0]}, {"im": 1.21, "counts": [0, 0, 0, 20, 0]}]
    found = chances(fit_curves(given), given[0], given)
    assert found["reaching"] == pytest.approx([0.4244] * 3 + [0.5 / 21], abs=1e-4)  # Phi(ln(1 / 1.1) / 0.5)


def test_a_state_without_a_curve_gets_a_counted_chance_that_is_neither_0_nor_1():
    given = stripes((0, 20, 0, 0, 0), (0, 0, 0, 20, 0))
    found = chances(fit_curves(given), given[0])
    assert found["basis"] == "counted"
    assert found["reaching"] == pytest.approx([20.5 / 21, 0.5 / 21, 0.5 / 21, 0.5 / 21])


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ([], "stripes"),
        (stripes((1, 2), (1, 2), ims=(0, 1)), "stripes.1.im"),
        (stripes((1, 2), (1, 2, 3)), "stripes.2.counts"),
        (stripes((1, 2), (0, 0)), "stripes.2.counts"),
        (stripes((1.5, 2)), "stripes.1.counts"),
        (stripes((-1, 2)), "stripes.1.counts"),
        (stripes((4,)), "stripes.1.counts"),
    ],
)
def test_refuses_by_field(given, field):
    assert list(run("fragility-fit", {"stripes": given})["errors"]) == [field]
