"""Figures from elsewhere: those printed in Panyaroj (2023), and a separate implementation's."""

import json
from pathlib import Path

import pytest

from codes.errors import Refused
from codes.facts import read_facts
from codes.screen import screen

FOLDER = Path(__file__).parents[1] / "cases"
SUITES = [
    json.loads((FOLDER / name).read_text(encoding="utf-8")) for name in ("screen-study.json", "screen.json")
]
CASES = [{"tolerance": suite["tolerance"], **case} for suite in SUITES for case in suite["cases"]]


def assert_holds(want, got, tolerance, path="result"):
    if isinstance(want, dict):
        for key, item in want.items():
            assert_holds(item, got[key], tolerance, f"{path}.{key}")
    elif type(want) in (int, float):
        assert got == pytest.approx(want, rel=tolerance.get("rel", 0), abs=tolerance["abs"]), path
    else:
        assert (got, type(got)) == (want, type(want)), path


@pytest.mark.parametrize("case", [case for case in CASES if "expect" in case], ids=lambda case: case["name"])
def test_worked_case(case):
    assert_holds(case["expect"], screen(read_facts(case["input"]).facts), case["tolerance"])


@pytest.mark.parametrize("case", [case for case in CASES if "refuse" in case], ids=lambda case: case["name"])
def test_refused_case(case):
    with pytest.raises(Refused) as refusal:
        read_facts(case["input"])
    assert case["refuse"] in refusal.value.errors
