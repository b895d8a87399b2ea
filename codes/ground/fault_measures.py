"""The directive's general and special measures that concern one building, in our own words."""

from collections.abc import Mapping
from typing import Any

from codes.ground.declare import phrases
from codes.ground.fault_wording import clause
from codes.ground.findings import round_up

_TEXTS = phrases(
    "fault.measure",
    shaking="Design in full for near-fault shaking as well as for the ground's offset.",
    shape=(
        "Keep the plan simple, symmetric and the same at every level, with no split floors and nothing "
        "heavy on cantilevers, slender members or long spans."
    ),
    ties="Tie all load-bearing members together, with floors that act as diaphragms.",
    lifelines=(
        "Give service connections, above all gas and power, the strength and slack to survive the offset."
    ),
    supervision=(
        "Check design and construction twice over: review every drawing and calculation, write a project "
        "specification and test the materials."
    ),
    divert=(
        "Make the building press on the ground enough to turn a rupture aside from under it. Assume the "
        "worst position and dip unless they are known."
    ),
    trench=(
        "Before building, have an experienced geologist log trenches across the fault's direction and date "
        "the layers. Geophysics alone is not enough. Have the report reviewed independently, and stay 5 m "
        "from any active trace."
    ),
    gap=(
        "Keep basement walls clear of the soil, and the building clear of its neighbours, down to below the "
        "foundation. Allow extra for tilt and twist. Leave the gap empty or fill it with something soft, "
        "such as geofoam."
    ),
    mat=(
        "Use a thick, strong mat with a level underside. Any piles must sit under such a mat and yield "
        "before they drag the building with the ground."
    ),
    fill=(
        "Under the mat, lay an even {depth:.2f} m or more of clean, well-graded sand and gravel on a level "
        "bed. Compact it to 50 to 65% relative density, or 90 to 95% of standard maximum density."
    ),
    sliding_layer=(
        "Under the mat, lay two 1.5 mm HDPE sheets and a 10 mm low-friction geosynthetic within at least "
        "0.30 m of sand."
    ),
    robustness=(
        "Make every frame strong and ductile, so that losing any one column, beam, wall or slab does only "
        "local damage."
    ),
    strike_slip=(
        "Check the building for the ground's drag under the mat and its push on the sides, with no credit "
        "for the sliding layer."
    ),
    loads=(
        "Apply the offset as an ultimate load with a factor of 1.0: the design displacement together with "
        "the design shaking, or the maximum displacement and the shaking as two separate cases."
    ),
    non_structural=(
        "Use partitions, cladding and other non-structural parts that can follow the building's distortion."
    ),
    mat_forces=(
        "Analyse the mat and the structure on the deformed ground, with parts of the mat unsupported, and "
        "size the mat and its steel for those forces."
    ),
    mat_tilt="Find the mat's overall tilt, and check stability, continued use and P-delta forces.",
    mat_bending="Find how the mat bends, and apply that to the columns as uneven settlement.",
)

_GENERAL = {
    "shaking": "5",
    "shape": "5",
    "ties": "5",
    "lifelines": "5",
    "supervision": "5",
    "divert": "6-1",
    "trench": "6-2, A2",
    "gap": "8",
    "mat": "9",
    "sliding_layer": "10",
    "robustness": "11-1, 11-2",
    "strike_slip": "11-4",
    "loads": "11-5",
    "non_structural": "12",
}
_SPECIAL = ("mat_forces", "mat_tilt", "mat_bending")


def measures_for(
    limits: Mapping[str, Any], mechanism: str, fills: Mapping[str, float], level: str
) -> dict[str, Any]:
    """The special measures come on top of the general ones. `fills` is the fill's depth at each level."""
    applies = {
        "trench": limits["trench_required"],
        "sliding_layer": limits["sliding_layer"],
        "strike_slip": mechanism == "strike-slip",
    }
    general = [_measure(name, number) for name, number in _GENERAL.items() if applies.get(name, True)]
    special = [_measure(name, "9") for name in _SPECIAL]
    if fills["general"]:
        special.append(_measure("fill", "10", depth=round_up(fills["special"])))
        if level == "general":
            general.append(_measure("fill", "10", depth=round_up(fills["general"])))
    return {"general_measures": general, "special_measures": special}


def _measure(name: str, number: str, **values: float) -> dict[str, Any]:
    return {"id": name, "text": _TEXTS[name](**values), "source": clause(number), "provenance": "source"}
