"""Figures from a separate implementation, and what every result must hold."""

import json
from pathlib import Path

import pytest

from codes.calculators import CALCULATORS, run
from codes.working import PROVENANCE

NAMES = ("fault-zone", "landslide", "base-shear")
SUITES = [json.loads((Path(__file__).parents[2] / "cases" / f"{name}.json").read_text()) for name in NAMES]
CASES = [
    pytest.param(suite, case, id=f"{suite['calculator']} {case['name']}")
    for suite in SUITES
    for case in suite["cases"]
]


@pytest.mark.parametrize(("suite", "case"), CASES)
def test_worked_case(suite, case):
    result = run(suite["calculator"], case["input"])
    if "refuse" in case:
        assert case["refuse"] in result["errors"]
    for key, want in case.get("expect", {}).items():
        is_figure = type(want) in (int, float) or key == "storey_forces_kn"
        assert result[key] == (pytest.approx(want, **suite["tolerance"]) if is_figure else want), key


@pytest.mark.parametrize("language", ["en", "th"])
@pytest.mark.parametrize(
    ("name", "outcome", "country"),
    [
        ("fault-zone", "pass", "Iran|อิหร่าน"),
        ("landslide", "fail", "Japan|ญี่ปุ่น"),
        ("base-shear", "pass", "Thai|ไทย"),
        ("spectrum", None, "Thai|ไทย"),
    ],
)
def test_the_example_explains_itself_and_names_whose_rule_it_is(name, outcome, country, language):
    result = run(name, CALCULATORS[name].example(), language)
    assert result["outcome"] == outcome
    assert country.split("|")[language == "th"] in result["whose_rule"]
    assert result["verdict_text"]
    assert len(result["steps"]) > 8
    assert all(each["source"] and each["provenance"] in PROVENANCE for each in result["steps"])


@pytest.mark.parametrize(
    ("site", "period", "formula"),
    [
        ({"ss": 1, "s1": 0.3}, 0.2, ": SDS"),
        ({"ss": 1, "s1": 0.3}, 2, ": SD1 / T"),
        ({"ss": 0.1, "s1": 0.3}, 0.5, "/ 0.8"),
        ({"basin_zone": 5}, 2, "log-log axes"),
    ],
)
def test_the_spectrum_names_the_branch_of_each_period(site, period, formula):
    result = run("spectrum", {**site, "periods_s": [period]})
    assert result["steps"][-1]["source"].endswith(formula)
    assert [result["steps"][-1]["value"]] == result["sa"]
