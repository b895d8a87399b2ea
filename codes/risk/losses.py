"""Who and what is in a building, and what damage does to them."""

from collections.abc import Sequence
from functools import lru_cache
from math import erfc, hypot, log, sqrt
from typing import NamedTuple

from codes.editions import BUILT_IN, Edition
from codes.facts import Facts
from codes.result import Curve
from codes.risk.hazard import BETA
from codes.risk.hazus import UNKNOWN_TYPE, casualties

UNKNOWN_USE = "other"
LOSS_SHARES = (0.02, 0.1, 0.4, 1.0)  # of the replacement cost, by state: Hazus's middle values


class Use(NamedTuple):
    m2_per_person: float
    typical_occupants: float
    present_day: float
    present_night: float
    present_average: float
    baht_per_m2: float


class Exposure(NamedTuple):
    people: float
    replacement_baht: float
    floor_area_m2: float  # as given, or as the people would need
    present_day: float
    present_night: float
    present_average: float


class Consequences(NamedTuple):
    collapse: float
    deaths: float
    injured: float
    loss_baht: float


@lru_cache(maxsize=1024)
def use_in(edition: Edition, use: str) -> Use:
    return Use._make(edition.tables["uses"][use, item].value or 0 for item in Use._fields)


def exposure_of(facts: Facts, edition: Edition = BUILT_IN) -> Exposure:
    use = use_in(edition, facts.get("use", UNKNOWN_USE))
    area = facts.get("floor_area_m2") or facts.get("upper_floor_area_m2")
    people = facts.get("occupants", area / use.m2_per_person if area else use.typical_occupants)
    area = area or use.m2_per_person * (people or use.typical_occupants)
    replacement = facts.get("replacement_baht", area * use.baht_per_m2)
    return Exposure(people, replacement, area, use.present_day, use.present_night, use.present_average)


def in_order(reaching: Sequence[float]) -> list[float]:
    """Where curves cross, a state is raised to the chance or rate of the worse one."""
    slight, moderate, extensive, complete = reaching
    extensive = max(extensive, complete)
    moderate = max(moderate, extensive)
    return [max(slight, moderate), moderate, extensive, complete]


def chances_of_reaching(
    curves: Sequence[Curve], sa_g: Sequence[float], sigma: Sequence[float] = (0, 0, 0, 0)
) -> list[float]:
    """Under one shaking, whose median and scatter are given at each curve's period."""
    return in_order(
        [
            erfc(log(curve["median_g"] / sa) / hypot(BETA, scatter) / sqrt(2)) / 2 if sa > 0 else 0.0
            for curve, sa, scatter in zip(curves, sa_g, sigma, strict=True)
        ]
    )


def consequences(
    reaching: Sequence[float],
    building_type: str | None,
    collapse_share: float,
    inside: float,
    replacement_baht: float,
) -> Consequences:
    """Expected values for chances of reaching each state, or yearly ones for yearly rates."""
    first, second, third, complete = in_order(reaching)
    moderate, extensive, collapse = second - third, third - complete, complete * collapse_share
    rates = casualties(building_type or UNKNOWN_TYPE)
    deaths, injured = [
        inside
        * (moderate * harm[0] + extensive * harm[1] + (complete - collapse) * harm[2] + collapse * harm[3])
        for harm in (rates.dead, rates.injured)
    ]
    states = (first - second, moderate, extensive, complete)
    loss = sum([chance * share for chance, share in zip(states, LOSS_SHARES, strict=True)])
    return Consequences(collapse, deaths, injured, loss * replacement_baht)
