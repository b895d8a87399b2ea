"""A concrete building's ground storey, with typical members in place of those that nobody measured."""

from codes.facts import Facts
from codes.fragility.constants import TABLE, VALUES
from codes.methods.ground_storey import DIRECTIONS, WALL_KEYS
from codes.risk.storey_reading import Frame

INFILL_KEYS = tuple(key for way in DIRECTIONS for key in WALL_KEYS[way][:2])
RC_WALL_KEYS = tuple(key for way in DIRECTIONS for key in WALL_KEYS[way][2:])
MEMBER_KEYS = ("column_area_m2", *INFILL_KEYS, *RC_WALL_KEYS)
SOLID_WALL_KEYS = ("rc_wall_solid_x_m2", "rc_wall_solid_y_m2")
UNKNOWN_STOREYS = 2
BARE_FRAME = 1.25  # with no walls to lean on, its columns are stouter
# A frame with no columns would have no strength to divide by.
_LEAST_COLUMNS = 1e-4
# More of the total floor area than this is a slip of units, which only an upper floor area gets refused.
_MOST_SHARE = 0.15
_STOREY_HEIGHTS_M = (2.0, 12.0)


def storeys_of(facts: Facts) -> int:
    if "storeys" in facts:
        return int(facts["storeys"])
    if "height_m" in facts:
        return max(1, int(facts["height_m"] / VALUES["storey_height_m"] + 0.5))
    return UNKNOWN_STOREYS


def carried_area(facts: Facts) -> float | None:
    """What measured members are set against. The total floor area errs on the heavy side."""
    if area := facts.get("upper_floor_area_m2"):
        return float(area)
    area = facts.get("floor_area_m2", 0)
    return area if area and all(facts.get(key, 0) <= _MOST_SHARE * area for key in MEMBER_KEYS) else None


def typical_members(facts: Facts, kind: str, storeys: int) -> dict[str, float]:
    """Those that were not measured, as shares of the upper floor area. All are our own decision.

    Once one wall of a kind is given, the others of that kind count as 0, as they do in the simulation.
    """
    measured = facts.keys() if carried_area(facts) else frozenset[str]()
    members = {}
    if "column_area_m2" not in measured:
        members["column_area_m2"] = (BARE_FRAME if kind == "C1" else 1) * min(
            max(0.009 / storeys, 0.002), 0.006
        )
    if kind == "C3" and measured.isdisjoint(INFILL_KEYS):
        members |= {"infill_solid_x_m2": 0.01 / storeys, "infill_solid_y_m2": 0.02 / storeys}
    if kind == "C2" and measured.isdisjoint(RC_WALL_KEYS):
        members |= dict.fromkeys(SOLID_WALL_KEYS, min(max(0.004 / storeys, 0.0005), 0.002))
    return members


def frame_of(facts: Facts, storeys: int, design: str, typical: dict[str, float]) -> Frame:
    area = carried_area(facts)
    shares = [typical.get(key) or (facts.get(key, 0) / area if area else 0) for key in MEMBER_KEYS]
    columns, pierced_x, infill_x, pierced_y, infill_y, open_x, solid_x, open_y, solid_y = shares
    height = facts["height_m"] / storeys if "height_m" in facts else VALUES["storey_height_m"]
    old = facts.get("year_built", VALUES["old_before_year"]) < VALUES["old_before_year"]
    opening = VALUES["infill_opening"]
    return Frame(
        storeys,
        min(max(height, _STOREY_HEIGHTS_M[0]), _STOREY_HEIGHTS_M[1]),
        VALUES["old_concrete_mpa" if old else "concrete_mpa"],
        TABLE[f"ties_{design}"].value,
        max(columns, _LEAST_COLUMNS),
        (infill_x + opening * pierced_x, infill_y + opening * pierced_y),
        (solid_x, solid_y),
        (open_x, open_y),
    )
