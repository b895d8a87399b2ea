"""A reinforced concrete section and what it can carry. Lengths in mm, forces in kN, moments in kN·m.

x runs along the bridge and y across it. A direction is in degrees from x, towards the compressed side.
"""

from dataclasses import dataclass
from functools import cached_property
from math import cos, degrees, hypot, pi, radians, sin, sqrt
from typing import Any, NamedTuple

PHI_COMPRESSION = 0.75
PHI_TENSION = 0.90
AXIAL_CAP = {"tied": 0.80, "spiral": 0.85}

Bar = tuple[float, float, float]  # x, y, diameter


class Capacity(NamedTuple):
    """A point on the nominal failure surface."""

    axial_kn: float
    longitudinal_knm: float
    transverse_knm: float
    phi: float
    axis_depth_mm: float
    axis_angle_deg: float  # of the neutral axis's normal

    @property
    def moment_knm(self) -> float:
        return hypot(self.longitudinal_knm, self.transverse_knm)

    @property
    def factored_knm(self) -> float:
        return self.phi * self.moment_knm


@dataclass(frozen=True)
class Section:
    circular: bool
    depth_mm: float  # along the bridge; a circle's diameter
    width_mm: float
    bars: tuple[Bar, ...]
    fc_mpa: float
    fy_mpa: float
    ties: str = "tied"

    @property
    def gross_mm2(self) -> float:
        return self.depth_mm * self.width_mm * (pi / 4 if self.circular else 1)

    @cached_property
    def steel_mm2(self) -> float:
        return sum(bar_area(diameter) for _, _, diameter in self.bars)

    @property
    def beta1(self) -> float:
        return min(max(0.85 - 0.05 * (self.fc_mpa - 28) / 7, 0.65), 0.85)

    @property
    def modulus_mpa(self) -> float:
        return 4800 * sqrt(self.fc_mpa)

    @property
    def p0_kn(self) -> float:
        return (0.85 * self.fc_mpa * (self.gross_mm2 - self.steel_mm2) + self.fy_mpa * self.steel_mm2) / 1e3

    @property
    def cap_kn(self) -> float:
        return AXIAL_CAP[self.ties] * self.p0_kn

    @property
    def tension_kn(self) -> float:
        """The pull, as a negative load, at which every bar yields."""
        return -self.fy_mpa * self.steel_mm2 / 1e3

    def senses(self, direction_deg: float) -> tuple[float, ...]:
        """The ways that a reversing moment can point with different strengths: an odd ring has two."""
        odd_ring = self.circular and len(self.bars) % 2
        return (direction_deg, 180 - direction_deg) if odd_ring else (direction_deg,)

    def sides_mm(self, direction: str) -> tuple[float, float]:
        """The size along a longitudinal or transverse force, and the size across it."""
        along_bridge = direction == "longitudinal"
        return (self.depth_mm, self.width_mm) if along_bridge else (self.width_mm, self.depth_mm)

    def inertia_mm4(self, direction: str) -> float:
        along, across = self.sides_mm(direction)
        return across * along**3 * (pi / 64 if self.circular else 1 / 12)

    def capacity(self, axial_kn: float, direction_deg: float, *, factored: bool = False) -> Capacity:
        """The point where Pn, or φPn if `factored`, is the load and the moment points in the direction."""
        from codes.bridges import solver

        return _in_kn(solver.capacity(*self._packed, radians(direction_deg), axial_kn * 1e3, factored))

    def weakest(self, axial_kn: float, direction_deg: float) -> Capacity:
        """The factored point in the weaker sense of a reversing moment."""
        points = (self.capacity(axial_kn, sense, factored=True) for sense in self.senses(direction_deg))
        return min(points, key=lambda point: point.factored_knm)

    def at_eccentricity(self, eccentricity_mm: float, direction_deg: float) -> Capacity:
        """The point where Mn / Pn is the eccentricity, for bending about one axis."""
        from codes.bridges import solver

        return _in_kn(
            solver.balance(*self._packed, radians(direction_deg), 0.0, False, float(eccentricity_mm))
        )

    @cached_property
    def _packed(self) -> tuple[Any, Any]:
        import numpy as np

        half_width = 0 if self.circular else self.width_mm / 2
        concrete = self.depth_mm / 2, half_width, self.fc_mpa, self.fy_mpa, self.beta1
        bars = np.array([(x, y, bar_area(diameter)) for x, y, diameter in self.bars], dtype=np.float64)
        return tuple(map(float, concrete)), bars


def bar_area(diameter_mm: float) -> float:
    return pi * diameter_mm**2 / 4


def ring_of_bars(radius: float, count: int, diameter: float) -> tuple[Bar, ...]:
    """The first lies on the longitudinal axis, on the side that direction 0 compresses."""
    angles = (2 * pi * number / count for number in range(count))
    return tuple((radius * cos(angle), radius * sin(angle), diameter) for angle in angles)


def box_of_bars(
    depth: float, width: float, per_depth: int, per_width: int, diameter: float
) -> tuple[Bar, ...]:
    """Bars around a box measured between their centres. Corners count on both faces."""
    xs = [depth * (number / (per_depth - 1) - 0.5) for number in range(per_depth)]
    ys = [width * (number / (per_width - 1) - 0.5) for number in range(per_width)]
    return (
        *((x, y, diameter) for x in (xs[0], xs[-1]) for y in ys),
        *((x, y, diameter) for x in xs[1:-1] for y in (ys[0], ys[-1])),
    )


def _in_kn(state: tuple[float, ...]) -> Capacity:
    p, mx, my, phi, depth, angle = state
    return Capacity(p / 1e3, mx / 1e6, my / 1e6, phi, depth, degrees(angle))
