"""What a damage survey leaves unsaid: the site, and the facts that a method cannot do without."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from codes.facts import Facts
from codes.facts.irregularity import plan_irregularity, vertical_irregularity
from codes.methods.ground_storey import DIRECTIONS, walls_of
from codes.thailand.hazard import DISTRICT_HAZARD, Site, design_accelerations, site_for
from codes.validation import wording
from codes.wording import Message

_SITE_KEYS = ("ss", "s1", "basin_zone", "soil")
_MUEANG_CHIANG_RAI = DISTRICT_HAZARD["5701"]
_PLATEAU_PER_PGA = 2.5
# Newmark and Hall's median spectrum at 5% damping (recalled): pseudo-velocity is 1.65 × PGV.
_SA1_PER_PGV = 1.65 * 2 * math.pi / 981
# Holds each corner of the soil tables, between which design shaking is nearly straight.
_ROCK_G = np.append(np.linspace(0, 1.5, 151), 100)
_ON_SOIL_D = np.array([design_accelerations(rock, rock, "D") for rock in _ROCK_G.tolist()]).T


class Observation(NamedTuple):
    facts: Facts
    severe: bool
    pga_g: float | None = None
    pgv_cm_s: float | None = None


def defaults_for(facts: Facts) -> Facts:
    """Keyed as `wording.DEFAULTS`. They suit a ranking, and would be too kind for a real screening."""
    walls = [walls_of(facts, way) for way in DIRECTIONS]
    kind = "C2" if all(each.rc for each in walls) else "C3" if any(each.infill for each in walls) else "C1"
    is_measured = "column_area_m2" in facts
    defaults = {
        "building_type": kind if is_measured else None,
        "upper_floor_area_m2": facts.get("floor_area_m2") if is_measured else None,
        "vertical_irregularity": "none" if vertical_irregularity(facts) is None else None,
        "plan_irregularity": False if plan_irregularity(facts) is None else None,
        "use": "other",
        "seismic_design": None if "province" in facts else "pre_code",
    }
    return {key: value for key, value in defaults.items() if value is not None and key not in facts}


def common_site(observations: Sequence[Observation]) -> tuple[Facts, Site, Message]:
    """The site that all share, or else the study's."""
    given = [_site_facts(site_for(each.facts)) for each in observations]
    if given[0] and all(each == given[0] for each in given):
        facts, says = given[0], wording.SHARED_SITE
    else:
        soils = {each.facts.get("soil", "D") for each in observations}
        soil = soils.pop() if len(soils) == 1 else "D"
        facts = {"ss": _MUEANG_CHIANG_RAI.ss, "s1": _MUEANG_CHIANG_RAI.s1, "soil": soil}
        says = wording.DEFAULT_SITE
    site = site_for(facts)
    assert site is not None
    return facts, site, says(sds=site["sds"], sd1=site["sd1"], soil=site["soil"])


def local_sites(observations: Sequence[Observation], common: Site) -> tuple[list[Facts], Message] | None:
    """Each building's own shaking as site facts, empty where unknown. None when nothing sets them apart."""
    if any(each.pga_g for each in observations):
        return [_from_peaks(each, common) for each in observations], wording.FROM_PEAKS()
    sites = [_site_facts(site_for(each.facts)) for each in observations]
    return (sites, wording.FROM_SITES()) if len({tuple(s.items()) for s in sites if s}) > 1 else None


def moved(facts: Facts, site: Facts) -> Facts:
    """A Thai place stays, since it says which regulation the building was designed to."""
    return {key: value for key, value in facts.items() if key not in _SITE_KEYS} | site


def _site_facts(site: Site | None) -> Facts:
    return {key: value for key, value in (site or {}).items() if key in _SITE_KEYS and value is not None}


def _from_peaks(observation: Observation, common: Site) -> Facts:
    """The rock hazard whose design spectrum, on soil D, is the shaking that was felt."""
    if not observation.pga_g:
        return {}
    sds = _PLATEAU_PER_PGA * observation.pga_g
    pgv = observation.pgv_cm_s
    sd1 = _SA1_PER_PGV * pgv if pgv else sds * common["sd1"] / common["sds"]
    ss, s1 = (float(np.interp(sa, table, _ROCK_G)) for sa, table in zip((sds, sd1), _ON_SOIL_D, strict=True))
    return {"ss": ss, "s1": s1, "soil": "D"}
