"""The compiled time stepping: central differences, for many runs side by side.

Each field holds one value per run (a lane), and the loops over lanes have no branches, so the compiler turns
them into SIMD instructions. Lanes never mix: a run gives the same answer in any batch.
"""

import numpy as np

from codes.dynamics.compiling import compiled

LANES = 32
# Added to a value that is often unchanged. Without it the compiler uses masked stores, which are many times
# slower on AMD processors.
_PLAIN_STORE = np.float32(0)
# Single precision doubles the lanes in an instruction. Stepping by increments keeps its rounding harmless.
_ZERO, _ONE, _TINY = np.float32(0), np.float32(1), np.float32(1e-30)
_LANES_IN_AN_INSTRUCTION = 8


def _lanes(*names: str) -> np.dtype:
    kinds = {"first": np.int64, "steps": np.int64, "stride": np.float64}
    return np.dtype([(name, kinds.get(name, np.float32), (LANES,)) for name in names], align=True)


# A spring's force is kept divided by its first stiffness, and its later slopes as ratios of that stiffness.
SPRING = _lanes("stiffness", "d1", "d2", "d3", "slope2", "slope3", "force", "zero", "ahead", "behind")
# `moved` is the last step of the floor on top; `slip` and `drift` are the storey's own, in metres.
STOREY = _lanes("per_mass", "p_delta", "per_limit", "moved", "slip", "drift", "shear", "peak")
# `stride` is samples per step. `kept` and `gain` weigh a floor's last step and its acceleration.
RUN = _lanes("first", "stride", "steps", "scale", "kept", "gain", "ground", "worst", "above", "below")


@compiled
def step_through(
    runs: np.ndarray,
    storeys: np.ndarray,
    springs: np.ndarray,
    ends: np.ndarray,
    ground: np.ndarray,
    width: int,
) -> None:
    """Fill each storey's `peak`. Storey i owns the springs before `ends[i]`. Put the longest runs first."""
    run = runs[0]
    step = 0
    while True:
        active = 0
        for lane in range(width):
            if step < run.steps[lane] and run.worst[lane] < 1.0:
                active = lane + 1
                position = step * run.stride[lane]
                sample = run.first[lane] + int(position)
                now = ground[sample] + (position - int(position)) * (ground[sample + 1] - ground[sample])
                # From rest, the first step feels half of the acceleration.
                run.ground[lane] = now * run.scale[lane] * (1.0 if step else 0.5)
            else:
                run.kept[lane] = run.gain[lane] = 0.0
        if active == 0:
            return
        # Idle lanes fill the last instruction, which is quicker than finishing one lane at a time.
        width = active + -active % _LANES_IN_AN_INSTRUCTION
        step += 1

        for lane in range(width):
            run.above[lane] = run.below[lane] = _ZERO
        for level in range(len(storeys) - 1, -1, -1):
            storey = storeys[level]
            for lane in range(width):
                shear = storey.shear[lane]
                acceleration = (run.above[lane] - shear) * storey.per_mass[lane] - run.ground[lane]
                storey.moved[lane] = run.kept[lane] * storey.moved[lane] + run.gain[lane] * acceleration
                run.above[lane] = shear

        begin = 0
        for level in range(len(storeys)):
            storey = storeys[level]
            for lane in range(width):
                moved = storey.moved[lane]
                slip = moved - run.below[lane]
                drift = storey.drift[lane] + slip
                run.below[lane] = moved
                storey.slip[lane] = slip
                storey.drift[lane] = drift
                storey.shear[lane] = -storey.p_delta[lane] * drift
                storey.peak[lane] = max(storey.peak[lane], abs(drift)) + _PLAIN_STORE
                run.worst[lane] = max(run.worst[lane], abs(drift) * storey.per_limit[lane]) + _PLAIN_STORE

            for index in range(begin, ends[level]):
                spring = springs[index]
                for lane in range(width):
                    # Try the first stiffness, then cap the force by the line that runs from the last point
                    # of zero force to the farthest point on that side. Past that point it is the backbone.
                    drift, before = storey.drift[lane], spring.force[lane]
                    trial = before + storey.slip[lane]
                    zero = spring.zero[lane]
                    zero = drift - trial if trial * before <= _ZERO else zero
                    ahead, behind = max(spring.ahead[lane], drift), max(spring.behind[lane], -drift)
                    side = _ONE if trial > _ZERO else -_ONE
                    reach = ahead if trial > _ZERO else behind
                    d1, d2 = spring.d1[lane], spring.d2[lane]
                    strength = (
                        d1
                        + spring.slope2[lane] * (min(reach, d2) - d1)
                        + spring.slope3[lane] * (min(max(reach, d2), spring.d3[lane]) - d2)
                    )
                    cap = strength * abs(drift - zero) / max(reach - side * zero, _TINY)
                    force = side * min(abs(trial), max(cap, _ZERO))
                    spring.force[lane] = force
                    spring.zero[lane] = zero + _PLAIN_STORE
                    spring.ahead[lane] = ahead + _PLAIN_STORE
                    spring.behind[lane] = behind + _PLAIN_STORE
                    storey.shear[lane] += spring.stiffness[lane] * force
            begin = ends[level]


@compiled
def step_through_blocks(
    runs: np.ndarray,
    storeys: np.ndarray,
    springs: np.ndarray,
    ends: np.ndarray,
    ground: np.ndarray,
    widths: np.ndarray,
) -> None:
    for block in range(len(widths)):
        step_through(runs[block], storeys[block], springs[block], ends, ground, widths[block])
