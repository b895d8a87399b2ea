"""Facts of buildings that do not exist: this one with its members filled in, and a new one in its place."""

from codes.editions import BUILT_IN, Edition
from codes.facts import FACTS, Facts
from codes.fragility.constants import VALUES
from codes.fragility.members import wall_mpa
from codes.risk.curves import TYPICAL_UP_TO, design_of, model_of
from codes.risk.frames import SOLID_WALL_KEYS, carried_area, storeys_of
from codes.risk.hazard import spectrum_of
from codes.risk.hazus import UNKNOWN_TYPE
from codes.risk.losses import exposure_of
from codes.thailand.coverage import ESSENTIAL
from codes.thailand.hazard import site_for

REPLACED_BY_WALLS = ("C3", "S5", "URM")
# The design base shear is Sa × I / R at a period of 0.02 s a metre, and members come out Ω times as strong.
# These are recalled from DPT 1301/1302-61, for ordinary walls and frames of limited ductility.
_SECONDS_PER_M, _R, _OMEGA = 0.02, 5, 2.5
_VITAL, _PUBLIC = 1.5, 1.25
_ORDINARY_USES = ("house", "apartment", "office", "shop", "hotel", "industrial", "car_park", "other")

_KEPT = frozenset(key for key, fact in FACTS.items() if fact.group in ("place", "site", "use", "size"))
_MEMBERS = frozenset(key for key, fact in FACTS.items() if fact.group == "members")
_NO_FINDINGS: Facts = {
    key: False
    for key, fact in FACTS.items()
    if fact.kind == "boolean" and fact.group in ("elevation", "plan", "condition")
    if key != "corridors_both_sides"
}


def with_typical_members(facts: Facts, edition: Edition = BUILT_IN) -> Facts:
    """The members that the curves assume, stated as if measured. Other types are returned as they are."""
    model = model_of(facts, design_of(facts))
    if model.frame is None:
        return facts
    area = carried_area(facts)
    if area is None:  # members that were measured had nothing to be set against
        area = exposure_of(facts, edition).floor_area_m2
        short = {"short_columns": True} if facts.get("short_column_area_m2") else {}
        facts = {key: value for key, value in facts.items() if key not in _MEMBERS} | short
    return facts | {"upper_floor_area_m2": area} | {key: area * share for key, share in model.typical.items()}


def new_building(facts: Facts, edition: Edition = BUILT_IN) -> Facts:
    """The same site, use and size, built to today's standard and with no findings."""
    kind = facts.get("building_type", UNKNOWN_TYPE)
    new = {key: value for key, value in facts.items() if key in _KEPT or key == "upper_floor_area_m2"}
    new |= _NO_FINDINGS | {
        "building_type": "C2" if kind in REPLACED_BY_WALLS else kind,
        "seismic_design": "post_benchmark",
    }
    new = with_typical_members(new, edition)
    if "column_area_m2" not in new:
        return new
    weight_mn = new["upper_floor_area_m2"] * VALUES["floor_weight_kpa"] / 1000
    lacking_mn = _needed_strength(new) * weight_mn - new["column_area_m2"] * VALUES["column_mpa"]
    if new["building_type"] == "C2":
        new |= {key: max(new[key], lacking_mn / wall_mpa(storeys_of(new))[0]) for key in SOLID_WALL_KEYS}
    elif lacking_mn > 0:
        new["column_area_m2"] += lacking_mn / VALUES["column_mpa"]
    if storeys_of(new) > TYPICAL_UP_TO:
        del new["column_area_m2"]  # so that it leans toward its class, as an unmeasured tower does
    return new


def _needed_strength(facts: Facts) -> float:
    """As a share of the weight."""
    if (site := site_for(facts)) is None:
        return 0
    use = facts.get("use", "other")
    importance = _VITAL if use in (*ESSENTIAL, "hazardous") else 1 if use in _ORDINARY_USES else _PUBLIC
    period = _SECONDS_PER_M * facts.get("height_m", storeys_of(facts) * VALUES["storey_height_m"])
    return spectrum_of(site)(period) * importance / _R * _OMEGA
