"""What the survey says of the structure: the few figures that the storey model is built from."""

from dataclasses import dataclass, field

from codes.errors import Refused
from codes.facts import Facts
from codes.facts.findings import Findings, design_for_curves, findings_of
from codes.fragility import wording
from codes.fragility.constants import MOST_STOREYS, TABLE, VALUES
from codes.fragility.weakening import amplifying, ground_weakening, weakening
from codes.methods.assumptions import assume_design, assume_no, assume_zero, choice_label, fact_label
from codes.methods.ground_storey import CONCRETE_TYPES, DIRECTIONS, NOT_CONCRETE, WALL_KEYS, Walls, walls_of
from codes.thailand.regulation import regulation_for, seismic_design_for
from codes.wording import Message
from codes.working import Assumption

_NEEDS = ("building_type", "storeys", "upper_floor_area_m2", "column_area_m2")
_FEATURES = ("soft_storey", "short_columns", "deterioration", "pounding")
# Beyond these a height is more likely a slip than a building.
_STOREY_HEIGHTS_M = (2.0, 12.0)
# Columns and walls as a share of the floors they carry. Real buildings lie far inside.
_MEMBER_SHARES = (2.5e-4, 3.0)
_FLOOR_AREAS_M2 = (1.0, 1e5)
_TALL_STOREYS = 8


@dataclass(frozen=True, slots=True)
class Structure:
    storeys: int
    storey_height_m: float
    floor_area_m2: float  # of one floor
    column_m2: float
    short_column_m2: float
    walls: dict[str, Walls]
    soft_storey: bool
    concrete_mpa: float
    tie_ratio: float
    # Names of constants: those that weaken every storey, the ground storey, and the drift limits.
    weakening: tuple[str, ...]
    ground_weakening: tuple[str, ...]
    amplifying: tuple[str, ...]
    assumed: list[Assumption] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


def read_structure(facts: Facts) -> Structure:
    """Raises `Refused`, naming every fact that is missing or puts the building beyond the model."""
    if errors := _uncovered(facts) or _implausible(facts):
        raise Refused({key: [why] for key, why in errors.items()})
    storeys = facts["storeys"]
    design = design_for_curves(facts, seismic_design_for(facts, regulation_for(facts)))
    found = findings_of(facts)
    old = facts.get("year_built", VALUES["old_before_year"]) < VALUES["old_before_year"]
    concrete = VALUES["old_concrete_mpa" if old else "concrete_mpa"]
    short_area = facts.get("short_column_area_m2", 0)
    assumed = _unknowns(facts, found, design, concrete)
    if found.short_columns and not short_area:
        short_area = VALUES["short_area_share"] * facts["column_area_m2"]
        text = wording.SHORT_SHARE(percent=round(100 * VALUES["short_area_share"]))
        assumed.append({"fact": "short_column_area_m2", "value": short_area, "text": text})
    soft = bool(found.soft_storey)
    warnings = [wording.TALL(storeys=_TALL_STOREYS)] if storeys > _TALL_STOREYS else []
    if soft:
        warnings.append(wording.SOFT_STOREY())
    return Structure(
        storeys=storeys,
        storey_height_m=facts["height_m"] / storeys if "height_m" in facts else VALUES["storey_height_m"],
        floor_area_m2=facts["upper_floor_area_m2"] / storeys,
        column_m2=facts["column_area_m2"],
        short_column_m2=short_area,
        walls={way: walls_of(facts, way) for way in DIRECTIONS},
        soft_storey=soft,
        concrete_mpa=concrete,
        tie_ratio=TABLE[f"ties_{design}"].value,
        weakening=weakening(found),
        ground_weakening=ground_weakening(found),
        amplifying=amplifying(found),
        assumed=assumed,
        warnings=warnings,
    )


def _uncovered(facts: Facts) -> dict[str, Message]:
    if facts.get("building_type", CONCRETE_TYPES[0]) not in CONCRETE_TYPES:
        return {"building_type": NOT_CONCRETE}
    if facts.get("storeys", 1) > MOST_STOREYS:
        return {"storeys": wording.TOO_TALL(storeys=MOST_STOREYS)}
    errors = {key: wording.NEEDED(fact=fact_label(key)) for key in _NEEDS if key not in facts}
    # A bare frame may have no walls to count. The other two types are named for theirs.
    kind = {"C2": "rc_wall", "C3": "infill"}.get(facts.get("building_type", ""))
    if kind and not any(key in facts for way in DIRECTIONS for key in WALL_KEYS[way]):
        errors |= {f"{kind}_solid_{way}_m2": wording.WALLS_NEEDED() for way in DIRECTIONS}
    return errors


def _implausible(facts: Facts) -> dict[str, Message]:
    errors = {}
    storeys, area = facts["storeys"], facts["upper_floor_area_m2"]
    lowest, highest = _STOREY_HEIGHTS_M
    if "height_m" in facts and not lowest <= facts["height_m"] / storeys <= highest:
        errors["height_m"] = wording.ODD_HEIGHT(lowest=lowest, highest=highest)
    if not _FLOOR_AREAS_M2[0] <= area / storeys <= _FLOOR_AREAS_M2[1]:
        errors["upper_floor_area_m2"] = wording.ODD_FLOOR()
    for way in DIRECTIONS:
        share = (facts["column_area_m2"] + walls_of(facts, way).rc) / area
        if not _MEMBER_SHARES[0] <= share <= _MEMBER_SHARES[1]:
            errors["column_area_m2"] = wording.NO_MEMBERS(way=way)
    return errors


def _unknowns(facts: Facts, found: Findings, design: str, concrete: float) -> list[Assumption]:
    assumed: list[Assumption] = []
    if "height_m" not in facts:
        each = VALUES["storey_height_m"]
        text = wording.HEIGHT(height=each)
        assumed.append({"fact": "height_m", "value": each * facts["storeys"], "text": text})
    if "seismic_design" not in facts and design != "post_benchmark":
        assumed.append(assume_design(design))
    text = wording.MATERIALS(mpa=concrete, design=choice_label("seismic_design", design))
    assumed.append({"fact": "seismic_design", "value": design, "text": text})
    assumed += [assume_no(key) for key in _FEATURES if key not in facts and not getattr(found, key)]
    if found.plan is None:
        assumed.append(assume_no("plan_irregularity"))
    return assumed + [assume_zero(key) for way in DIRECTIONS for key in WALL_KEYS[way] if key not in facts]
