"""A building's vertical and plan irregularity: the worse of the surveyor's judgement and its features."""

from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.model import Facts

SEVERE_FEATURES = ("soft_storey", "out_of_plane_setback", "short_columns")
# A sloping site is severe under a light wooden house (W1).
MODERATE_FEATURES = ("in_plane_setback", "split_level", "cripple_wall", "sloping_site")
PLAN_FEATURES = ("torsion", "non_parallel", "reentrant_corner", "diaphragm_opening", "beams_off_columns")
# FEMA level 2 items.
SEVERE_ITEMS = (
    "soft_story_severe",
    "other_vertical_severe",
    "setback_outboard",
    "short_column_ratio",
    "short_column_spandrel",
    "sloping_site_w1",
    "house_over_garage",
    "open_front",
)
POUNDING_ITEMS = tuple(name for name in LEVEL2_ITEMS if name.startswith("pounding_"))

_MILDEST_FIRST = (None, "none", "moderate", "severe")


def vertical_irregularity(facts: Facts) -> str | None:
    """One of none, moderate and severe; None while it is unknown."""
    return max(facts.get("vertical_irregularity"), _vertical_from_features(facts), key=_MILDEST_FIRST.index)


def plan_irregularity(facts: Facts) -> bool | None:
    found = _plan_from_features(facts)
    return found or facts.get("plan_irregularity", found)


def has_severe_vertical(facts: Facts) -> bool:
    """Whatever shows it: the answers, a level 2 item or a measured area of short columns."""
    return (
        vertical_irregularity(facts) == "severe"
        or bool(facts.get("short_column_area_m2"))
        or any(item in SEVERE_ITEMS for item in facts.get("level2", ()))
    )


def has_pounding(facts: Facts) -> bool:
    return bool(facts.get("pounding")) or any(item in POUNDING_ITEMS for item in facts.get("level2", ()))


def _vertical_from_features(facts: Facts) -> str | None:
    if any(map(facts.get, SEVERE_FEATURES)):
        return "severe"
    if facts.get("sloping_site") and facts.get("building_type") == "W1":
        return "severe"
    if any(map(facts.get, MODERATE_FEATURES)):
        return "moderate"
    if facts.get("soft_storey") is False and facts.get("short_columns") is False:
        return "none"
    return None


def _plan_from_features(facts: Facts) -> bool | None:
    if any(map(facts.get, PLAN_FEATURES)):
        return True
    return False if facts.get("torsion") is False else None
