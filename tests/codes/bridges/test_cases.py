import json
import subprocess
import sys
from pathlib import Path

import pytest

from codes.calculators import CALCULATORS, run
from scripts.compare_columns import compare, table

ROOT = Path(__file__).parents[3]
COLUMNS = ROOT.parent / "shared/data/columns/aci369_rectangular_si.csv"
CASES = [
    pytest.param(name, case, id=f"{name} {case['name'][:30]}")
    for name in ("section", "pier-dcr")
    for case in json.loads((ROOT / "tests/cases" / f"{name}.json").read_text())["cases"]
]


@pytest.mark.parametrize(("name", "case"), CASES)
def test_worked_cases(name, case):
    result = run(name, case["input"])
    if "refuse" in case:
        assert [path.rpartition(".")[2] for path in result["errors"]] == [case["refuse"]]
    for key, value in case.get("expect", {}).items():
        exact = value is None or isinstance(value, str | bool)
        assert result[key] == (value if exact else pytest.approx(value, rel=0.005)), key


@pytest.mark.parametrize("name", ["section", "pier-dcr"])
def test_the_example_shows_its_working_in_thai(name):
    steps = run(name, CALCULATORS[name].example(), "th")["steps"]
    assert {"bridge_study", "recalled"} <= {step["provenance"] for step in steps}
    assert "AASHTO LRFD ข้อ" in steps[-1]["source"]


def test_numba_is_not_loaded_until_a_section_is_solved():
    script = "import sys, codes.bridges.calculators, codes.bridges.diagrams; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "False"


@pytest.mark.skipif(not COLUMNS.exists(), reason="The column tests may not be redistributed")
def test_the_documented_comparison_with_column_tests_is_current():
    assert table(compare(COLUMNS)) in (ROOT / "docs/methods/piers.md").read_text(encoding="utf-8")
