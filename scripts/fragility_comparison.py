"""The tables of docs/methods/storey-model.md: `python -m scripts.fragility_comparison SHARED_FOLDER`."""

import argparse
import csv
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from codes.dynamics.records import Record, read_at2
from codes.facts import Facts, parse_cell, read_facts
from codes.fragility.constants import TABLE
from codes.fragility.simulate import simulate
from codes.fragility.synthetic import synthetic_suite
from codes.thailand.hazard import site_for
from screening.analysis.validation.published import REPORT, publish
from screening.analysis.validation.reading import read_sample

# Panyaroj (2023), in multiples of the design earthquake.
STUDY_DS3 = {
    "School01": 1.20,
    "School02": 2.02,
    "Office01": 0.71,
    "Office02": 1.18,
    "Apartment01": 0.69,
    "Apartment02": 1.31,
    "Commercial01": 0.98,
}
_STRONGEST_CONCRETE_MPA = 50
_DRIFT_COLUMNS = {"peak": "drift_at_peak_pct", "failure": "drift_at_80pct_peak_pct"}


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_buildings(path: Path) -> dict[str, Facts]:
    return {
        row["reference"]: read_facts({key: parse_cell(key, cell) for key, cell in row.items()}).facts
        for row in read_rows(path)
    }


def read_records(folder: Path) -> list[Record]:
    return [read_at2(path.read_text("latin-1"), path.stem) for path in sorted(folder.glob("*.AT2"))]


def column_regression(path: Path) -> dict[str, float]:
    """The drift coefficients, by their names among the constants, with each fit's scatter."""
    rows = [
        row
        for row in read_rows(path)
        if all(row[key] for key in _DRIFT_COLUMNS.values())
        and float(row["fc_mpa"]) <= _STRONGEST_CONCRETE_MPA
        and float(row["tie_area_ratio"]) > 0
    ]

    def values(key: str) -> np.ndarray:
        return np.array([float(row[key]) for row in rows])

    terms = {
        "intercept": np.ones(len(rows)),
        "axial": values("axial_load_ratio"),
        "ties": np.log(values("tie_area_ratio")),
        "span": np.log(values("shear_span_to_effective_depth")),
    }
    design = np.column_stack(list(terms.values()))
    found = {"tests": float(len(rows))}
    for stage, key in _DRIFT_COLUMNS.items():
        log_drift = np.log(values(key) / 100)
        coefficients = np.linalg.lstsq(design, log_drift, rcond=None)[0]
        found |= {f"{stage}_{term}": float(each) for term, each in zip(terms, coefficients, strict=True)}
        found[f"{stage}_scatter"] = float((log_drift - design @ coefficients).std())
    return found


def severe_medians(results: Mapping[str, Mapping[str, Any]]) -> dict[str, float]:
    return {name: result["curves"][2]["median"] for name, result in results.items()}


def rms_log_ratio(medians: Mapping[str, float]) -> float:
    return math.sqrt(
        sum(math.log(medians[name] / study) ** 2 for name, study in STUDY_DS3.items()) / len(STUDY_DS3)
    )


def _print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row), "|")
    print()


def _print_comparison(buildings: Mapping[str, Facts], records: Sequence[Record]) -> None:
    synthetic = {name: simulate(facts) for name, facts in buildings.items()}
    real = {name: simulate(facts, records) for name, facts in buildings.items()}
    ours, on_real = severe_medians(synthetic), severe_medians(real)
    _print_table(
        ("Building", "Period (s)", "Study", "Synthetic", "÷ study", "Real records", "÷ study"),
        [
            (
                name,
                synthetic[name]["period_s"],
                study,
                ours[name],
                ours[name] / study,
                on_real[name],
                on_real[name] / study,
            )
            for name, study in STUDY_DS3.items()
        ],
    )
    print(f"RMS log ratio: {rms_log_ratio(ours):.3f} synthetic, {rms_log_ratio(on_real):.3f} real\n")
    rows = []
    for name in buildings:
        pairs = list(zip(synthetic[name]["curves"], real[name]["curves"], strict=True))
        rows.append(
            (name, *(a["median"] / b["median"] for a, b in pairs), *(each["beta"] for each in pairs[0]))
        )
    _print_table(("Synthetic ÷ real", "DS1", "DS2", "DS3", "DS4", "beta, synthetic", "beta, real"), rows)
    for way, each in synthetic["Commercial01"]["pushover"].items():
        print(f"Commercial01 {way}: {each['peak_kn']:,.0f} kN at {each['peak_roof_drift']:.2%} roof drift")


def _print_other_seeds(buildings: Mapping[str, Facts]) -> None:
    site = site_for(buildings["School01"])
    assert site is not None
    for seed in range(2, 7):
        suite = synthetic_suite(site, seed)
        medians = severe_medians({name: simulate(facts, suite) for name, facts in buildings.items()})
        print(f"Seed {seed}: RMS log ratio {rms_log_ratio(medians):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "shared", type=Path, help="holds samples/chiang-rai.csv, data/records and data/columns"
    )
    parser.add_argument(
        "--damage", action="store_true", help="instead, renew the published outcome on the Türkiye survey"
    )
    options = parser.parse_args()
    shared = options.shared
    if options.damage:
        publish(REPORT, read_sample(shared / "data/surveys/turkiye_2023.csv").report())
        return
    buildings = read_buildings(shared / "samples/chiang-rai.csv")
    _print_comparison(buildings, read_records(shared / "data/records"))
    _print_other_seeds(buildings)
    print()
    regression = column_regression(shared / "data/columns/aci369_rectangular_si.csv")
    _print_table(("Column tests", "Value"), [(name, f"{value:.4g}") for name, value in regression.items()])
    _print_table(
        ("Constant", "Value", "Standing", "Source"),
        [(f"`{name}`", f"{each.value:g}", each.provenance, each.source) for name, each in TABLE.items()],
    )


if __name__ == "__main__":
    main()
