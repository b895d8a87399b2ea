"""Every figure behind the FEMA and DPT scores, as compact JSON data for scoring on a phone."""

from functools import lru_cache
from typing import Any

from codes import risk
from codes.editions import BUILT_IN, Edition, Table
from codes.facts import FACTS, damage, irregularity
from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.values import BUDDHIST_OFFSET, FIRST_BUDDHIST_YEAR
from codes.methods import dpt, fema, score_sheet
from codes.thailand.coverage import RULES
from codes.thailand.hazard import BASIN_SPECTRA, Site, site_for
from codes.thailand.places import PROVINCES, districts_of
from codes.thailand.regulation import TOOK_EFFECT
from codes.working import UNVERIFIED

# Raise it, here and in scoring/index.js, when the shape changes: a phone may hold older tables than scripts.
SHAPE = 2

_RULE_FACTS = sorted({rule.fact for rules in RULES.values() for rule in rules if rule.fact})
_NUMBERS = ("ss", "s1", "basin_zone", "year_built", *_RULE_FACTS)
_CHOICES = ("soil", "use", "seismic_design", "building_type", "vertical_irregularity")


@lru_cache(maxsize=16)
def scoring_tables(edition: Edition = BUILT_IN) -> dict[str, Any]:
    """Cells are in hundredths, so sums are exact. The result is shared between calls: do not change it."""
    return {
        "shape": SHAPE,
        "edition": edition.name,
        "inputs": _inputs(),
        "needs": list(score_sheet.NEEDS),
        "cut_off": score_sheet.CUT_OFF,
        "medium_from": score_sheet.MEDIUM_FROM,
        "features": {
            "severe": list(irregularity.SEVERE_FEATURES),
            "moderate": list(irregularity.MODERATE_FEATURES),
            "plan": list(irregularity.PLAN_FEATURES),
        },
        "detailed": {
            "findings": [*risk.FINDINGS, "short_column_area_m2"],
            "level2": [*irregularity.SEVERE_ITEMS, *irregularity.POUNDING_ITEMS],
            "damage": list(damage.DAMAGED),
            "tall_in_basin_from": risk.TALL_IN_BASIN_FROM,
        },
        "unsafe_damage": list(damage.UNSAFE),
        "provinces": _provinces(),
        "regulations": _regulations(),
        "fema": {
            **_sheet(edition.tables["fema_level1"], fema.REGIONS),
            **_level2(edition.tables["fema_level2"]),
            "low_rise_storeys": fema.LOW_RISE_STOREYS,
            "unknown_soil": {"rock": _site(ss=1, s1=1)["soil"], "basin": _site(basin_zone=1)["soil"]},
        },
        "dpt": {
            **_sheet(edition.tables["dpt"], dpt.REGIONS),
            "mid_rise_from": dpt.MID_RISE_FROM,
            "high_rise_from": dpt.HIGH_RISE_FROM,
            "unknown_soil": dpt.UNKNOWN_SOIL,
            "read_as": dpt.READ_AS,
            "soil_items": dpt.SOIL_ITEMS,
            "unofficial": any(cell.provenance in UNVERIFIED for cell in edition.tables["dpt"].values()),
        },
    }


def _inputs() -> dict[str, Any]:
    """What the server accepts for each fact that the two scores read."""
    return {
        "numbers": {
            key: {"whole": FACTS[key].kind != "number", "min": FACTS[key].minimum, "max": FACTS[key].maximum}
            for key in _NUMBERS
        },
        "choices": {key: [choice.value for choice in FACTS[key].choices] for key in _CHOICES},
        "level2_types": {name: list(item.building_types or ()) for name, item in LEVEL2_ITEMS.items()},
        "buddhist_from": FIRST_BUDDHIST_YEAR,
        "buddhist_offset": BUDDHIST_OFFSET,
    }


def _site(**facts: Any) -> Site:
    site = site_for(facts)
    if site is None:
        raise ValueError(f"{facts} names no place")
    return site


def _hazard(**place: str) -> int | list[float | None]:
    """A basin zone, or Ss and S1."""
    site = _site(**place)
    return site["basin_zone"] or [site["ss"], site["s1"]]


def _provinces() -> dict[str, Any]:
    return {
        code: {
            "areas": {edition: getattr(province, f"area_{edition}") for edition in TOOK_EFFECT},
            "hazard": _hazard(province=code),
            "districts": {each.code: _hazard(district=each.code) for each in districts_of(code)},
        }
        for code, province in PROVINCES.items()
    }


def _regulations() -> list[dict[str, Any]]:
    """Oldest first. A rule is its uses (any, when empty), a fact or None, and that fact's least value."""
    return [
        {
            "name": name,
            "took_effect": year,
            "rules": {
                area: [[list(rule.uses), rule.fact, rule.least] for rule in rules]
                for (edition, area), rules in RULES.items()
                if edition == name
            },
        }
        for name, year in TOOK_EFFECT.items()
    ]


def _sheet(table: Table, regions: score_sheet.Regions) -> dict[str, Any]:
    """`cells[region][building type]` follows the order of `items`."""
    items = list(dict.fromkeys(item for _, _, item in table))
    types = list(dict.fromkeys(building_type for _, building_type, _ in table))
    return {
        "regions": list(regions.names),
        "ss_from": list(regions.ss_from),
        "s1_from": list(regions.s1_from),
        "basin_regions": {str(zone): regions.of(_site(basin_zone=zone))[0] for zone in BASIN_SPECTRA},
        "items": items,
        "cells": {
            region: {kind: [table[region, kind, item].hundredths for item in items] for kind in types}
            for region in regions.names
        },
    }


def _level2(table: Table) -> dict[str, Any]:
    cells: dict[str, dict[str, int]] = {}
    groups = {}
    for (region, item, group), cell in table.items():
        cells.setdefault(region, {})[item] = cell.hundredths
        groups[item] = "pounding" if item.startswith("pounding_") else group
    return {
        "level2_cells": cells,
        "level2_groups": groups,
        "level2_capped": list(fema.CAPPED),
        "level2_recalled": any(cell.provenance == "recalled" for cell in table.values()),
    }
