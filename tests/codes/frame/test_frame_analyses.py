import json
import math
import multiprocessing
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from codes.calculators import run
from codes.dynamics.records import Record
from codes.dynamics.spectra import response_spectrum
from codes.errors import Refused
from codes.fragility.scaling import Suite
from codes.fragility.target import Target
from codes.frame.analysis import (
    available,
    combine,
    default_records,
    periods,
    plan_stripes,
    pushover,
    shake,
    site_of,
)
from codes.frame.examples import tiny
from codes.frame.inputs import read_frame
from codes.frame.model.strength import opening_factor, shear_strength_kn
from codes.frame.motion import motion_of
from codes.frame.script import standalone
from codes.wording import localise
from scripts.frame_comparison import compare, mean_error, read_tests, rig

pytestmark = pytest.mark.skipif(not available(), reason="needs the frame extra")

COLUMN_TESTS = Path(__file__).parents[4] / "shared/data/columns/aci369_rectangular_si.csv"
needs_column_tests = pytest.mark.skipif(not COLUMN_TESTS.exists(), reason="needs the column tests")
COLUMN, BEAM = tiny()["columns"][0], tiny()["beams"][0]
TIMES = np.arange(0, 1.5, 0.01)
PULSE = Record("Pulse", 0.01, np.sin(2 * np.pi * TIMES / 0.5) * np.sin(np.pi * TIMES / 1.5))


def frame_with(**changes):
    return read_frame(tiny() | changes)


@pytest.fixture(scope="module")
def calculated():
    return run("frame", tiny())


@pytest.fixture(scope="module")
def plan(calculated):
    return plan_stripes(frame_with(), calculated["pushover"], [PULSE, PULSE], stripes=4)


def test_the_calculator_gives_periods_and_marked_pushovers(calculated):
    bare, walled = calculated["pushover"]["x"], calculated["pushover"]["y"]
    assert calculated["periods_s"]["x"] > 3 * calculated["periods_s"]["y"]
    assert walled["peak_kn"] > 3 * bare["peak_kn"]
    assert [each["mode"] for each in bare["states"][:2]] == ["yield", "spalling"]
    assert bare["failure"]["roof_drift"] == bare["roof_drift"][-1] < 0.04
    assert "fails in storey 1" in calculated["verdict_text"]
    json.dumps(calculated, allow_nan=False)


def test_the_period_under_stiff_beams_is_that_of_fixed_ended_columns():
    frame = frame_with(beams=[BEAM | {"depth_mm": 1000, "width_mm": 1000}], panels=[], storey_heights_m=[4])
    rigidity = 24e6 * 0.2**4 / 12 + 200e6 * 4 * 201e-6 * 0.061**2
    stiffness = 4 * 12 * rigidity / 3**3 - 176 / 3
    expected = 2 * math.pi * math.sqrt(176 / 9.81 / stiffness)
    assert periods(frame)["periods_s"] == pytest.approx({"x": expected, "y": expected}, rel=0.05)


def test_weak_beams_hinge_at_their_own_strength_unsqueezed_by_the_floor():
    column = COLUMN | {"size_x_mm": 300, "size_y_mm": 300, "bar_mm": 12, "tie_spacing_mm": 100}
    beam = BEAM | {"top_bars": 2, "bar_mm": 8}
    push = pushover(frame_with(columns=[column], beams=[beam], panels=[], floor_kpa=1), "x")
    column_knm, beam_knm = 4 * 113 * 0.3 * 0.14, 2 * 50.3 * 0.3 * 0.39
    assert push["peak_kn"] == pytest.approx(4 * (column_knm + beam_knm) / 2.8, rel=0.25)


def test_a_soft_storey_frame_fails_in_whichever_storey_is_open():
    for walled, bare in ((2, 1), (1, 2)):
        walls = [
            {"direction": way, "thickness_mm": 100, "from_storey": walled, "to_storey": walled}
            for way in "xy"
        ]
        push = pushover(frame_with(storey_heights_m=[3, 3], panels=walls), "x")
        assert push["failure"]["storey"] == bare
        assert push["peak_drifts"][bare - 1] > 10 * push["peak_drifts"][walled - 1]


def test_a_short_column_fails_early_in_shear(calculated):
    push = pushover(frame_with(panels=[{"direction": "x", "thickness_mm": 150, "height_m": 1.9}]), "-x")
    assert (push["failure"]["mode"], push["failure"]["short_column"]) == ("shear", True)
    assert push["failure"]["roof_drift"] < calculated["pushover"]["x"]["failure"]["roof_drift"] / 3


def test_openings_weaken_a_panel():
    assert [opening_factor(share) for share in (0, 0.25, 0.6)] == pytest.approx([1, 0.6375, 0])


def test_a_frame_that_cannot_stand_is_refused():
    with pytest.raises(Refused, match=r"columns: .*own weight"):
        pushover(frame_with(spans_x_m=[15], spans_y_m=[15], floor_kpa=30), "x")


@needs_column_tests
def test_the_fibre_column_gives_the_tested_strength():
    assert mean_error([compare(row) for row in read_tests(COLUMN_TESTS, "flexure")[::20]]) < 0.15


@needs_column_tests
def test_shear_strength_is_near_the_databases_own():
    ratios = []
    for row in read_tests(COLUMN_TESTS, "shear"):
        frame, height = rig(row), float(row["shear_span_mm"]) / 500
        ours = shear_strength_kn(frame, frame["columns"][0], "x", height, float(row["axial_load_kn"]))
        ratios.append(ours / float(row["calc_shear_strength_vo_kn"]))
    assert np.median(ratios) == pytest.approx(1, abs=0.1)


def test_gentle_shaking_gives_the_elastic_spectrums_drift(calculated, plan):
    frame, period = frame_with(), calculated["periods_s"]["x"]
    found = shake(frame, PULSE, 0.01, plan)
    scale = 0.01 * Suite([PULSE]).scales(Target.of(site_of(frame)), plan["periods_s"]["x"])[0]
    elastic = scale * response_spectrum(PULSE, [period], 0.025)[0] * 9.81 * (period / (2 * math.pi)) ** 2 / 3
    assert (found["state"], found["converged"], found["cause"]) == (0, True, None)
    assert elastic * 0.9 < found["drift"] < elastic * 2  # the beams crack at once


def test_violent_shaking_stops_at_ds4(plan):
    found = shake(frame_with(), PULSE, 20, plan)
    assert (found["state"], found["converged"], list(found["peak_drifts"])) == (4, True, ["x"])


def test_trimming_a_record_keeps_its_spectrum():
    record = default_records(frame_with())[0]
    motion = motion_of(record, 1, 0.5)
    trimmed = Record("", motion["dt_s"], np.array(motion["acceleration_g"]))
    assert trimmed.duration_s < 0.6 * record.duration_s
    assert response_spectrum(trimmed, [0.5, 1]) == pytest.approx(
        response_spectrum(record, [0.5, 1]), rel=0.05
    )


def test_a_run_without_an_answer_is_reported_and_never_undamaged(plan):
    lost = shake(frame_with(), PULSE, 1.0, plan, time_limit_s=0.001)
    assert (lost["state"], lost["converged"], lost["reason"]) == (4, False, "time_limit")
    calm = lost | {"state": 0, "converged": True, "reason": None, "drift": 0.001}
    runs = [
        each
        for im in plan["intensities"]
        for each in (calm | {"im": im}, lost if im == 1 else calm | {"im": im})
    ]
    result = combine(runs, plan)
    assert [each["counts"] for each in result["stripes"] if each["unconverged"]] == [[1, 0, 0, 0, 1]]
    assert result["overall_dbe"] == "severe"
    assert "1 of 8 analyses gave no answer (ran out of time)" in localise(result, "en")["warnings"][0]
    with pytest.raises(Refused, match="runs"):
        combine(runs[1:], plan)


def test_the_stripes_bracket_the_states(plan):
    assert {1, 1.5} < set(plan["intensities"]) and len(plan["intensities"]) == 4
    assert plan["intensities"][0] < 0.5 and plan["order"] == ["x", "y"]


def test_no_stripe_is_wasted_far_above_the_collapse_of_a_walled_frame():
    frame = frame_with(panels=[{"direction": way, "thickness_mm": 100} for way in "xy"], floor_kpa=25)
    plan = plan_stripes(frame, {way: pushover(frame, way) for way in "xy"}, 1)
    states = [shake(frame, default_records(frame)[0], im, plan)["state"] for im in plan["intensities"]]
    assert states[0] == 0 and 1 <= states.count(4) <= 3


def run_script(folder, text, *arguments):
    (folder / "frame.py").write_text(text)
    return subprocess.run(
        [sys.executable, "frame.py", *arguments], cwd=folder, capture_output=True, text=True
    )


def test_the_script_runs_by_itself(tmp_path, calculated):
    text = standalone(frame_with())
    assert "codes." not in text and "numpy" not in text
    assert (
        f"Pushover x: peak {calculated['pushover']['x']['peak_kn']:.0f} kN"
        in run_script(tmp_path, text).stdout
    )


def response_of_script(folder, text, scale=1):
    job = {"analysis": "response", "motions": {"x": motion_of(PULSE, scale, 0.5)}}
    (folder / "job.json").write_text(json.dumps(job))
    run_script(folder, text, "job.json")
    return json.loads((folder / "result.json").read_text())["x"]


def test_a_step_that_will_not_converge_is_retried_and_then_reported(tmp_path):
    found = response_of_script(tmp_path, standalone(frame_with()).replace("1e-4, 1e-3", "1e-4, 0.0"))
    assert (found["converged"], found["retries"]) == (False, 4)


def test_steps_that_fail_and_are_retried_leave_no_trace(tmp_path):
    text = standalone(frame_with())
    smooth = response_of_script(tmp_path, text, 0.1)
    stumbling = response_of_script(
        tmp_path, text.replace('(("Newton",), ITERATIONS)', '(("Newton",), 1)'), 0.1
    )
    assert smooth["retries"] == 0 and stumbling["retries"] > 10
    assert (stumbling["converged"], stumbling["state"]) == (True, smooth["state"])
    assert stumbling["peak_drifts"] == pytest.approx(smooth["peak_drifts"], rel=0.01)


def test_a_daemonic_worker_can_run_an_analysis():
    worker = multiprocessing.get_context("fork").Process(target=periods, args=[frame_with()], daemon=True)
    worker.start()
    worker.join()
    assert worker.exitcode == 0
