"""A shear building for each direction, from the structure that the survey describes."""

import math
from typing import Any

from codes.dynamics.records import GRAVITY
from codes.fragility import wording
from codes.fragility.constants import TABLE, VALUES
from codes.fragility.members import INFILL, WALL, Member, column, tidy, wall_mpa
from codes.fragility.structure import Structure
from codes.fragility.weakening import product
from codes.methods.ground_storey import DIRECTIONS
from codes.working import Step, step

Model = dict[str, Any]

LIMIT_KEYS = ("ds1", "ds2", "ds3", "ds4")
_KN_PER_MN = 1000
# A spring weaker than this, in kN, holds up nothing.
_LEAST_FORCE = 0.01


def model_of(structure: Structure) -> Model:
    model = {}
    for way in DIRECTIONS:
        levels = [_storey(structure, way, level) for level in range(structure.storeys)]
        model[way] = {
            "storeys": [storey for storey, _ in levels],
            "drift_limits": [limits for _, limits in levels],
        }
    return model


def model_steps(structure: Structure) -> list[Step]:
    """The figures behind the ground storey, each with how far it can be trusted."""
    walls = structure.walls.values()
    used = {
        "floor_weight_kpa": True,
        "column_mpa": structure.column_m2 > 0,
        "short_column_mpa": structure.short_column_m2 > 0,
        "infill_mpa": any(each.infill for each in walls),
        "infill_opening": any(each.infill_open for each in walls),
        "infill_residual_drift": any(each.infill for each in walls),
        "wall_solid_mpa": any(each.rc_solid for each in walls),
        "wall_open_mpa": any(each.rc_open for each in walls),
        "wall_severe_drift": any(each.rc for each in walls),
        "residual_force": True,
        "damping": True,
    }
    names = [name for name, applies in used.items() if applies]
    names += [*structure.weakening, *structure.ground_weakening, *structure.amplifying]
    steps = []
    for name in names:
        label, source = wording.CONSTANTS[name]
        steps.append(step(label(), "", VALUES[name], source or wording.OURS(), TABLE[name].provenance))
    return [
        *steps,
        step(wording.TIES(), "", structure.tie_ratio, wording.OURS(), "decision"),
        step(wording.AXIAL(), "", tidy(_axial_ratio(structure, 1)), "W / (fc × (Ac + Arc))", "computed"),
    ]


def _storey(structure: Structure, way: str, level: int) -> tuple[dict[str, Any], dict[str, float]]:
    """`level` is 0 at the ground."""
    factors = structure.weakening + (structure.ground_weakening if level == 0 else ())
    to_kn = _KN_PER_MN * product(factors)
    carried = 1 - level / structure.storeys
    columns, wall = _columns(structure, carried), _wall_strength(structure, way, carried)
    infill = _infill_strength(structure, way, level)
    members = [*columns, (INFILL, infill), (WALL, wall)]
    height = structure.storey_height_m
    storey = {
        "height_m": tidy(height),
        "mass_t": tidy(VALUES["floor_weight_kpa"] * structure.floor_area_m2 / GRAVITY),
        "springs": [
            member.spring(strength * to_kn, height)
            for member, strength in members
            if strength * to_kn > _LEAST_FORCE
        ],
    }
    # A panel that slides or crushes braces the columns beside it part way up, and so makes them short.
    braced = column(_axial_ratio(structure, carried), structure.tie_ratio, VALUES["short_clear_height"])
    # A shear building sways as one, but the columns at the edge of a twisting floor go further.
    amplification = product(structure.amplifying)
    limits = [tidy(limit / amplification) for limit in _limits(columns, [(braced, infill), (WALL, wall)])]
    return storey, dict(zip(LIMIT_KEYS, limits, strict=True))


def _columns(structure: Structure, carried: float) -> list[tuple[Member, float]]:
    """Each kind of column that the storey has, with its strength in MN."""
    axial, ties = _axial_ratio(structure, carried), structure.tie_ratio
    factor = _concrete_factor(structure, carried)
    kinds = (
        (1.0, VALUES["column_mpa"], structure.column_m2 - structure.short_column_m2),
        (VALUES["short_clear_height"], VALUES["short_column_mpa"], structure.short_column_m2),
    )
    return [(column(axial, ties, free), factor * mpa * area) for free, mpa, area in kinds if area > 0]


def _infill_strength(structure: Structure, way: str, level: int) -> float:
    walls = structure.walls[way]
    area = walls.infill_solid + VALUES["infill_opening"] * walls.infill_open
    if structure.soft_storey:
        area = max(area, VALUES["infill_above_soft"] * structure.floor_area_m2) if level else 0
    return VALUES["infill_mpa"] * area


def _wall_strength(structure: Structure, way: str, carried: float) -> float:
    walls = structure.walls[way]
    solid, pierced = wall_mpa(structure.storeys)
    return _concrete_factor(structure, carried) * (solid * walls.rc_solid + pierced * walls.rc_open)


def _limits(columns: list[tuple[Member, float]], others: list[tuple[Member, float]]) -> list[float]:
    """The most brittle column's, drawn toward each lower limit of `others` by its share of the strength."""
    if not columns:
        return list(WALL.limits)
    total = sum(strength for _, strength in columns + others)
    of_columns = [min(limits) for limits in zip(*(member.limits for member, _ in columns), strict=True)]
    return [
        own - sum(strength / total * max(0, own - member.limits[state]) for member, strength in others)
        for state, own in enumerate(of_columns)
    ]


def _axial_ratio(structure: Structure, carried: float) -> float:
    weight = VALUES["floor_weight_kpa"] * structure.floor_area_m2 * structure.storeys * carried
    area = structure.column_m2 + sum(walls.rc for walls in structure.walls.values())
    return weight / (_KN_PER_MN * structure.concrete_mpa * area)


def _concrete_factor(structure: Structure, carried: float) -> float:
    """Members higher up carry less weight and are often slimmer, and both lower their strength."""
    top = VALUES["column_top_share"]
    return (top + (1 - top) * carried) * math.sqrt(structure.concrete_mpa / VALUES["concrete_mpa"])
