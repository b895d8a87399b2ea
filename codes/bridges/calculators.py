from typing import Any

from codes.bridges.pier import assess
from codes.bridges.pier_inputs import PIER_INPUTS
from codes.bridges.section_strength import SECTION_INPUTS, section_strength
from codes.calculator import Calculator
from codes.wording import phrase


def example_pier() -> dict[str, Any]:
    """An invented pier."""
    return {
        "site": {"province": "57", "district": "5701", "soil": "D"},
        "importance": "essential",
        "height_m": 8,
        "section": {
            "shape": "circular",
            "diameter_mm": 1500,
            "bars": 32,
            "bar_mm": 28,
            "bar_centre_cover_mm": 80,
            "fc_mpa": 28,
            "fy_mpa": 400,
            "ties": "tied",
            "tie_mm": 12,
            "tie_spacing_mm": 200,
            "fyt_mpa": 240,
        },
        "dc_kn": 3500,
        "dw_kn": 350,
        "spans_m": [20, 20],
        "lanes": 2,
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "section",
        phrase("calculator.section", "Column section strength"),
        SECTION_INPUTS,
        lambda raw, _edition: section_strength(raw),
        summary=phrase(
            "calculator.section.summary",
            "The moment that a concrete column can carry at an axial load, bent in any direction.",
        ),
        example=lambda: {"section": example_pier()["section"], "axial_kn": 5000, "angle_deg": 0},
        most_at_once=1000,
    ),
    Calculator(
        "pier-dcr",
        phrase("calculator.pier_dcr", "Bridge pier demand-capacity ratio"),
        PIER_INPUTS,
        lambda raw, _edition: assess(raw),
        summary=phrase(
            "calculator.pier_dcr.summary",
            "Whether a pier can carry the design earthquake in axial load, flexure and shear.",
        ),
        example=example_pier,
        most_at_once=200,
    ),
)
