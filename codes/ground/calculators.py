from codes.calculator import Calculator
from codes.ground.fault_inputs import FAULT_INPUTS, example_fault
from codes.ground.fault_zone import fault_zone
from codes.ground.landslide import landslide
from codes.ground.landslide_inputs import LANDSLIDE_INPUTS, example_landslide
from codes.wording import phrase

CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "fault-zone",
        phrase("calculator.fault_zone", "Fault-zone check"),
        FAULT_INPUTS,
        lambda raw, _edition: fault_zone(raw),
        summary=phrase(
            "calculator.fault_zone.summary",
            "How far a fault may offset the ground, and what may be built there, by Iran's directive.",
        ),
        example=example_fault,
    ),
    Calculator(
        "landslide",
        phrase("calculator.landslide", "Landslide check"),
        LANDSLIDE_INPUTS,
        lambda raw, _edition: landslide(raw),
        summary=phrase(
            "calculator.landslide.summary",
            "Whether a wall and its supports can hold landslide debris, by Japan's method.",
        ),
        example=example_landslide,
    ),
)
