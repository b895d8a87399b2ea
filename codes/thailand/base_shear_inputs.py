"""The inputs of the 2550 regulation's static method."""

from typing import Any

from codes.ground.declare import choices, declare, number

MOST_STOREYS = 200

_STOREY = (
    number(
        "shear_storey",
        "height_m",
        "m",
        (0.1, 200),
        "Storey height",
        "Floor to floor.",
        required=True,
    ),
    number(
        "shear_storey",
        "dead_kn",
        "kn",
        (0.01, 1e8),
        "Dead load",
        "At the floor on top of this storey, with fixed equipment.",
        required=True,
    ),
    number(
        "shear_storey",
        "live_kn",
        "kn",
        (0, 1e8),
        "Live load",
        "Needed only for a warehouse.",
    ),
    number(
        "shear_storey",
        "stiffness_kn_m",
        "kn_m",
        (0.01, 1e12),
        "Lateral stiffness",
        "Give it to check the storey's drift.",
    ),
)

BASE_SHEAR_INPUTS = (
    declare(
        "shear",
        "area",
        "choice",
        "Area in the 2550 regulation",
        "The regulation sets no force for the watch area.",
        choices=choices(
            "shear.area",
            **{
                "1": "Area 1: Bangkok's soft clay",
                "2": "Area 2: near faults in the north and west",
            },
        ),
        required=True,
    ),
    declare(
        "shear",
        "importance",
        "choice",
        "Use of the building",
        (
            "Essential: hospitals, fire stations, relief and communication centres, airports, power and "
            "water works."
        ),
        choices=choices(
            "shear.importance",
            essential="Essential to the public",
            assembly="Gathers over 300 people",
            other="Other",
        ),
        required=True,
    ),
    declare(
        "shear",
        "system",
        "choice",
        "Lateral system",
        "A frame with only limited ductility is “other”.",
        choices=choices(
            "shear.system",
            wall_or_braced="Shear walls or braced frames",
            ductile_frame="Ductile moment frame",
            dual="Ductile frame with walls or bracing",
            water_tower="Braced water tower",
            other="Other",
        ),
        required=True,
    ),
    declare(
        "shear",
        "soil",
        "choice",
        "Soil",
        (
            "Rock includes up to 60 m of stiff soil over it. Soft is over 9 m of soft to medium clay; very "
            "soft is over 9 m with an undrained strength of at most 24 kPa."
        ),
        choices=choices(
            "shear.soil",
            rock="Rock",
            stiff="Stiff",
            soft="Soft",
            very_soft="Very soft",
        ),
        required=True,
    ),
    number(
        "shear",
        "width_m",
        "m",
        (0.1, 2000),
        "Width along the force",
        "Not needed for a ductile frame, or when the period is given.",
    ),
    number(
        "shear",
        "period_s",
        "s",
        (0.001, 30),
        "Natural period",
        "From an analysis. Leave empty to use the regulation's formula.",
    ),
    declare(
        "shear",
        "warehouse",
        "boolean",
        "Warehouse",
        "A quarter of the live load then counts as weight.",
        default=False,
    ),
    declare(
        "shear",
        "storeys",
        "objects",
        "Storeys",
        "From the ground up, without basements.",
        fields=_STOREY,
        minimum=1,
        maximum=MOST_STOREYS,
        required=True,
    ),
)


def example_base_shear() -> dict[str, Any]:
    """An invented four-storey school in the north."""
    floor = {"height_m": 3.5, "dead_kn": 3600, "live_kn": 1100, "stiffness_kn_m": 90_000}
    roof = {"height_m": 3.5, "dead_kn": 2200, "live_kn": 200, "stiffness_kn_m": 70_000}
    return {
        "area": "2",
        "importance": "assembly",
        "system": "other",
        "soil": "stiff",
        "width_m": 10,
        "warehouse": False,
        "storeys": [dict(each) for each in (floor, floor, floor, roof)],
    }
