"""The lowest FEMA P-154 score that a building could have, whatever its unknown facts turn out to be."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import Any

from codes.editions import BUILT_IN
from codes.facts import FACTS, Facts
from codes.facts.irregularity import (
    MODERATE_FEATURES,
    PLAN_FEATURES,
    SEVERE_FEATURES,
    plan_irregularity,
    vertical_irregularity,
)
from codes.methods import fema
from codes.methods.score_sheet import Findings
from codes.thailand.hazard import site_for
from codes.thailand.places import districts_of
from codes.thailand.position import place_of

TYPES = tuple(choice.value for choice in FACTS["building_type"].choices)
LOW_RISE, HIGH_RISE = fema.LOW_RISE_STOREYS, fema.LOW_RISE_STOREYS + 1
VERTICALS = ("none", "moderate", "severe")
SOILS = ("B", "D", "E")  # one of each class that the form tells apart
TRIED = ("province", "district", "building_type", "storeys", "soil")


def lowest_fema_score(facts: Facts, screened: Mapping[str, Any]) -> float:
    """Unknowns are tried on the built-in tables; with none, this is the score as screened."""
    result, storeys = screened["methods"]["fema"], facts.get("storeys")
    regions, verticals, plans = _regions(facts, screened), _verticals(facts), _plans(facts)
    soil = facts.get("soil")
    scored = result["status"] == "scored"
    if scored and soil and len(regions) == len(verticals) == len(plans) == 1:
        return float(result["score"])
    lowest = _lowest(
        regions,
        facts.get("building_type"),
        None if storeys is None else LOW_RISE if storeys <= LOW_RISE else HIGH_RISE,
        verticals,
        plans,
        screened["seismic_design"],
        "E" if soil == "F" else soil,
        tuple(facts.get("level2", ())),
    )
    return min(lowest, float(result["score"])) if scored else lowest


def unknowns_that_matter(facts: Facts, screened: Mapping[str, Any]) -> list[str]:
    """The keys of the facts whose every answer `lowest_fema_score` tried."""
    placed = len(_regions(facts, screened)) == 1
    keys = [key for key in TRIED if not (placed and key in ("province", "district"))]
    if len(_verticals(facts)) > 1:
        keys += (*SEVERE_FEATURES, *MODERATE_FEATURES)
    if len(_plans(facts)) > 1:
        keys += PLAN_FEATURES
    return [key for key in keys if key not in facts]


@lru_cache(maxsize=16384)
def _lowest(
    regions: tuple[str, ...],
    building_type: str | None,
    storeys: int | None,
    verticals: tuple[str, ...],
    plans: tuple[bool, ...],
    design: str,
    soil: str | None,
    level2: tuple[str, ...],
) -> float:
    # An irregularity only ever takes points away, so the worst one is enough.
    return min(
        fema.score_of(
            BUILT_IN, region, kind, height, Findings(verticals[-1], plans[-1], design, ground), list(level2)
        )
        for region, kind, height, ground in product(
            regions,
            (building_type,) if building_type else TYPES,
            (storeys,) if storeys else (LOW_RISE, HIGH_RISE),
            (soil,) if soil else SOILS,
        )
    )


def _regions(facts: Facts, screened: Mapping[str, Any]) -> tuple[str, ...]:
    site = screened["site"]
    if site is None:
        return fema.REGIONS.names
    if place_of(facts)[1] or "ss" in facts or "basin_zone" in facts:
        return (fema.REGIONS.of(site)[0],)
    return _regions_of_province(facts["province"])


@lru_cache(maxsize=128)
def _regions_of_province(province: str) -> tuple[str, ...]:
    sites = (site_for({"district": district.code}) for district in districts_of(province))
    return tuple(sorted({fema.REGIONS.of(site)[0] for site in sites if site}))


def _verticals(facts: Facts) -> tuple[str, ...]:
    """From what was seen to the worst that has not been ruled out."""
    if "vertical_irregularity" in facts:
        return (str(vertical_irregularity(facts)),)
    return VERTICALS[_severity(facts, False) : _severity(facts, True) + 1]


def _severity(facts: Facts, unknown: bool) -> int:
    for key in SEVERE_FEATURES:
        if facts.get(key, unknown):
            return 2
    if facts.get("sloping_site", unknown) and facts.get("building_type", "W1" if unknown else "") == "W1":
        return 2
    return int(any(facts.get(key, unknown) for key in MODERATE_FEATURES))


def _plans(facts: Facts) -> tuple[bool, ...]:
    if "plan_irregularity" in facts:
        return (bool(plan_irregularity(facts)),)
    answers = list(map(facts.get, PLAN_FEATURES))
    return (True,) if True in answers else (False, True) if None in answers else (False,)
