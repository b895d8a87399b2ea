"""The frame model beside the ACI 369 rectangular column tests and the study's shophouse.

python -m scripts.frame_comparison aci369_rectangular_si.csv
"""

import argparse
import csv
import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from codes.frame.analysis import pushover
from codes.frame.examples import shophouse
from codes.frame.inputs import read_frame
from codes.frame.model.layout import Frame

STUDY_PEAKS = {"x": (1661, 0.0073), "y": (6094, 0.0043)}
_SPAN_M, _BEAM_M = 30, 1


class Comparison(NamedTuple):
    """Ratios are model over test."""

    strength: float
    failure_drift: float | None
    mode: str | None  # None if the push did not converge


def read_tests(path: Path, mode: str) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if row["failure_mode_inferred"] == mode]


def rig(row: dict[str, str]) -> Frame:
    """Four of the specimen under beams too stiff to bend, so that the test runs through the whole model."""
    depth, width, tie = (float(row[key]) for key in ("depth_mm", "width_mm", "tie_diameter_mm"))
    along, across = int(row["middle_bars_parallel"]) + 2, max(int(row["bars_face1"]), 2)
    # The model has one size of bar, so the steel's area is shared equally.
    bar = math.sqrt(
        4 / math.pi * float(row["longitudinal_ratio"]) * depth * width / (2 * (along + across) - 4)
    )
    steel = {
        "bar_mm": bar,
        "tie_mm": tie,
        "cover_mm": depth - float(row["effective_depth_mm"]) - tie - bar / 2,
    }
    ties = {"tie_spacing_mm": float(row["tie_spacing_mm"]), "tie_legs": float(row["tie_legs_parallel"])}
    beam = {"width_mm": 1e5, "depth_mm": 1000 * _BEAM_M, "top_bars": 1e5, "bottom_bars": 1e5}
    return {
        "spans_x_m": [_SPAN_M],
        "spans_y_m": [_SPAN_M],
        "storey_heights_m": [2 * float(row["shear_span_mm"]) / 1000 + _BEAM_M],
        "floor_kpa": 4 * max(float(row["axial_load_kn"]), 1) / _SPAN_M**2,
        "concrete_mpa": float(row["fc_mpa"]),
        "bar_mpa": float(row["fy_longitudinal_mpa"]),
        "tie_mpa": float(row["fy_tie_mpa"]),
        "columns": [
            {"size_x_mm": depth, "size_y_mm": width, "bars_x": along, "bars_y": across} | steel | ties
        ],
        "beams": [beam | steel],
    }


def compare(row: dict[str, str]) -> Comparison:
    frame = rig(row)
    push, height = pushover(frame, "x"), frame["storey_heights_m"][0]
    failure, measured = push["failure"], float(row["drift_at_80pct_peak_pct"] or 0) / 100
    drift = failure["roof_drift"] * height / (height - _BEAM_M) / measured if failure and measured else None
    return Comparison(push["peak_kn"] / 4 / float(row["peak_shear_kn"]), drift, failure and failure["mode"])


def mean_error(comparisons: list[Comparison]) -> float:
    return mean(abs(each.strength - 1) for each in comparisons)


def table_row(name: str, comparisons: list[Comparison]) -> str:
    drifts = [each.failure_drift for each in comparisons if each.failure_drift]
    modes = [each.mode for each in comparisons]
    return (
        f"| {name} | {len(modes)} | {mean(each.strength for each in comparisons):.2f} | "
        f"{mean_error(comparisons):.1%} | {median(drifts):.2f} | "
        f"{modes.count('shear')} | {modes.count(None)} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path)
    path = parser.parse_args().tests
    print("| Failure | Tests | Strength | Mean error | Drift at DS4 | Fail in shear | Not converged |")
    for mode in ("flexure", "flexure-shear", "shear"):
        with ThreadPoolExecutor(2) as pool:
            print(table_row(mode, list(pool.map(compare, read_tests(path, mode)))), flush=True)
    for way, (peak, drift) in STUDY_PEAKS.items():
        push = pushover(read_frame(shophouse()), way)
        print(
            f"Shophouse along {way}: {push['peak_kn']:,.0f} kN at {push['peak_roof_drift']:.2%} "
            f"(study: {peak:,} kN at {drift:.2%}); DS4: {push['failure']}"
        )


if __name__ == "__main__":
    main()
