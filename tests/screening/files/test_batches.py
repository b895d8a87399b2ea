"""`calc` and `score` on a researcher's list. No test here has a database."""

import csv
import io
import json

import numpy as np
import pytest
from django.core.management import CommandError

from codes.calculators import CALCULATORS, run
from screening.files import console
from tests.screening.files.files import write_workbook
from tests.screening.files.test_commands import command
from tests.screening.files.test_office_lists import OFFICE


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_list_of_piers_gives_what_its_json_gives():
    (result,) = json.loads(command("calc", "pier-dcr", OFFICE / "pier-group-unit.csv")[0])
    assert (result["row"], result["reference"], result["extra_columns"]) == (3, "GU-1", {"pier": "P1"})
    assert result["dcr"] == pytest.approx(0.961, abs=0.001)


def test_each_row_keeps_its_reference_and_columns_even_when_refused(tmp_path):
    rows = [
        ["reference", "ss", "s1", "soil", "sds"],
        ["A", 0.9, 0.2, "D", "=mine"],
        ["A", "big", 0.2, "D", "b"],
    ]
    path = write_workbook(tmp_path / "sites.xlsx", rows, lambda _, sheet: sheet.write_string(1, 4, "=mine"))
    out, err = command("calc", "spectrum", path, "--format", "csv")
    good, bad = table(out)
    assert float(good["sds"]) == run("spectrum", {"ss": 0.9, "s1": 0.2, "soil": "D"})["sds"]
    assert (good["extra: sds"], bad["reference"], bad["extra: sds"]) == ("'=mine", "A", "b")
    assert bad["errors"] in err
    assert "Row 3: ss" in err


def test_a_list_with_no_input_names_the_inputs(tmp_path):
    (path := tmp_path / "a.csv").write_text("a,b\n1,2\n")
    with pytest.raises(CommandError, match="The inputs are: province, district"):
        command("calc", "spectrum", path)


@pytest.mark.parametrize("how", [["score"], ["calc", "screen"]])
def test_scores_keep_the_users_columns(tmp_path, how):
    (path := tmp_path / "a.csv").write_text("reference,storeys,plot,risk\nA,2,,x\nB,many,7,y\n")
    rows = table(command(*how, path, "--format", "csv")[0])
    assert [(row["reference"], row["plot"], row["extra: risk"]) for row in rows] == [
        ("A", "", "x"),
        ("B", "7", "y"),
    ]


def test_fragility_takes_a_folder_of_records(tmp_path):
    (folder := tmp_path / "records").mkdir()
    for seed in range(3):
        shaking = np.random.default_rng(seed).normal(0, 0.1, 400) * np.hanning(400)
        np.savetxt(folder / f"{seed}.txt", np.column_stack([np.arange(400) * 0.02, shaking]), fmt="%.5f")
    (folder / "readme.txt").write_text("Noise, for a test.")
    building = {"reference": "F-1"} | CALCULATORS["fragility"].example()
    path = write_workbook(tmp_path / "buildings.xlsx", [list(building), list(building.values())])
    out, err = command(
        "calc", "fragility", path, "--records", folder, "--record-unit", "g", "--format", "csv"
    )
    (row,) = table(out)
    assert (row["reference"], row["suite.records"], row["suite.synthetic"]) == ("F-1", "3", "false")
    assert "curves.4.median" in row
    assert "readme.txt" in err
    with pytest.raises(CommandError, match="--record-unit"):
        command("calc", "fragility", path, "--records", folder)


def test_a_long_run_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(console, "_QUIET_SECONDS", 0)
    command("calc", "screen", OFFICE / "list-ditto.csv")
    assert "4/4" in capsys.readouterr().err
