"""The storey model's four curves in closed form: its ground storey's strength, stiffness and drift limits,
read as in the N2 method. `scripts/fit_quick_curves.py` fits the reading to the time-history simulation.

A curve's period comes from the columns and infill alone; findings and concrete walls move only its median.
Otherwise a defect could shift a building to a quieter part of some site's spectrum, or a wall to a louder.
"""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from math import hypot, inf, pi, sin, sqrt
from pathlib import Path
from typing import NamedTuple

from codes.facts.findings import Findings
from codes.fragility.constants import VALUES
from codes.fragility.members import WALL, column, wall_mpa
from codes.fragility.weakening import amplifying, ground_weakening, product, weakening

COEFFICIENTS_FILE = Path(__file__).with_name("storey_reading.json")
_GRAVITY = 9.81
_WEIGHT_MPA = VALUES["floor_weight_kpa"] / 1000
_INFILL = VALUES["infill_mpa"] / _WEIGHT_MPA
# A building of walls alone takes the period of a frame with columns this strong.
_FRAME_STRENGTH = 0.12


class Frame(NamedTuple):
    """Areas are shares of the upper floor area. Pairs are for x and y."""

    storeys: int
    storey_height_m: float
    concrete_mpa: float
    tie_ratio: float
    columns: float
    infill: tuple[float, float]  # panels with openings at their reduced area
    solid_walls: tuple[float, float]
    open_walls: tuple[float, float]


class Ground(NamedTuple):
    """The ground storey one way. Strengths are shares of the weight that it carries."""

    storeys: int
    sway: float  # the first period, in s, at a stiffness of one weight per unit of drift
    columns: float
    infill: float
    walls: float
    column_stiffness: float
    limits: list[float]
    force: float  # what is left of its strength, after a vertical irregularity
    decay: float  # what is left of its strength and stiffness, after deterioration
    soft: float  # the share of the strength above that a soft storey lacks; else 0
    short: bool


@dataclass(frozen=True, slots=True)
class Coefficients:
    """Of one damage state."""

    scale: float
    strength_power: float
    height_power: float
    infill_strength: float  # the share of a member's peak that counts at this state
    wall_strength: float
    infill_stiffness: float  # per unit of strength
    wall_stiffness: float
    short_strength: float  # of short columns, over that of whole ones
    short_stiffness: float
    gathering: float  # yielding gathers in one storey of storeys ** gathering
    weak_gathering: float
    soft_gathering: float
    soft_loss: float
    stiff_ductility: float  # the power of ductility at short and at long periods
    flexible_ductility: float
    transition_s: float
    p_delta: float
    corner_s: float  # of the mean spectrum, on which directions and periods are compared
    fall: float
    both_ways: float  # the higher, the less the stronger direction matters
    period_scale: float
    period_added_s: float
    period_infill: float
    period_stiffness: float


COEFFICIENTS = [Coefficients(**state) for state in json.loads(COEFFICIENTS_FILE.read_text(encoding="utf-8"))]


@lru_cache(maxsize=4096)
def read_frame(frame: Frame, found: Findings) -> tuple[tuple[float, float], ...]:
    """Four pairs of period and median. `found` has no unknowns."""
    ways = grounds_of(frame, found)
    return tuple([read_state(ways, state, fit) for state, fit in enumerate(COEFFICIENTS)])


def grounds_of(frame: Frame, found: Findings) -> list[list[Ground]]:
    """For each direction, the ground storey without and then with its soft storey and short columns.

    The weakest of them counts, since either can help in a simulation and neither may lower a figure.
    """
    storeys, rc = frame.storeys, sum(frame.solid_walls) + sum(frame.open_walls)
    axial = _WEIGHT_MPA / (frame.concrete_mpa * (frame.columns + rc))
    whole, braced = (
        column(axial, frame.tie_ratio),
        column(axial, frame.tie_ratio, VALUES["short_clear_height"]),
    )
    concrete = sqrt(frame.concrete_mpa / VALUES["concrete_mpa"]) / _WEIGHT_MPA
    columns = concrete * VALUES["column_mpa"] * frame.columns
    stiffness = columns * whole.forces[0] / whole.drifts[0]
    sway = pi / sin(pi / (4 * storeys + 2)) * sqrt(frame.storey_height_m / (storeys * _GRAVITY))
    solid_mpa, open_mpa = wall_mpa(storeys)
    decay, amplification, variants = _effects(found)
    least_above = _INFILL * VALUES["infill_above_soft"] / storeys
    ways = []
    for panels, solid, pierced in zip(frame.infill, frame.solid_walls, frame.open_walls, strict=True):
        walls = concrete * (solid_mpa * solid + open_mpa * pierced)
        grounds = []
        for soft, short, force in variants:
            infill = 0 if soft else _INFILL * panels
            total = columns + infill + walls
            above = max(_INFILL * panels, least_above) if soft and storeys > 1 else 0
            stages = zip((braced if short else whole).limits, braced.limits, WALL.limits, strict=True)
            limits = [
                (own - (infill * (own - by_infill) + walls * max(0, own - by_wall)) / total) / amplification
                for own, by_infill, by_wall in stages
            ]
            lack = above / (above + total)
            grounds.append(
                Ground(storeys, sway, columns, infill, walls, stiffness, limits, force, decay, lack, short)
            )
        ways.append(grounds)
    return ways


@cache
def _effects(found: Findings) -> tuple[float, float, list[tuple[bool, bool, float]]]:
    """The decay, the amplification of drift, and each variant's soft storey, short columns and force."""
    variants = [
        (soft, short, product(ground_weakening(found._replace(soft_storey=soft, short_columns=short))))
        for soft in sorted({False, bool(found.soft_storey)})
        for short in sorted({False, bool(found.short_columns)})
    ]
    return product(weakening(found)), product(amplifying(found)), variants


def read_state(ways: list[list[Ground]], state: int, fit: Coefficients) -> tuple[float, float]:
    """The period and the median. Each record shakes both ways and keeps the worse."""
    x, y = ways
    weakness = _capacity(x, state, fit) ** -fit.both_ways + _capacity(y, state, fit) ** -fit.both_ways
    storeys, sway, columns, infill, _, stiffness = x[0][:6]
    stiffness *= max(1, _FRAME_STRENGTH / columns)
    stiffness += fit.period_infill * min(infill, y[0].infill) + fit.period_stiffness
    period = fit.period_scale * sway / sqrt(stiffness) + fit.period_added_s
    capacity = fit.scale * storeys**fit.height_power * weakness ** (-1 / fit.both_ways)
    return period, capacity * _mean_spectrum(period, fit)


def at_period(state: int, period: float, median: float, other_period: float) -> float:
    """The median at another period of a curve that is as strong under the mean spectrum."""
    fit = COEFFICIENTS[state]
    return median * _mean_spectrum(other_period, fit) / _mean_spectrum(period, fit)


def _capacity(grounds: list[Ground], state: int, fit: Coefficients) -> float:
    """In proportion to the multiple of the mean spectrum that takes the weakest to its drift limit."""
    least = inf
    for storeys, sway, columns, infill, walls, stiffness, limits, force, decay, soft, short in grounds:
        if short:
            columns, stiffness = columns * fit.short_strength, stiffness * fit.short_stiffness
        strength = force * decay * (columns + fit.infill_strength * infill + fit.wall_strength * walls)
        stiffness = decay * (stiffness + fit.infill_stiffness * infill + fit.wall_stiffness * walls)
        period = sway / sqrt(stiffness)
        ductility = limits[state] * stiffness / strength
        if ductility > 1:
            gathering = fit.gathering + fit.weak_gathering * (1 - force) + fit.soft_gathering * soft
            flexible = period / (period + fit.transition_s)
            power = fit.stiff_ductility + (fit.flexible_ductility - fit.stiff_ductility) * flexible
            ductility = (1 + (ductility - 1) / storeys**gathering) ** power
        elastic = (1 - fit.soft_loss * soft) * strength**fit.strength_power / (1 + fit.p_delta / strength)
        capacity = elastic * ductility / _mean_spectrum(fit.period_scale * period, fit)
        if capacity < least:
            least = capacity
    return least


def _mean_spectrum(period: float, fit: Coefficients) -> float:
    spectrum: float = hypot(1, period / fit.corner_s) ** -fit.fall
    return spectrum
