from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.editions import Edition
from codes.errors import Refused
from codes.facts import FACTS, read_facts
from codes.risk import wording
from codes.risk.curves import CURVES, read_curves
from codes.screen import screen
from codes.wording import phrase


def _risk(raw: Mapping[str, Any], edition: Edition) -> dict[str, Any]:
    reading = read_facts({key: value for key, value in raw.items() if key != CURVES.key})
    curves = None if raw.get(CURVES.key) is None else read_curves(raw[CURVES.key])
    result = screen(reading.facts, edition, reading.warnings, curves)
    if result["site"] is None:
        raise Refused.field("province", wording.NO_SITE)
    assumed = result["site"]["assumed"] + result["risk"]["assumed"]
    return {**result["risk"], "assumed": assumed, "warnings": result["warnings"]}


def _example() -> dict[str, Any]:
    return {
        "province": "Chiang Rai",
        "district": "Mae Lao",
        "use": "school",
        "occupants": 280,
        "storeys": 2,
        "floor_area_m2": 650,
        "year_built": 1990,
        "building_type": "C3",
        "soft_storey": False,
        "short_columns": True,
        "torsion": False,
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "risk",
        phrase("calculator.risk", "Risk of a building"),
        (*FACTS.values(), CURVES),
        _risk,
        summary=phrase(
            "calculator.risk.summary",
            "The chance of collapse, expected deaths and yearly loss, from a building's facts.",
        ),
        example=_example,
    ),
)
