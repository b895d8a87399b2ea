"""The model against the column tests, the study and real records, and the manual against the model."""

from pathlib import Path

import pytest

from codes.fragility.constants import TABLE, VALUES
from codes.fragility.simulate import simulate, simulate_many
from codes.working import PROVENANCE
from scripts import fragility_comparison as comparison

ROOT = Path(__file__).parents[3]
DATA = ROOT.parent / "shared/data"
MANUAL = (ROOT / "docs/methods/storey-model.md").read_text(encoding="utf-8")
BUILDINGS = comparison.read_buildings(ROOT / "screening/exchange/chiang-rai.csv")

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="The column tests and records are not here")


@pytest.fixture(scope="module")
def medians():
    return comparison.severe_medians(
        dict(zip(BUILDINGS, simulate_many(list(BUILDINGS.values())), strict=True))
    )


@needs_data
def test_the_drift_coefficients_are_those_of_the_column_tests():
    found = comparison.column_regression(DATA / "columns/aci369_rectangular_si.csv")
    coefficients = {name: value for name, value in found.items() if name in VALUES}
    assert len(coefficients) == 8
    assert {name: VALUES[name] for name in coefficients} == pytest.approx(coefficients, abs=0.0006)


@pytest.mark.parametrize("use", ["School", "Office", "Apartment"])
def test_the_irregular_building_of_a_pair_is_the_weaker(medians, use):
    assert medians[f"{use}01"] < medians[f"{use}02"]


def test_the_model_beats_the_best_single_guess_by_what_the_manual_says(medians):
    miss = comparison.rms_log_ratio(medians)
    assert miss < 0.35
    assert f"**{miss:.2f}**" in MANUAL


@needs_data
def test_real_records_give_the_synthetic_suites_median_within_a_fifth(medians):
    result = simulate(BUILDINGS["Apartment01"], comparison.read_records(DATA / "records"))
    assert medians["Apartment01"] == pytest.approx(result["curves"][2]["median"], rel=0.2)


def test_the_manual_gives_every_constant_with_its_source():
    for name, constant in TABLE.items():
        assert constant.provenance in PROVENANCE
        assert f"| `{name}` | {constant.value:g} | {constant.provenance} | {constant.source} |" in MANUAL
