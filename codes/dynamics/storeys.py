"""A shear building: one mass and a set of parallel springs per storey, from the ground up."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from codes.dynamics.pushover import Pushover, push
from codes.dynamics.records import GRAVITY
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.wording import Message, phrase

COLLAPSE_DRIFT = 0.1
MOST_STOREYS, MOST_SPRINGS = 100, 12
_SMALLEST = 1e-6  # m or kN

_THREE_POINTS = phrase("storeys.three_points", "Give three points, each [displacement in m, force in kN].")
_NOT_RISING = phrase(
    "storeys.not_rising", "The displacements must be above zero and rise from each point to the next."
)
_NO_FORCE = phrase("storeys.no_force", "The first force must be above zero.")
_STIFFENS = phrase(
    "storeys.stiffens", "No later branch may be steeper than the first, at which the spring unloads."
)
_YIELDS_TOO_LATE = phrase(
    "storeys.yields_too_late",
    "The first displacement is more than the storey's height. Give displacements in metres.",
)


def _fact(key: str, kind: str, en: str, help: str, **more: Any) -> Fact:
    label = phrase(f"storeys.input.{key}", en)
    return Fact(key, kind, "dynamics", label, phrase(f"storeys.help.{key}", help), **more)


_POINTS = _fact(
    "points",
    "pairs",
    "Backbone points",
    "Three pairs of [displacement in m, force in kN]. The same both ways, and flat after the third.",
    minimum=0,
    maximum=1e12,
    most_items=3,
    required=True,
)
_STOREY = (
    _fact(
        "height_m",
        "number",
        "Storey height",
        "From floor to floor.",
        unit=phrase("storeys.unit.m", "m"),
        minimum=0.1,
        maximum=100,
        required=True,
    ),
    _fact(
        "mass_t",
        "number",
        "Mass",
        "Of the floor at the top of this storey.",
        unit=phrase("storeys.unit.t", "t"),
        minimum=0.001,
        maximum=1e7,
        required=True,
    ),
    _fact(
        "springs",
        "objects",
        "Springs",
        "They act side by side, such as columns and infill.",
        minimum=1,
        maximum=MOST_SPRINGS,
        fields=(_POINTS,),
        required=True,
    ),
)
STOREYS = _fact(
    "storeys",
    "objects",
    "Storeys",
    "From the ground up.",
    minimum=1,
    maximum=MOST_STOREYS,
    fields=_STOREY,
    required=True,
)
DAMPING = _fact(
    "damping",
    "number",
    "Damping ratio",
    "0.05 is 5%. Proportional to mass, and met at the first period.",
    minimum=0,
    maximum=0.9,
    default=0.05,
)
P_DELTA = _fact(
    "p_delta",
    "boolean",
    "P-delta",
    "Each storey loses a stiffness of the weight it carries over its height.",
    default=True,
)


@dataclass(frozen=True, eq=False)
class StoreyModel:
    heights_m: np.ndarray
    masses_t: np.ndarray
    springs: tuple[np.ndarray, ...]  # per storey: [spring, point, (m, kN)]
    damping: float = 0.05
    p_delta: bool = True

    @classmethod
    def from_json(cls, storeys: Any, damping: float = 0.05, p_delta: bool = True) -> "StoreyModel":
        """Raises `Refused` by path, such as `storeys.2.springs.1.points`."""
        raw = {"storeys": storeys, "damping": damping, "p_delta": p_delta}
        clean = read_inputs(raw, (STOREYS, DAMPING, P_DELTA))
        storeys = clean["storeys"]
        errors = {
            f"storeys.{level}.springs.{number}.points": [fault]
            for level, storey in enumerate(storeys, start=1)
            for number, spring in enumerate(storey["springs"], start=1)
            if (fault := _fault(spring["points"], storey["height_m"]))
        }
        if errors:
            raise Refused(errors)
        return cls(
            np.array([storey["height_m"] for storey in storeys], dtype=float),
            np.array([storey["mass_t"] for storey in storeys], dtype=float),
            tuple(
                np.array([each["points"] for each in storey["springs"]], dtype=float) for storey in storeys
            ),
            clean["damping"],
            clean["p_delta"],
        )

    @cached_property
    def stiffness_kn_m(self) -> np.ndarray:
        """Each storey's first stiffness, without P-delta."""
        return np.array([(points[:, 0, 1] / points[:, 0, 0]).sum() for points in self.springs])

    @cached_property
    def p_delta_kn_m(self) -> np.ndarray:
        """The stiffness each storey loses to the weight it carries."""
        return self.p_delta * GRAVITY * np.cumsum(self.masses_t[::-1])[::-1] / self.heights_m

    @property
    def stands(self) -> bool:
        """False if a storey buckles under gravity alone."""
        return bool((self.stiffness_kn_m > self.p_delta_kn_m).all())

    @property
    def periods_s(self) -> list[float]:
        """Elastic, without P-delta, longest first."""
        return [float(2 * np.pi / omega) for omega in self._modes[0]]

    @property
    def first_mode(self) -> np.ndarray:
        """Floor displacements, 1 at the roof."""
        return self._modes[1]

    def backbone(self, storey: int) -> tuple[np.ndarray, np.ndarray]:
        """The corners of a storey's curve up to collapse: displacement in m, shear in kN net of P-delta."""
        springs, last = self.springs[storey], COLLAPSE_DRIFT * self.heights_m[storey]
        corners = np.array(sorted({0.0, last, *np.minimum(springs[:, :, 0], last).flat}))
        shear = sum(np.interp(corners, [0, *points[:, 0]], [0, *points[:, 1]]) for points in springs)
        return corners, shear - self.p_delta_kn_m[storey] * corners

    def pushover(self) -> Pushover:
        """Under forces in the shape of the first mode."""
        backbones = [self.backbone(storey) for storey in range(len(self.springs))]
        return push(backbones, self.heights_m, self.masses_t * self.first_mode)

    @cached_property
    def _modes(self) -> tuple[np.ndarray, np.ndarray]:
        # The singular values of this factor of the stiffness matrix stay positive however unlike the storeys.
        count, root_mass = len(self.masses_t), np.sqrt(self.masses_t)
        drifts = np.eye(count) - np.eye(count, k=-1)
        _, omega, shapes = np.linalg.svd(np.sqrt(self.stiffness_kn_m)[:, None] * drifts / root_mass)
        first = shapes[-1] / root_mass
        return np.maximum(omega[::-1], 1e-12), first / first[-1]


def _fault(points: list[list[float]], height_m: float) -> Message | None:
    if len(points) != 3:
        return _THREE_POINTS()
    (d1, f1), (d2, f2), (d3, f3) = points
    if d1 < _SMALLEST or min(d2 - d1, d3 - d2) < 1e-12:
        return _NOT_RISING()
    if f1 < _SMALLEST:
        return _NO_FORCE()
    if d1 > height_m:
        return _YIELDS_TOO_LATE()
    # The margin lets a straight line through, though its points were rounded.
    if max((f2 - f1) / (d2 - d1), (f3 - f2) / (d3 - d2)) > 1.01 * f1 / d1:
        return _STIFFENS()
    return None
