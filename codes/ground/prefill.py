"""What a building's facts say for each check. A value that they do not give is left for the engineer."""

from collections.abc import Mapping
from math import ceil, floor, sqrt
from typing import Any

from codes.facts import Fact
from codes.fragility.constants import TABLE
from codes.ground.declare import phrases
from codes.ground.fault_inputs import FAULT_INPUTS
from codes.ground.fault_zone import SETBACK_M
from codes.ground.landslide_inputs import LANDSLIDE_INPUTS
from codes.thailand.base_shear_inputs import BASE_SHEAR_INPUTS, MOST_STOREYS
from codes.thailand.coverage import ALL_PUBLIC, CARE, ESSENTIAL
from codes.thailand.places import PROVINCES
from codes.thailand.position import place_of
from codes.wording import Message

Values = Mapping[str, Any]

_CROWD = 300
_GATHERING = (*ALL_PUBLIC, "school", "nursery")
_IMPORTANCE = {
    **dict.fromkeys((*ESSENTIAL, "hazardous"), "very_high"),
    **dict.fromkeys((*_GATHERING, *CARE, "prison", "government"), "high"),
    **dict.fromkeys(("apartment", "house", "office", "shop", "industrial"), "medium"),
}
_WALLED = ("S2", "S4", "C2", "PC1", "PC2", "RM1", "RM2", "URM")
# Where a class spans two of the regulation's soils, the softer.
_SOIL = {"A": "rock", "B": "rock", "C": "stiff", "D": "soft", "E": "very_soft", "F": "very_soft"}

_NOTES = phrases(
    "prefill",
    not_mapped="{name}: the map gives no usable value. Enter one.",
    fault=(
        "The fault's figures are those of the nearest mapped trace. Its length may be only one segment: "
        "enter the length that could rupture at once."
    ),
    distance=(
        "The distance runs from the building's map point to the mapped trace. Neither is exact, so confirm "
        "it on the ground."
    ),
    too_close_to_tell=(
        "The map puts the trace {distance:,.0f} m away, too near to show that the building stands 5 m "
        "clear. Measure it on the ground."
    ),
    on_fault="The survey says that the building is on an active fault, so its distance is taken as 0.",
    importance="Importance is derived from the use and occupants, by Iran's groups as recalled.",
    basements="The storeys are those surveyed above ground: add any basements.",
    unsurveyed=(
        "The survey does not record the plan's length, the foundation, the gap or the measures. Their "
        "checks stay unknown until you enter them."
    ),
    zone="The debris figures are those of the mapped zone that the building lies in.",
    members=(
        "The survey does not record the concrete or the steel. Enter them from drawings; until then their "
        "checks stay unknown."
    ),
    area="The area is the province's in the 2550 regulation.",
    no_area=(
        "The province is unknown, or the 2550 regulation sets no force for it. Choose an area only for "
        "comparison."
    ),
    use=(
        "The importance is derived from the use and occupants. With the occupants unknown, over 300 are "
        "assumed, except in a house."
    ),
    system="The lateral system is derived from the building type. Ductile detailing is never assumed.",
    soil="The soil is derived from class {soil}, taking the softer where two could fit (our own decision).",
    basin="The soil is taken as very soft, as clause 12 describes the provinces of area 1.",
    equal_heights="The surveyed height is shared equally among the storeys.",
    usual_height="The height is unknown, so each storey is taken as {height:g} m (our own decision).",
    weight=(
        "Each floor is taken as an equal, square share of the floor area, weighing {weight:g} kPa (our own "
        "decision). Enter the real width and loads before checking drift."
    ),
    warehouse="If this is a warehouse, say so and enter its live loads.",
)

# Nearer than this, a point on a map cannot show that the building's edge is 5 m from the trace.
_MAP_DOUBT_M = 50


def prefill(
    name: str, facts: Values, fault: Values | None = None, zone: Values | None = None
) -> tuple[dict[str, Any], list[Message]]:
    """Inputs for a calculator's form, perhaps short of required ones, and a note on what was derived.

    `fault` may hold mechanism, slip_rate_mm_yr, length_km, width_km and distance_m; `zone` may hold
    force_kpa and debris_height_m. `facts` are clean, as `read_facts` gives them.
    """
    notes: list[Message] = []
    if name == "fault-zone":
        return _fault_zone(facts, fault or {}, notes), notes
    if name == "landslide":
        inputs = _mapped(zone or {}, ("force_kpa", "debris_height_m"), LANDSLIDE_INPUTS, "zone", notes)
        return inputs, [*notes, _NOTES["members"]()]
    if name == "base-shear":
        return _base_shear(facts, notes), notes
    raise KeyError(name)


def _accepted(values: Values, inputs: tuple[Fact, ...]) -> dict[str, Any]:
    """Without what is unknown or what the calculator would refuse, such as a slip rate of 0."""

    def fits(fact: Fact, value: Any) -> bool:
        if value is None:
            return False
        if fact.choices:
            return any(choice.value == value for choice in fact.choices)
        return fact.kind not in ("number", "integer") or bool(fact.minimum <= value <= fact.maximum)

    return {fact.key: values[fact.key] for fact in inputs if fits(fact, values.get(fact.key))}


def _mapped(
    feature: Values, keys: tuple[str, ...], inputs: tuple[Fact, ...], note: str, notes: list[Message]
) -> dict[str, Any]:
    wanted = tuple(fact for fact in inputs if fact.key in keys)
    found = _accepted(feature, wanted)
    if found:
        notes.append(_NOTES[note]())
    notes.extend(_NOTES["not_mapped"](name=fact.label()) for fact in wanted if fact.key not in found)
    return found


def _fault_zone(facts: Values, fault: Values, notes: list[Message]) -> dict[str, Any]:
    inputs = _mapped(
        fault, ("mechanism", "length_km", "width_km", "slip_rate_mm_yr"), FAULT_INPUTS, "fault", notes
    )
    building: dict[str, Any] = {}
    if importance := _IMPORTANCE.get(facts.get("use", "")):
        crowded = importance == "medium" and (facts.get("occupants") or 0) > _CROWD
        building["importance"] = "high" if crowded else importance
        notes.append(_NOTES["importance"]())
    if facts.get("storeys"):
        building["storeys"] = ceil(facts["storeys"])
        notes.append(_NOTES["basements"]())
    distance = fault.get("distance_m")
    if facts.get("fault_rupture"):
        building["distance_to_trace_m"] = 0
        notes.append(_NOTES["on_fault"]())
    elif distance is not None and SETBACK_M <= distance < _MAP_DOUBT_M:
        building["in_zone"] = True
        notes.append(_NOTES["too_close_to_tell"](distance=distance))
    elif distance is not None:
        building["distance_to_trace_m"] = floor(distance)
        notes.append(_NOTES["distance"]())
    notes.append(_NOTES["unsurveyed"]())
    return {**inputs, "building": building}


def _base_shear(facts: Values, notes: list[Message]) -> dict[str, Any]:
    province, _ = place_of(facts)
    area = PROVINCES[province].area_2550 if province else None
    inputs: dict[str, Any] = {"area": area}
    notes.append(_NOTES["area" if area in ("1", "2") else "no_area"]())
    if use := facts.get("use"):
        occupants = facts.get("occupants")
        crowded = use != "house" if occupants is None else occupants > _CROWD
        inputs["importance"] = "essential" if use in ESSENTIAL else "assembly" if crowded else "other"
        notes.append(_NOTES["use"]())
    if kind := facts.get("building_type"):
        inputs["system"] = "wall_or_braced" if kind in _WALLED else "other"
        notes.append(_NOTES["system"]())
    if area == "1":
        inputs["soil"] = "very_soft"
        notes.append(_NOTES["basin"]())
    elif soil := facts.get("soil"):
        inputs["soil"] = _SOIL[soil]
        notes.append(_NOTES["soil"](soil=soil))
    inputs.update(_storeys(facts, notes))
    if use in ("industrial", "other"):
        notes.append(_NOTES["warehouse"]())
    return _accepted(inputs, BASE_SHEAR_INPUTS)


def _storeys(facts: Values, notes: list[Message]) -> dict[str, Any]:
    """No stiffness is ever filled in, so these estimates alone cannot pass the drift check."""
    count = ceil(facts.get("storeys") or 0)
    if not 1 <= count <= MOST_STOREYS:
        return {}
    if facts.get("height_m"):
        storey = {"height_m": round(facts["height_m"] / count, 3)}
        notes.append(_NOTES["equal_heights"]())
    else:
        storey = {"height_m": TABLE["storey_height_m"].value}
        notes.append(_NOTES["usual_height"](height=storey["height_m"]))
    width = None
    if facts.get("floor_area_m2"):
        area, weight = facts["floor_area_m2"] / count, TABLE["floor_weight_kpa"].value
        storey["dead_kn"], width = ceil(area * weight), round(sqrt(area), 1)
        notes.append(_NOTES["weight"](weight=weight))
    return {"width_m": width, "storeys": [dict(storey) for _ in range(count)]}
