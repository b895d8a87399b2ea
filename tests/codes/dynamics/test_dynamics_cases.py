import csv
import json
from pathlib import Path

import pytest

from codes.calculators import CALCULATORS, run
from codes.dynamics.records import read_record
from codes.dynamics.spectra import response_spectrum

TESTS = Path(__file__).parents[2]
RECORDS = TESTS.parents[1] / "shared" / "data" / "records"
FILES = [json.loads((TESTS / "cases" / f"{name}.json").read_text()) for name in ("record", "storey-response")]
needs_records = pytest.mark.skipif(not RECORDS.is_dir(), reason="PEER's records are not distributed")


@needs_records
@pytest.mark.parametrize(
    ("file", "case"),
    [pytest.param(file, case, id=case["name"][:40]) for file in FILES for case in file["cases"]],
)
def test_worked_cases(file, case):
    inputs = dict(case["input"])
    if isinstance(inputs["at2"], dict):
        inputs["at2"] = (RECORDS / Path(inputs["at2"]["$file"]).name).read_text()
    result = run(file["calculator"], inputs)
    assert list(result.get("errors", [])) == ([case["refuse"]] if "refuse" in case else [])
    for key, value in case.get("expect", {}).items():
        assert result[key] == pytest.approx(value, **file["tolerance"])


@needs_records
def test_real_records_are_read_and_match_peers_spectra():
    records = {file.name: read_record(file.read_text()) for file in RECORDS.glob("*.AT2")}
    assert all(0.06 < record.pga_g < 0.75 for record in records.values())
    table = csv.DictReader((RECORDS / "peer_psa.csv").read_text().splitlines())
    rows = [row for row in table if 0.1 <= float(row["period_s"]) <= 10]
    assert len(rows) > 200
    found = [response_spectrum(records[row["file"]], [float(row["period_s"])])[0] for row in rows]
    assert found == pytest.approx([float(row["sa_g"]) for row in rows], rel=0.02)


def test_the_example_pulse_peaks_at_its_own_period():
    result = run("record", CALCULATORS["record"].example() | {"periods_s": [0, 0.2, 0.4, 1]})
    assert result["sa"][0] == result["pga"]
    assert max(result["sa"]) == result["sa"][2]


def test_a_collapse_gives_no_drifts():
    example = CALCULATORS["storey-response"].example()
    assert len(run("storey-response", example)["peak_drift"]) == 2
    result = run("storey-response", example | {"scale": 50})
    assert result["collapsed"] and "peak_drift" not in result
