import numpy as np
import pytest

from codes.validation.forecasts import ranked, shares


def test_an_auc_needs_ten_buildings_of_each_outcome_that_have_a_prediction():
    concern, red = np.array([2.0] * 8 + [1] * 7 + [0] * 5), np.arange(20) < 10
    # Of 100 pairs, 80 + 10 are ranked rightly and 10 tie.
    assert ranked(concern, red)["auc"] == pytest.approx(0.95)
    concern[0] = np.nan
    assert ranked(concern, red) == {"buildings": 19, "damaged": 9}


def test_shares_are_by_band_of_chance_and_leave_out_the_unestimated():
    found = shares(np.array([0.002, 0.004, 0.6, np.nan]), np.array([False, True, True, True]))
    assert [tuple(each.values()) for each in found] == [
        ((0, 0.01), 2, pytest.approx(0.003), 0.5),
        ((0.5, 1), 1, 0.6, 1),
        (None, 3, pytest.approx(0.202), pytest.approx(2 / 3)),
    ]
