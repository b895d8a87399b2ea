"""Periods, the pushover and the response to a record. The last two stop at DS4."""

import math
from collections.abc import Callable
from typing import Any

import openseespy.opensees as ops

from codes.frame.model.damage import COLLAPSE_DRIFT, WORST_STATE, Damage
from codes.frame.model.layout import WAYS, Frame
from codes.frame.model.sections import TAGS
from codes.frame.model.structure import GRAVITY, Structure, new_pattern

# The force left out of balance, as a share of the weight.
PUSH_TOLERANCE, SHAKE_TOLERANCE = 1e-4, 1e-3
ITERATIONS = 12
OTHER_ALGORITHMS = (("KrylovNewton",), ("NewtonLineSearch",), ("ModifiedNewton", "-initial"))
MOST_SPLITS = 3  # each into quarters
# The push starts in steps of this roof drift, and they grow with the drift reached.
FIRST_PUSH, PUSH_GROWTH = 5e-5, 0.05
MOST_PUSHES = 400
# A rigid floor ties all its joints together, so a wide plan makes a wide band.
MOST_BANDED_NODES = 100


class Overloaded(Exception):
    """The frame does not stand under its own weight."""


class Stepper:
    """Takes a step. One that does not converge is tried in smaller steps and with other algorithms."""

    def __init__(
        self, attempt: Callable[[float], int], after: Callable[[], bool], tolerance_kn: float
    ) -> None:
        self.attempt, self.after, self.tolerance_kn = attempt, after, tolerance_kn
        self.retries, self.finished = 0, False
        self._use(("Newton",), ITERATIONS)

    def advance(self, size: float, splits: int = 0) -> bool:
        if self.attempt(size) != 0:
            self.retries += 1
            if not self._try_others(
                size, OTHER_ALGORITHMS if splits == MOST_SPLITS else OTHER_ALGORITHMS[:1]
            ):
                quarters = (self.finished or self.advance(size / 4, splits + 1) for _ in range(4))
                return splits < MOST_SPLITS and all(quarters)
        self.finished = self.after()
        return True

    def _try_others(self, size: float, algorithms: tuple[tuple[str, ...], ...]) -> bool:
        for algorithm in algorithms:
            self._use(algorithm, 5 * ITERATIONS)
            if converged := self.attempt(size) == 0:
                break
        self._use(("Newton",), ITERATIONS)
        return converged

    def _use(self, algorithm: tuple[str, ...], iterations: int) -> None:
        ops.test("NormUnbalance", self.tolerance_kn, iterations)
        ops.algorithm(*algorithm)


def new_analysis(kind: str, *integrator: Any) -> None:
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral" if len(ops.getNodeTags()) <= MOST_BANDED_NODES else "UmfPack")
    ops.test("NormDispIncr", 1e-8, 5 * ITERATIONS)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def standing(frame: Frame, both_diagonals: bool = True) -> Structure:
    structure = Structure(frame)
    structure.load_gravity()
    new_analysis("Static", "LoadControl", 0.25)
    if ops.analyze(4) != 0:
        raise Overloaded
    ops.loadConst("-time", 0.0)
    structure.add_infill(both_diagonals)
    return structure


def find_periods(frame: Frame) -> dict[str, Any]:
    """Under gravity, before any sway. Of a panel's two diagonals, only one is ever in compression."""
    structure = standing(frame, both_diagonals=False)
    new_analysis("Static", "LoadControl", 0.0)
    # Only the floors have mass, and the fast eigensolver needs about twice the modes that it is asked for.
    floors = structure.floors
    roots = ops.eigen(3) if len(floors) > 2 else ops.eigen("-fullGenLapack", 3)
    if min(roots) <= 0:
        raise Overloaded
    modes = []
    for number, root in enumerate(roots, start=1):
        motions = [
            [(ops.nodeMass(floor, dof), ops.nodeEigenvector(floor, number, dof)) for floor in floors]
            for dof in (1, 2, 6)
        ]
        modal_mass = sum(mass * moved**2 for each in motions for mass, moved in each)
        shares = {
            name: sum(mass * moved for mass, moved in each) ** 2
            / (modal_mass * sum(mass for mass, _ in each))
            for name, each in zip((*WAYS, "twist"), motions, strict=True)
        }
        modes.append({"period_s": 2 * math.pi / math.sqrt(root), "mass_shares": shares})
    return {"modes": modes}


def push_over(frame: Frame, way: str) -> dict[str, Any]:
    """With forces in proportion to weight times height. `way` may start with a minus."""
    sign, way = -1 if way.startswith("-") else 1, way[-1]
    structure = standing(frame)
    layout, roof, dof = structure.layout, structure.floors[-1], WAYS.index(way) + 1
    shares = [layout.floor_kn(storey) * layout.levels[storey] for storey in layout.storeys]
    pattern = new_pattern()
    for floor, share in zip(structure.floors, shares, strict=True):
        ops.load(floor, *(sign * share / sum(shares) * (each == dof) for each in range(1, 7)))
    damage, height = Damage(structure, way), layout.levels[-1]
    at_rest = [ops.nodeDisp(floor, dof) for floor in structure.floors]
    points: list[dict[str, Any]] = []

    def attempt(size: float) -> int:
        ops.integrator("DisplacementControl", roof, dof, sign * size)
        return int(ops.analyze(1))

    def after() -> bool:
        damage.look()
        shear = ops.getLoadFactor(pattern)
        if points and shear <= 0:
            damage.reach(WORST_STATE, "sway", 1 + damage.peak_drifts.index(max(damage.peak_drifts)))
        moved = [
            sign * (ops.nodeDisp(each, dof) - rest)
            for each, rest in zip(structure.floors, at_rest, strict=True)
        ]
        points.append(
            {"floors_m": moved, "base_shear_kn": shear, "state": damage.state, "cause": damage.cause}
        )
        return damage.state == WORST_STATE

    new_analysis("Static", "DisplacementControl", roof, dof, FIRST_PUSH)
    stepper = Stepper(attempt, after, PUSH_TOLERANCE * layout.weight_kn())
    stepper.finished = after()
    for _ in range(MOST_PUSHES):
        size = max(
            FIRST_PUSH * height, PUSH_GROWTH * min(points[-1]["floors_m"][-1], COLLAPSE_DRIFT * height)
        )
        if stepper.finished or not stepper.advance(size):
            break
    return {"points": points, **summary(damage, stepper.finished, stepper)}


def respond(frame: Frame, way: str, motion: dict[str, Any]) -> dict[str, Any]:
    """`motion` has acceleration_g, dt_s (also the step), and the damping ratio, met at period_s."""
    structure = standing(frame)
    tag, step, values = next(TAGS), float(motion["dt_s"]), motion["acceleration_g"]
    ops.timeSeries("Path", tag, "-dt", step, "-values", *map(float, values), "-factor", GRAVITY)
    ops.pattern("UniformExcitation", tag, WAYS.index(way) + 1, "-accel", tag)
    ops.rayleigh(4 * math.pi * motion["damping"] / motion["period_s"], 0.0, 0.0, 0.0)
    damage = Damage(structure, way)

    def after() -> bool:
        damage.look()
        return damage.state == WORST_STATE

    new_analysis("Transient", "Newmark", 0.5, 0.25)
    stepper = Stepper(shake_for, after, SHAKE_TOLERANCE * structure.layout.weight_kn())
    converged = all(stepper.finished or stepper.advance(step) for _ in values)
    return summary(damage, converged, stepper)


def shake_for(seconds: float) -> int:
    if failure := int(ops.analyze(1, seconds)):
        # OpenSees takes back a failed step, but its constraints remember it: unless they are made anew,
        # the joints slip from their rigid floor by as much as that step moved.
        ops.domainChange()
    return failure


def summary(damage: Damage, converged: bool, stepper: Stepper) -> dict[str, Any]:
    """Where `converged` is false, the state is only the worst seen before the analysis stopped."""
    return {
        "converged": converged,
        "retries": stepper.retries,
        "state": damage.state,
        "cause": damage.cause,
        "peak_drifts": damage.peak_drifts,
    }
