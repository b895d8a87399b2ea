"""Import 100,000 rows, scored by every method and given their risk, beside csv.reader and bare inserts.

BENCHMARK_ROWS sets another size. Meanwhile a second writer keeps asking for the database, as phones do.
"""

import csv
import os
import random
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.app import MANAGE, App
from codes.editions import BUILT_IN
from codes.facts import parse_cell, read_facts
from codes.methods import METHODS
from codes.risk import overall_risk
from codes.screen import building_of
from codes.thailand.hazard import DISTRICT_HAZARD
from codes.thailand.outlines import district_centre

SAMPLES = Path(__file__).resolve().parent.parent / "screening/exchange/chiang-rai.csv"
VARIED_NUMBERS = ("floor_area_m2", "upper_floor_area_m2", "column_area_m2", "height_m")


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    longest_wait: float
    said: str

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.megabytes:.0f} MB, "
            f"another writer waited at most {self.longest_wait:.2f} s: {self.said}"
        )


def write_inventory(path: Path, rows: int, seed: int = 1) -> None:
    """The sample buildings, which every method can score, varied and spread over the country."""
    draw, districts = random.Random(seed), sorted(DISTRICT_HAZARD)
    with SAMPLES.open(encoding="utf-8-sig", newline="") as text:
        samples = list(csv.DictReader(text))
    with path.open("w", encoding="utf-8", newline="") as text:
        writer = csv.DictWriter(text, list(samples[0]))
        writer.writeheader()
        for number in range(rows):
            row, district = dict(draw.choice(samples)), draw.choice(districts)
            row |= {
                key: f"{float(row[key]) * draw.uniform(0.9, 1.1):.2f}" for key in VARIED_NUMBERS if row[key]
            }
            latitude, longitude = (
                degrees + draw.uniform(-0.005, 0.005) for degrees in district_centre(district)
            )
            row |= {
                "reference": f"B{number:07}",
                "name": f"อาคาร {number}",
                "province": district[:2],
                "district": district,
                "latitude": f"{latitude:.5f}",
                "longitude": f"{longitude:.5f}",
                "occupants": draw.randint(5, 900),
                "year_built": draw.randint(1960, 2024),
            }
            writer.writerow(row)


def bare_inserts(path: Path) -> float:
    started = time.perf_counter()
    with path.open(encoding="utf-8", newline="") as text, closing(sqlite3.connect(f"{path}.db")) as database:
        rows = csv.reader(text)
        headers = next(rows)
        database.execute(f"CREATE TABLE building ({', '.join(headers)})")
        database.executemany(f"INSERT INTO building VALUES ({', '.join('?' * len(headers))})", rows)
        database.commit()
    return time.perf_counter() - started


def scoring_milliseconds(rows: int) -> tuple[float, float]:
    """CPU time a building: its risk, with the level and the working, and beside it the screening methods."""
    risk = methods = 0.0
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder:
        write_inventory(path := Path(folder) / "inventory.csv", rows)
        with path.open(encoding="utf-8", newline="") as text:
            for row in csv.DictReader(text):
                facts = read_facts({key: parse_cell(key, cell) for key, cell in row.items()}).facts
                building = building_of(facts, "pre_code")
                started = time.process_time()
                results = {name: method.assess(building, BUILT_IN) for name, method in METHODS.items()}
                assessed = time.process_time()
                overall_risk(building, results, BUILT_IN, None)
                risk += time.process_time() - assessed
                methods += assessed - started
    return 1000 * risk / rows, 1000 * methods / rows


def resident_megabytes(pid: int) -> float:
    """Of a process and its children together, as Linux reports it."""
    folder = Path(f"/proc/{pid}")
    try:
        pages = int((folder / "statm").read_text().split()[1])
        children = (folder / f"task/{pid}/children").read_text().split()
    except (FileNotFoundError, ProcessLookupError):
        return 0  # it has just ended
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(resident_megabytes(int(each)) for each in children)


def timed_import(app: App, path: Path) -> Run:
    return timed(app, "import_inventory", str(path))


def timed_rescore(app: App) -> Run:
    """As after an upgrade, when every building gets a new result."""
    with closing(sqlite3.connect(app.folder / "data/quakescreen.sqlite3")) as database:
        database.executescript("UPDATE buildings_result SET schema = 1")
    return timed(app, "rebuild_summaries")


def timed(app: App, *arguments: str) -> Run:
    command = [*MANAGE, *arguments]
    started, longest_wait, megabytes = time.perf_counter(), 0.0, 0.0
    with (
        closing(sqlite3.connect(app.folder / "data/quakescreen.sqlite3", timeout=600)) as phone,
        (app.folder / "said").open("w+") as said,
    ):
        process = subprocess.Popen(command, env=app.environment, stdout=said)
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            asked = time.perf_counter()
            phone.executescript("BEGIN IMMEDIATE; COMMIT")
            longest_wait = max(longest_wait, time.perf_counter() - asked)
            megabytes = max(megabytes, resident_megabytes(process.pid))
            time.sleep(0.1)
        seconds, (_, status, usage) = time.perf_counter() - started, ended
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        said.seek(0)
        return Run(seconds, usage.ru_utime + usage.ru_stime, megabytes, longest_wait, said.readline().strip())


def measure(rows: int, again: bool) -> tuple[Run, float]:
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder:
        app, path = App(Path(folder)), Path(folder) / "inventory.csv"
        app.manage("migrate")
        write_inventory(path, rows)
        first, bare = timed_import(app, path), bare_inserts(path)
        print(f"{rows:,} new rows: {first}\n  csv.reader and bare inserts: {bare:.2f} s", flush=True)
        if not first.said.startswith(f"{rows:,} added"):
            raise RuntimeError("Not every row was stored")
        print(f"  every building scored again: {timed_rescore(app)}", flush=True)
        if again:
            print(f"  the same file again: {timed_import(app, path)}", flush=True)
            write_inventory(path, rows, seed=2)
            print(f"  every row changed: {timed_import(app, path)}", flush=True)
        return first, bare


def run() -> str:
    rows = int(os.environ.get("BENCHMARK_ROWS", 100_000))
    (small, _), (large, bare) = measure(rows // 10, again=False), measure(rows, again=True)
    risk, methods = scoring_milliseconds(rows // 10)
    return (
        f"{rows:,} rows read, scored and stored in {large.seconds:.1f} s and {large.megabytes:.0f} MB "
        f"(bare inserts: {bare:.2f} s); {large.seconds / small.seconds:.1f} times the time and "
        f"{large.megabytes / small.megabytes:.2f} times the memory of {rows // 10:,} rows; "
        f"the risk costs {risk:.3f} ms a building (the screening methods: {methods:.3f} ms)"
    )
