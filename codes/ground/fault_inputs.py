"""The inputs of the fault-zone check."""

from dataclasses import replace
from typing import Any

from codes.ground.declare import choices, declare, number

MECHANISMS = choices(
    "fault.mechanism",
    **{
        "strike-slip": "Strike-slip",
        "reverse": "Reverse",
        "normal": "Normal",
    },
)
IMPORTANCES = choices(
    "fault.importance",
    low="Low",
    medium="Medium",
    high="High",
    very_high="Very high",
)

_BUILDING = (
    declare(
        "fault_building",
        "importance",
        "choice",
        "Importance",
        (
            "Very high: hospitals and fire stations. From Iran's Standard 2800 as recalled: high for "
            "schools and crowds, medium for homes and offices, low for sheds."
        ),
        choices=IMPORTANCES,
    ),
    replace(
        number(
            "fault_building",
            "storeys",
            None,
            (1, 300),
            "Storeys, with basements",
            "Count every level above and below ground.",
        ),
        kind="integer",
    ),
    number(
        "fault_building",
        "plan_m",
        "m",
        (0.1, 2000),
        "Longest side of the plan",
        "Measured at foundation level.",
    ),
    declare(
        "fault_building",
        "mat_foundation",
        "boolean",
        "Mat foundation",
        "One slab under the whole building, with its underside at one level.",
    ),
    number(
        "fault_building",
        "gap_m",
        "m",
        (0, 10_000),
        "Gap around the building",
        "The smallest gap to a neighbour, or to the soil beside a basement.",
    ),
    declare(
        "fault_building",
        "measures",
        "choice",
        "Measures taken",
        "The result lists both sets. Leave empty if the building was designed for neither.",
        choices=choices("fault.measures", general="General", special="Special"),
    ),
    number(
        "fault_building",
        "distance_to_trace_m",
        "m",
        (0, 20_100_000),
        "Distance to the active trace",
        "From the building's nearest edge.",
    ),
    declare(
        "fault_building",
        "in_zone",
        "boolean",
        "Inside the fault zone",
        "By an official map or a site study. Yes if any part of the plot is inside.",
    ),
)

FAULT_INPUTS = (
    declare(
        "fault",
        "mechanism",
        "choice",
        "Fault mechanism",
        "For an oblique fault, run each mechanism and keep the stricter result.",
        choices=MECHANISMS,
        required=True,
    ),
    number(
        "fault",
        "length_km",
        "km",
        (0.1, 2000),
        "Likely rupture length",
        "The length that could break in one earthquake.",
        required=True,
    ),
    number(
        "fault",
        "width_km",
        "km",
        (0.1, 500),
        "Fault width",
        "Measured down the fault's dip. Not needed with a site study.",
    ),
    number(
        "fault",
        "slip_rate_mm_yr",
        "mm_yr",
        (0.0001, 300),
        "Slip rate",
        "The long-term average. Not needed with a site study.",
    ),
    # The moment balance divides by zero at b = 1.5.
    number(
        "fault",
        "b",
        None,
        (0.1, 1.49),
        "Gutenberg-Richter b",
        "The region's value, usually 0.8 to 1.2.",
        default=1.0,
    ),
    number(
        "fault",
        "max_magnitude",
        None,
        (3, 10),
        "Largest magnitude",
        "Leave empty to estimate it from the length.",
    ),
    number(
        "fault",
        "min_magnitude",
        None,
        (0, 9),
        "Smallest magnitude",
        "Smaller earthquakes are left out of the balance.",
        default=4.0,
    ),
    number(
        "fault",
        "return_period_yr",
        "yr",
        (1, 1_000_000),
        "Return period",
        "The directive uses 475 years for medium importance.",
        default=475,
    ),
    number(
        "fault",
        "rigidity_pa",
        "pa",
        (1e8, 1e12),
        "Rigidity of the crust",
        "Usually 3e10. The directive prints 3e11, which is the figure in dyn/cm².",
        default=3e10,
    ),
    number(
        "fault",
        "design_displacement_m",
        "m",
        (0, 50),
        "Design displacement from a site study",
        "Replaces the estimate from the slip rate.",
    ),
    declare(
        "fault",
        "building",
        "object",
        "Building",
        "Leave empty to classify the zone only.",
        fields=_BUILDING,
    ),
)


def example_fault() -> dict[str, Any]:
    """An invented school beside an invented fault."""
    return {
        "mechanism": "strike-slip",
        "length_km": 30,
        "width_km": 15,
        "slip_rate_mm_yr": 1.4,
        "building": {
            "importance": "high",
            "storeys": 3,
            "plan_m": 36,
            "mat_foundation": True,
            "gap_m": 0.5,
            "measures": "special",
            "distance_to_trace_m": 120,
        },
    }
