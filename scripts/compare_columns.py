"""Measured over predicted strength for the flexure-governed tests of the ACI 369 rectangular column database.

python -m scripts.compare_columns aci369_rectangular_si.csv
"""

import argparse
import csv
from collections.abc import Callable
from pathlib import Path
from statistics import mean, stdev
from typing import NamedTuple

from codes.bridges.section import Bar, Section


class Comparison(NamedTuple):
    ratio: float
    axial_ratio: float
    fc_mpa: float


GROUPS: dict[str, Callable[[Comparison], bool]] = {
    "All": lambda test: True,
    "Axial load up to 0.2 f'c Ag": lambda test: test.axial_ratio <= 0.2,
    "Axial load over 0.2 f'c Ag": lambda test: test.axial_ratio > 0.2,
    "f'c up to 50 MPa": lambda test: test.fc_mpa <= 50,
    "f'c over 50 MPa": lambda test: test.fc_mpa > 50,
}


def specimen(row: dict[str, str]) -> Section:
    """Bent along x. Bars spread along y only to be apart: their y does not change the moment."""
    depth, width = float(row["depth_mm"]), float(row["width_mm"])
    outer = float(row["effective_depth_mm"]) - depth / 2
    middle_layers = int(row["middle_bars_parallel"])
    layers = [
        (outer, row["bars_face1"], row["bar_diameter_face1_mm"]),
        (-outer, row["bars_face2"], row["bar_diameter_face2_mm"]),
        *(
            (
                outer * (2 * layer / (middle_layers + 1) - 1),
                row["middle_bars_perpendicular"],
                row["middle_bar_diameter_mm"],
            )
            for layer in range(1, middle_layers + 1)
        ),
    ]
    bars: list[Bar] = [
        (x, width * ((number + 0.5) / int(count) - 0.5), float(diameter))
        for x, count, diameter in layers
        for number in range(int(count))
    ]
    return Section(False, depth, width, tuple(bars), float(row["fc_mpa"]), float(row["fy_longitudinal_mpa"]))


def compare(path: Path) -> list[Comparison]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["failure_mode_inferred"] == "flexure"]
    comparisons = []
    for row in rows:
        measured = float(row["peak_shear_kn"]) * float(row["shear_span_mm"]) / 1e3
        predicted = specimen(row).capacity(float(row["axial_load_kn"]), 0).moment_knm
        comparisons.append(
            Comparison(measured / predicted, float(row["axial_load_ratio"]), float(row["fc_mpa"]))
        )
    return comparisons


def table(comparisons: list[Comparison]) -> str:
    """As docs/methods/piers.md shows it."""
    lines = [
        "| Tests | Count | Mean | Coefficient of variation | Lowest | Highest | Under 1 |",
        "|---" * 7 + "|",
    ]
    for name, belongs in GROUPS.items():
        ratios = [test.ratio for test in comparisons if belongs(test)]
        lines.append(
            f"| {name} | {len(ratios)} | {mean(ratios):.2f} | {stdev(ratios) / mean(ratios):.0%} "
            f"| {min(ratios):.2f} | {max(ratios):.2f} | {sum(ratio < 1 for ratio in ratios)} |"
        )
    return "\n".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    print(table(compare(parser.parse_args().file)))
