"""An earthquake over a million buildings, database to totals, and over 100,000 beside OpenQuake.

BENCHMARK_ROWS sets the larger size. Every building is within the earthquake's reach. Each side runs on one
core, and is timed after a small run has loaded its code. OpenQuake's loops are compiled first.
"""

import json
import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.app import App
from benchmarks.imports import write_inventory
from tests.openquake.engine import ENVIRONMENT

SCORED_ROWS, COMPARED_ROWS = 500, 100_000
PEER = """
import os, sys, time
from openquake.commands.__main__ import oq

def call(*arguments):
    sys.argv = ["oq", *arguments]
    try:
        oq()
    except SystemExit as stop:
        if stop.code:
            raise

call("engine", "--upgrade-db")
call("engine", "--run", "small/job.ini")
started = time.perf_counter(), time.process_time()
call("engine", "--run", "job.ini")
took = time.perf_counter() - started[0], time.process_time() - started[1]
call("export", "damages-rlzs", "-e", "csv", "-d", ".")
print(*took)
"""


def stage(app: App, call: str) -> Any:
    script = f"import json; from benchmarks import scenario_stages; print(json.dumps(scenario_stages.{call}))"
    return json.loads(app.manage("shell", "-v0", "-c", script).splitlines()[-1])


def openquake(folder: Path) -> tuple[float, float]:
    """Seconds on the clock and of CPU, from its files to its stored results."""
    settings = {"HOME": str(folder), "CI": "1", "OQ_DISTRIBUTE": "no"}
    command = [str(ENVIRONMENT / "bin/python"), "-c", PEER]
    done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(done.stderr[-3000:])
    seconds, cpu_seconds = map(float, done.stdout.splitlines()[-1].split())
    return seconds, cpu_seconds


def run() -> str:
    rows = int(os.environ.get("BENCHMARK_ROWS", 1_000_000))
    compared = min(rows, COMPARED_ROWS)
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as name:
        app = App(Path(name))
        app.manage("migrate")
        app.add_user("officer")
        write_inventory(app.folder / "seed.csv", SCORED_ROWS)
        stage(app, f"set_up({rows}, {compared}, {name!r})")
        ours = {size: stage(app, f"timed({size})") for size in dict.fromkeys((rows, compared))}
        lines = [
            f"{size:,} buildings: {each['seconds']:.2f} s ({each['cpu_seconds']:.2f} s of CPU), "
            f"{each['megabytes']:.0f} MB."
            for size, each in ours.items()
        ]
        print(*lines, sep="\n", flush=True)
        seconds, cpu_seconds = openquake(app.folder)
        theirs, same = stage(app, f"peers_totals({name!r})"), ours[compared]
    apart = max(abs(one / other - 1) for one, other in zip(same["reaching"], theirs, strict=True))
    return (
        f"{' '.join(lines)} OpenQuake on those {compared:,}: {seconds:.1f} s ({cpu_seconds:.1f} s of CPU), "
        f"{seconds / same['seconds']:.0f} times as long ({cpu_seconds / same['cpu_seconds']:.0f} by CPU). "
        f"The totals differ by at most {apart:.2%}."
    )
