import numpy as np
import pytest

from benchmarks.dynamics_models import infilled_frame, shaking
from benchmarks.dynamics_opensees import opensees_drifts
from codes.dynamics.response import peak_drifts
from codes.dynamics.storeys import StoreyModel
from codes.errors import Refused

COLUMNS = [[0.01, 100], [0.03, 120], [0.1, 40]]


def storey(points=COLUMNS, mass_t=10):
    return {"height_m": 3, "mass_t": mass_t, "springs": [{"points": points}]}


@pytest.mark.parametrize(
    ("storeys", "damping", "p_delta", "scale"),
    [(1, 0.05, True, 3), (2, 0.02, False, 5), (3, 0.1, True, 4), (5, 0, False, 3), (12, 0.05, True, 3)],
)
def test_yielding_models_match_opensees(storeys, damping, p_delta, scale):
    model, record = infilled_frame(storeys, storeys, damping, p_delta), shaking(storeys, duration_s=8)
    expected = opensees_drifts(model, record, scale, 0.0005)
    assert expected.max() > 0.004
    found = peak_drifts([model], [record], [(0, 0, scale)], refine=8).peak_drift[0]
    assert found == pytest.approx(expected, rel=0.01)


def test_collapse_matches_opensees():
    model, record, scales = infilled_frame(1, 2), shaking(1, duration_s=8), (2, 25)
    expected = [opensees_drifts(model, record, scale, 0.002).max() >= 0.1 for scale in scales]
    found = peak_drifts([model], [record], [(0, 0, scale) for scale in scales])
    assert found.collapsed.tolist() == expected == [False, True]


@pytest.mark.parametrize("scales", [3, 40, 403])
def test_a_run_gives_the_same_answer_in_any_batch(scales):
    models = [infilled_frame(seed, count) for seed, count in enumerate((1, 3, 3))]
    records = [shaking(1, 10), shaking(2, 15, 0.02)]
    runs = [(m, r, scale) for m in range(3) for r in range(2) for scale in np.linspace(0.2, 12, scales)]
    together = peak_drifts(models, records, runs, threads=2).peak_drift
    for row in range(0, len(runs), 13):
        assert (peak_drifts(models, records, [runs[row]]).peak_drift[0] == together[row]).all()


def test_a_run_stops_at_its_own_limit():
    found = peak_drifts([infilled_frame(1, 2)], [shaking(1, 8)], [(0, 0, 3)] * 2, stop_drift=[0.002, 0.1])
    assert (found.stopped.tolist(), found.collapsed.any()) == ([True, False], False)
    assert 0.002 <= found.peak_drift[0].max() < found.peak_drift[1].max() / 2


@pytest.mark.parametrize(
    "points",
    [
        COLUMNS[:2],
        COLUMNS[::-1],
        [[0, 0], *COLUMNS[1:]],
        [[0.01, 100], [0.02, 500], [0.1, 40]],
        [[0.01, 100], [0.03, 120], [0.1, -40]],
        [[10, 100], [30, 120], [100, 40]],
    ],
)
def test_an_impossible_spring_is_named(points):
    with pytest.raises(Refused) as refusal:
        StoreyModel.from_json([storey(), storey(points)])
    assert list(refusal.value.errors) == ["storeys.2.springs.1.points"]


def test_endless_work_is_refused():
    rigid = StoreyModel.from_json([storey([[1e-5, 1e9], [0.03, 1e9], [0.1, 1e9]], mass_t=0.01)])
    with pytest.raises(Refused, match="the limit is"):
        peak_drifts([rigid], [shaking(1)], [(0, 0, 1)])


def test_a_model_that_buckles_has_collapsed_at_rest():
    heavy = StoreyModel.from_json([storey(mass_t=5000)])
    assert peak_drifts([heavy], [shaking(1, 2)], [(0, 0, 0)]).collapsed[0]
    assert heavy.pushover()["peak_base_shear_kn"] == 0


def test_pushover_of_two_like_storeys():
    curve = StoreyModel.from_json([storey(), storey()], p_delta=False).pushover()
    upper = 0.01 * 1.2 * 0.618034  # still elastic, with the first mode's share of the shear
    assert (curve["critical_storey"], curve["peak_base_shear_kn"]) == (1, pytest.approx(120))
    assert curve["roof_drift_at_peak"] == pytest.approx((0.03 + upper) / 6)
    assert curve["roof_drift"][-1] == pytest.approx((0.3 + upper / 3) / 6)
