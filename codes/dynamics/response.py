"""Peak storey drifts for any batch of models, records and scales."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from codes.dynamics.records import GRAVITY, Record
from codes.dynamics.storeys import COLLAPSE_DRIFT, StoreyModel
from codes.errors import Refused
from codes.wording import phrase

# Steps in one cycle of the first mode and of the last. Central differences blow up below pi in the last.
_STEPS_IN_FIRST_PERIOD, _STEPS_IN_LAST_PERIOD = 80, 10
# Work is counted in steps of one spring.
MOST_WORK_IN_A_RUN = 500_000_000
MOST_WORK = 200_000_000_000
MOST_WORK_WHILE_WAITING = 1_000_000_000
_WORK_WORTH_A_THREAD = 2_000_000
# Setting up holds the interpreter's lock, so blocks go in bundles: small enough for threads to end together.
_BUNDLES_TO_A_THREAD, _MOST_BLOCKS_IN_A_BUNDLE = 12, 32

_TOO_STIFF = phrase(
    "response.too_stiff",
    "The shortest period, {period:.2g} s, needs {work:,} spring steps over this record; the limit is "
    "{most:,}. Check the units of the masses and springs, or shorten the record.",
)
_TOO_MUCH = phrase(
    "response.too_much",
    "These runs need {work:,} spring steps; the limit is {most:,} at once. Use fewer or shorter records.",
)
_TOO_MUCH_WHILE_WAITING = phrase(
    "response.too_much_while_waiting",
    "The model needs {work:,} spring steps at once; the limit while you wait is {most:,}. Check the units of "
    "the masses and springs, or run it from a building's page.",
)


class Response(NamedTuple):
    """A row per run. One that stopped early has its peaks until then."""

    peak_drift: np.ndarray  # [run, storey], as a ratio of height; 0 above a model's roof
    collapsed: np.ndarray  # a storey reached COLLAPSE_DRIFT, or the model cannot stand
    stopped: np.ndarray  # collapsed, or a storey reached `stop_drift`


class _Plan(NamedTuple):
    model: np.ndarray
    first: np.ndarray  # where the run's record starts among all the samples
    stride: np.ndarray
    steps: np.ndarray
    dt: np.ndarray
    scale: np.ndarray
    limit: np.ndarray


def default_threads() -> int:
    """NUMBA_NUM_THREADS if it is set, else every core that this process may use."""
    if (wanted := os.environ.get("NUMBA_NUM_THREADS", "")).isdecimal():
        return max(int(wanted), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def peak_drifts(
    models: Sequence[StoreyModel],
    records: Sequence[Record],
    runs: ArrayLike,
    *,
    stop_drift: ArrayLike = COLLAPSE_DRIFT,
    threads: int | None = None,
    refine: int = 1,
    step_s: ArrayLike | None = None,
    waiting: bool = False,
) -> Response:
    """Each run is (model index, record index, scale). Batch many: they share the processor's lanes.

    `stop_drift` ends a run early: one figure, one per run, or [run, storey]. `refine` divides the usual time
    step, as far as the limit on work allows. `step_s` replaces it (one figure or one per run), where stable.
    `waiting` lowers the limit on work, for a caller that is not a job.
    """
    table = np.asarray(runs, dtype=float).reshape(-1, 3)
    tallest = max((len(model.springs) for model in models), default=0)
    peaks = np.zeros((len(table), tallest))
    if not len(table):
        return Response(peaks, np.zeros(0, bool), np.zeros(0, bool))
    limit = np.minimum(np.asarray(stop_drift, dtype=float), COLLAPSE_DRIFT)
    limit = np.broadcast_to(limit[:, None] if limit.ndim == 1 else limit, peaks.shape)
    if not np.isfinite(table).all() or (table[:, :2] < 0).any() or not (limit > 0).all():
        raise ValueError("Runs need indices from 0, finite scales and positive limits")

    plan, work = _plan(models, records, table, limit, refine, step_s)
    if waiting and work > MOST_WORK_WHILE_WAITING:
        raise Refused.field("storeys", _TOO_MUCH_WHILE_WAITING(work=work, most=MOST_WORK_WHILE_WAITING))
    threads = min(threads or default_threads(), 1 + work // _WORK_WORTH_A_THREAD)
    ground = np.concatenate([record.acceleration_g for record in records])
    width, bundles = _bundles(models, plan, threads)

    def run_bundle(rows: np.ndarray) -> None:
        found = _run_bundle(models, _Plan(*(column[rows] for column in plan)), ground, width)
        peaks[rows, : found.shape[1]] = found

    if threads == 1:
        for rows in bundles:
            run_bundle(rows)
    else:
        # A pool per call leaves no thread behind for a forked worker to inherit.
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(run_bundle, bundles))
    falls = np.array([not model.stands for model in models])[plan.model]
    reached = peaks * (1 + 1e-6)  # the loop tests its limits in single precision
    collapsed = falls | ~(reached < COLLAPSE_DRIFT).all(axis=1)
    return Response(peaks, collapsed, collapsed | (reached >= limit).any(axis=1))


def _plan(
    models: Sequence[StoreyModel],
    records: Sequence[Record],
    table: np.ndarray,
    limit: np.ndarray,
    refine: int,
    step_s: ArrayLike | None,
) -> tuple[_Plan, int]:
    model, record = table[:, :2].astype(int).T
    longest, shortest = np.array([(each.periods_s[0], each.periods_s[-1]) for each in models])[model].T
    springs = np.array([sum(map(len, each.springs)) for each in models])[model]
    sample_s = np.array([each.dt_s for each in records])[record]
    lengths = np.array([len(each.acceleration_g) for each in records])
    intervals = lengths[record] - 1
    if step_s is None:
        needed = np.minimum(longest / _STEPS_IN_FIRST_PERIOD, shortest / _STEPS_IN_LAST_PERIOD)
        substeps = np.ceil(sample_s / needed)
        substeps *= np.clip(MOST_WORK_IN_A_RUN // (substeps * intervals * springs), 1, refine)
        dt = sample_s / substeps
    else:
        dt = np.minimum(np.asarray(step_s, dtype=float), 0.95 * shortest / np.pi)
        if not (dt > 0).all():
            raise ValueError("The time step must be positive")
    steps = np.floor(intervals * sample_s / dt + 1e-6)
    work = steps * springs
    if work.max() > MOST_WORK_IN_A_RUN:
        period = float(shortest[work.argmax()])
        raise Refused.field(
            "storeys", _TOO_STIFF(period=period, work=int(work.max()), most=MOST_WORK_IN_A_RUN)
        )
    if work.sum() > MOST_WORK:
        raise Refused.field("records", _TOO_MUCH(work=int(work.sum()), most=MOST_WORK))
    first = (np.cumsum(lengths) - lengths)[record]
    return _Plan(model, first, dt / sample_s, steps, dt, table[:, 2], limit), int(work.sum())


def _bundles(models: Sequence[StoreyModel], plan: _Plan, threads: int) -> tuple[int, list[np.ndarray]]:
    """The runs in a block, and bundles of runs of one layout of springs and like length, costliest first."""
    from codes.dynamics.stepping import LANES

    layouts: dict[tuple[int, ...], int] = {}
    layout = np.array([layouts.setdefault(tuple(map(len, each.springs)), len(layouts)) for each in models])
    width = LANES if len(plan.model) >= LANES * threads else LANES // 2
    blocks = len(plan.model) // (width * threads * _BUNDLES_TO_A_THREAD)
    size = width * min(max(blocks, 1), _MOST_BLOCKS_IN_A_BUNDLE)
    costed = []
    for springs, number in layouts.items():
        rows = np.flatnonzero(layout[plan.model] == number)
        # The strongest shaking stops soonest, so it goes last, where a finished lane costs nothing.
        rows = rows[np.lexsort((np.abs(plan.scale[rows]), -plan.steps[rows]))]
        for start in range(0, len(rows), size):
            bundle = rows[start : start + size]
            costed.append((plan.steps[bundle].sum() * sum(springs), bundle))
    return width, [bundle for _, bundle in sorted(costed, key=lambda each: -each[0])]


def _run_bundle(models: Sequence[StoreyModel], plan: _Plan, ground: np.ndarray, width: int) -> np.ndarray:
    from codes.dynamics.stepping import RUN, SPRING, STOREY, step_through_blocks

    block, lane = np.divmod(np.arange(len(plan.model)), width)
    widths = np.bincount(block)

    def filled(kind: np.dtype, count: int, **by_run: np.ndarray) -> np.ndarray:
        array = np.zeros((len(widths), count), kind)
        for name, values in by_run.items():
            array[name][block, :, lane] = values.reshape(-1, count)
        return array

    indices, lane_model = np.unique(plan.model, return_inverse=True)
    used = [models[index] for index in indices]
    ends = np.cumsum([len(springs) for springs in used[0].springs])
    heights = np.array([each.heights_m for each in used])[lane_model]
    (d1, f1), (d2, f2), (d3, f3) = np.array([np.concatenate(each.springs) for each in used])[
        lane_model
    ].transpose(2, 3, 0, 1)
    stiffness = f1 / d1
    drag = np.array([each.damping * 2 * np.pi / each.periods_s[0] for each in used])[lane_model] * plan.dt

    runs = filled(
        RUN,
        1,
        first=plan.first,
        stride=plan.stride,
        steps=plan.steps,
        scale=plan.scale * GRAVITY,
        kept=(1 - drag) / (1 + drag),
        gain=plan.dt**2 / (1 + drag),
    )
    storeys = filled(
        STOREY,
        len(ends),
        per_mass=1 / np.array([each.masses_t for each in used])[lane_model],
        p_delta=np.array([each.p_delta_kn_m for each in used])[lane_model],
        per_limit=1 / (plan.limit[:, : len(ends)] * heights),
    )
    springs = filled(
        SPRING,
        ends[-1],
        stiffness=stiffness,
        d1=d1,
        d2=d2,
        d3=d3,
        slope2=(f2 - f1) / (d2 - d1) / stiffness,
        slope3=(f3 - f2) / (d3 - d2) / stiffness,
        ahead=d1,
        behind=d1,
    )
    step_through_blocks(runs, storeys, springs, ends, ground, widths)
    return np.asarray(storeys["peak"][block, :, lane] / heights)
