"""Export 100,000 buildings in each format, beside a bare csv.writer.

BENCHMARK_ROWS sets another size. Each figure includes starting the command.
"""

import csv
import os
import subprocess
import sys
import time
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.app import MANAGE, App
from benchmarks.imports import write_inventory

FORMATS = ("csv", "xlsx", "geojson", "kml", "openquake", "archive")


def timed_export(app: App, format: str) -> tuple[float, float]:
    """Seconds, and the most memory in MB."""
    path = app.folder / format
    command = [*MANAGE, "export_inventory", str(path), "--format", format]
    started = time.perf_counter()
    process = subprocess.Popen(command, env=app.environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(
        f"  {format}: {seconds:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU), "
        f"{megabytes:.0f} MB of memory, a file of {path.stat().st_size / 1e6:.1f} MB",
        flush=True,
    )
    return seconds, megabytes


def bare_writer(exported: Path, rows: int) -> float:
    """Seconds to write as many rows of the same cells, which are in memory already."""
    with exported.open(encoding="utf-8-sig", newline="") as text:
        reader = csv.reader(text)
        sample = list(islice(reader, 1, 1_001))
        if len(sample) + sum(1 for _ in reader) != rows:
            raise RuntimeError("Not every building was exported")
    started = time.perf_counter()
    with exported.with_name("bare.csv").open("w", encoding="utf-8", newline="") as text:
        csv.writer(text).writerows(islice(cycle(sample), rows))
    return time.perf_counter() - started


def run() -> str:
    rows = int(os.environ.get("BENCHMARK_ROWS", 100_000))
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder:
        app, inventory = App(Path(folder)), Path(folder) / "inventory.csv"
        app.manage("migrate")
        for size in (rows // 10, rows):
            write_inventory(inventory, size)
            app.manage("import_inventory", str(inventory))
            print(f"{size:,} buildings")
            figures = {format: timed_export(app, format) for format in FORMATS}
        bare = bare_writer(app.folder / "csv", rows)
    return (
        f"{rows:,} buildings as CSV in {figures['csv'][0]:.1f} s (bare csv.writer: {bare:.2f} s) and as XLSX "
        f"in {figures['xlsx'][0]:.1f} s; no format took over {max(mb for _, mb in figures.values()):.0f} MB"
    )
