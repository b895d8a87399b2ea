import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from codes.validation.statistics import Ranking


def ranking(concern, severe):
    return Ranking(np.array(concern, dtype=float), np.array(severe, dtype=bool))


@pytest.fixture
def noisy():
    random = np.random.default_rng(5)
    severe = random.random(300) < 0.4
    return np.round(severe + random.normal(size=300)), severe


def test_auc_is_mann_and_whitneys_with_many_ties_and_the_area_under_the_curve(noisy):
    concern, severe = noisy
    found = Ranking(concern, severe)
    pairs = severe.sum() * (~severe).sum()
    assert found.auc() == pytest.approx(mannwhitneyu(concern[severe], concern[~severe]).statistic / pairs)
    assert np.trapezoid(found.roc()["caught"], found.roc()["false_alarms"]) == pytest.approx(
        found.auc(), abs=1e-3
    )


def test_the_interval_repeats_and_is_as_wide_as_delongs(noisy):
    concern, severe = noisy
    wins = (np.sign(concern[severe, None] - concern[~severe]) + 1) / 2
    error = np.sqrt(sum(wins.mean(axis).var() / wins.shape[1 - axis] for axis in (0, 1)))
    low, high = interval = Ranking(concern, severe).interval()
    assert (low, high) == pytest.approx(wins.mean() + np.array([-1.96, 1.96]) * error, abs=0.006)
    assert Ranking(concern, severe).interval() == interval


def test_a_paired_interval_finds_no_lead_of_a_ranking_over_itself(noisy):
    concern, severe = noisy
    assert Ranking(concern, severe).interval(Ranking(3 * concern, severe)) == [0, 0]
    assert Ranking(concern, severe).interval(Ranking(-concern, severe))[0] > 0


@pytest.mark.parametrize("severe", [[1, 1] + [0] * 8, [0] * 8 + [1, 1]])
def test_equal_scores_do_no_better_than_luck_in_any_order(severe):
    flat = ranking([1] * 10, severe)
    assert (flat.auc(), flat.caught()) == (0.5, pytest.approx(0.2))


def test_a_tied_group_on_the_line_counts_in_proportion():
    # Two places: the worst building, and a quarter of a group that holds two severe ones.
    found = ranking([9, 5, 5, 5, 5, 1, 1, 1, 1, 1], [1, 1, 1, 0, 0, 1, 0, 0, 0, 0])
    assert found.caught() == pytest.approx(1.5 / 4)
