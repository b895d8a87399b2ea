from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.editions import Edition
from codes.facts import FACTS, read_facts
from codes.fragility import fit
from codes.fragility.simulate import MODEL, simulate
from codes.wording import phrase


def _fragility(raw: Mapping[str, Any], _edition: Edition) -> dict[str, Any]:
    reading = read_facts({key: value for key, value in raw.items() if key != MODEL.key})
    result = simulate(reading.facts, model=raw.get(MODEL.key), waiting=True)
    return result | {"warnings": reading.warnings + result["warnings"]}


def _example_stripes() -> dict[str, Any]:
    counts = {0.5: [9, 9, 2, 0, 0], 1: [1, 6, 8, 4, 1], 1.5: [0, 1, 5, 7, 7], 2: [0, 0, 2, 4, 14]}
    return {"stripes": [{"im": im, "counts": each} for im, each in counts.items()], "method": "ordered"}


def _example_building() -> dict[str, Any]:
    return {
        "province": "Chiang Rai",
        "district": "Mueang Chiang Rai",
        "building_type": "C3",
        "storeys": 3,
        "height_m": 10.5,
        "upper_floor_area_m2": 600,
        "column_area_m2": 1.8,
        "infill_solid_x_m2": 1.5,
        "infill_solid_y_m2": 4,
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "fragility-fit",
        phrase("calculator.fragility_fit", "Fit fragility curves"),
        fit.INPUTS,
        lambda raw, _edition: fit.fragility_fit(raw),
        summary=phrase(
            "calculator.fragility_fit.summary",
            "Lognormal curves with confidence bands, from counts of records in each damage state.",
        ),
        example=_example_stripes,
        most_at_once=100,
    ),
    Calculator(
        "fragility",
        phrase("calculator.fragility", "Fragility of a building"),
        (*FACTS.values(), MODEL),
        _fragility,
        summary=phrase(
            "calculator.fragility.summary",
            "The chance of each damage state of a concrete building, from a storey model under synthetic "
            "records.",
        ),
        example=_example_building,
        most_at_once=10,
    ),
)
