"""The script's command line."""

import argparse
import json
import signal
from pathlib import Path
from typing import Any

from codes.frame.model.analyses import Overloaded, find_periods, push_over, respond
from codes.frame.model.damage import WORST_STATE
from codes.frame.model.layout import WAYS, Frame


def run_job(frame: Frame, job: dict[str, Any]) -> dict[str, Any]:
    if "alarm_s" in job and hasattr(signal, "alarm"):
        signal.alarm(job["alarm_s"])  # ends a hung analysis even if its caller has died
    try:
        if job["analysis"] == "periods":
            return find_periods(frame)
        if job["analysis"] == "pushover":
            return push_over(frame, job["direction"])
        responses = {}
        for way, motion in job["motions"].items():
            responses[way] = respond(frame, way, motion)
            if responses[way]["state"] == WORST_STATE:
                break
        return responses
    except Overloaded:
        return {"overloaded": True}


def print_summary(frame: Frame) -> None:
    print("Periods (s):", ", ".join(f"{mode['period_s']:.3f}" for mode in find_periods(frame)["modes"]))
    for way in (*WAYS, *(f"-{way}" for way in WAYS)):
        push = push_over(frame, way)
        peak = max(point["base_shear_kn"] for point in push["points"])
        ending = push["cause"] if push["converged"] else "did not converge"
        print(f"Pushover {way}: peak {peak:.0f} kN; DS{push['state']}: {ending}")


def main(frame: Frame) -> None:
    parser = argparse.ArgumentParser(description="Prints the frame's periods and pushovers, or runs one job.")
    parser.add_argument("job", nargs="?", type=Path, help="a JSON file: see run_job")
    parser.add_argument("result", nargs="?", type=Path, default="result.json")
    given = parser.parse_args()
    if given.job:
        given.result.write_text(
            json.dumps(run_job(frame, json.loads(given.job.read_text())), allow_nan=False)
        )
    else:
        print_summary(frame)
