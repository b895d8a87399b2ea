"""Nonlinear storey models: our time stepping beside OpenSeesPy's, and one whole fragility run."""

import hashlib
import json
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product

import numpy as np

from benchmarks.dynamics_models import infilled_frame, shaking
from benchmarks.dynamics_opensees import SCHEMES, opensees_drifts
from codes.dynamics.response import default_threads, peak_drifts

TOLERANCE = 0.02
# Both programs try these steps on each run, coarsest first.
STEPS_S = [0.02 / 2 ** (rung / 2) for rung in range(13)]
MODELS = [infilled_frame(seed, storeys) for seed, storeys in enumerate((2, 3, 5))]
RECORDS = [shaking(seed, duration_s=20) for seed in range(4)]
SCALES = np.linspace(0.5, 3, 8)
# One batch ends too soon to time two threads on.
REPEATS = 100
HASHED = bytes(8_000_000)
# OpenSeesPy's fastest scheme is chosen on a sample of the runs.
SAMPLE_EVERY = 19

# In a process of its own, so that the memory is not OpenSeesPy's or the compiler's.
FRAGILITY = """
import json, re, sys, time
from pathlib import Path
from codes.calculators import CALCULATORS, run
facts = CALCULATORS["fragility"].example()
run("fragility", facts)
start = time.process_time()
result = run("fragility", facts)
seconds = time.process_time() - start
peak_kb = int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
print(json.dumps([seconds, peak_kb / 1024, len(result["stripes"]), sum(result["stripes"][0]["counts"])]))
"""

Solver = Callable[[np.ndarray, np.ndarray], np.ndarray]  # runs and their steps, to peak drifts


def ours(runs: np.ndarray, steps_s: np.ndarray, threads: int = 1) -> np.ndarray:
    return peak_drifts(MODELS, RECORDS, runs, step_s=steps_s, threads=threads).peak_drift


def theirs(scheme: str, runs: np.ndarray, steps_s: np.ndarray) -> np.ndarray:
    drifts = np.zeros((len(runs), max(len(model.springs) for model in MODELS)))
    for row, ((model, record, scale), step) in enumerate(zip(runs, steps_s, strict=True)):
        found = opensees_drifts(MODELS[int(model)], RECORDS[int(record)], float(scale), float(step), scheme)
        drifts[row, : len(found)] = found
    return drifts


def coarsest_steps(solve: Solver, runs: np.ndarray, converged: np.ndarray) -> np.ndarray:
    """For each run, the first step that puts every storey within the tolerance; NaN if none does."""
    steps = np.full(len(runs), np.nan)
    for step in STEPS_S:
        rows = np.flatnonzero(np.isnan(steps))
        if len(rows):
            errors = np.abs(solve(runs[rows], np.full(len(rows), step)) - converged[rows])
            steps[rows[(errors <= TOLERANCE * converged[rows]).all(axis=1)]] = step
    return steps


def fastest(work: Callable[[], object], tries: int, clock: Callable[[], float] = time.process_time) -> float:
    times = []
    for _ in range(tries):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def tuned_time(
    name: str, solve: Solver, runs: np.ndarray, converged: np.ndarray, tries: int
) -> tuple[float, np.ndarray]:
    steps = coarsest_steps(solve, runs, converged)
    if np.isnan(steps).any():
        raise SystemExit(f"{name}: {np.isnan(steps).sum()} runs never came within {TOLERANCE:.0%}")
    seconds = fastest(lambda: solve(runs, steps), tries)
    print(f"{name}: {seconds * 1000:,.1f} ms of CPU, median step {np.median(steps):.4f} s", flush=True)
    return seconds, steps


def hash_on(threads: int) -> None:
    """Work with nothing shared, which shows how much of a second core the machine really gives."""
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(hashlib.sha512, [HASHED] * 32))


def two_core_gain(runs: np.ndarray, steps: np.ndarray) -> float:
    batch = np.tile(runs, (REPEATS, 1)), np.tile(steps, REPEATS)
    works = [partial(work, count) for work in (partial(ours, *batch), hash_on) for count in (1, 2)]
    rounds = [[fastest(work, 1, time.perf_counter) for work in works] for _ in range(9)]
    one, two, hash_one, hash_two = np.min(rounds, axis=0)
    print(f"{len(batch[0]):,} runs, by the clock: {one:.3f} s on one thread, {two:.3f} s on two")
    print(f"Plain hashing gains {hash_one / hash_two:.2f} times from a second thread")
    return float(one / two)


def fragility_run() -> str:
    command = [sys.executable, "-c", "import os; os.environ['NUMBA_NUM_THREADS'] = '1'" + FRAGILITY]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)  # fills the compiler's cache
    seconds, megabytes, stripes, records = json.loads(subprocess.check_output(command))
    return (
        f"a fragility run ({records} records, {stripes} stripes) {seconds:.2f} s of CPU in {megabytes:.0f} MB"
    )


def run() -> str:
    runs = np.array(list(product(range(len(MODELS)), range(len(RECORDS)), SCALES)))
    # OpenSeesPy must reach the same answer, which checks it. A collapse has no peak to compare.
    reference = peak_drifts(MODELS, RECORDS, runs, step_s=0.0002)
    runs, converged = runs[~reference.collapsed], reference.peak_drift[~reference.collapsed]
    print(f"{len(runs)} runs of 2 to 5 storeys, peak drifts up to {converged.max():.1%}")

    our_time, steps = tuned_time("quakescreen", ours, runs, converged, 5)
    sample = runs[::SAMPLE_EVERY], converged[::SAMPLE_EVERY]
    scheme = min(
        SCHEMES, key=lambda name: tuned_time(f"Sample, {name}", partial(theirs, name), *sample, 1)[0]
    )
    their_time, _ = tuned_time(f"OpenSeesPy, {scheme}", partial(theirs, scheme), runs, converged, 2)
    usual = partial(peak_drifts, MODELS, RECORDS, runs, threads=1)
    errors = (np.abs(usual().peak_drift - converged) / np.maximum(converged, 1e-12)).max(axis=1)
    print(
        f"quakescreen at its usual step: {fastest(usual, 3) * 1000:.1f} ms of CPU, "
        f"{(errors <= TOLERANCE).sum()} of {len(runs)} runs within {TOLERANCE:.0%}, worst {errors.max():.1%}"
    )
    cores = (
        f"{two_core_gain(runs, steps):.2f} times that on two" if default_threads() > 1 else "no second core"
    )
    gain = their_time / our_time
    return f"{gain:.0f} times OpenSeesPy's fastest scheme on one core, {cores}; {fragility_run()}"
