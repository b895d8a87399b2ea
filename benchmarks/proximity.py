"""100,000 buildings against 1,000 fault traces and 1,000 zones as a job, beside shapely with no index.

BENCHMARK_DATABASES=sqlite leaves PostgreSQL out.
"""

import json
import os
import time
import uuid
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely

from benchmarks.app import App
from scripts.with_services import postgresql

BUILDINGS, FEATURES, CORNERS, SAMPLE = 100_000, 1_000, 50, 500
SOUTH_WEST, NORTH_EAST = (98, 6), (105, 20)


def _file(shapes: Any) -> bytes:
    features = [{"type": "Feature", "geometry": shape.__geo_interface__} for shape in shapes]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _without_index(traces: Any, positions: Any) -> Any:
    """Every building against every trace, in UTM 47N."""
    from pyproj import Transformer

    to_utm = Transformer.from_crs(4326, 32647, always_xy=True).transform
    flat = shapely.transform(traces, to_utm, interleaved=False)
    return np.array([shapely.distance(point, flat).min() for point in shapely.points(*to_utm(*positions.T))])


def measure() -> None:
    """Runs inside the app. The job is claimed and run as a worker would, with no index built beforehand."""
    from django.db import transaction

    from codes.ground.geometry.files import read_layer
    from screening.accounts.models import User
    from screening.buildings.models import Building
    from screening.core.jobs import running
    from screening.core.models import Job, Queue, State
    from screening.exchange.building_files.bulk import insert, ordered_uid
    from screening.hazards import jobs

    draw, admin = np.random.default_rng(1), User.objects.get()
    positions = draw.uniform(SOUTH_WEST, NORTH_EAST, (BUILDINGS, 2))
    starts = draw.uniform(SOUTH_WEST, NORTH_EAST, (FEATURES, 1, 2))
    steps = draw.normal(0, 0.005, (FEATURES, 1, 2)) + draw.normal(0, 0.002, (FEATURES, CORNERS, 2))
    traces = shapely.linestrings(starts + steps.cumsum(axis=1))
    zones = shapely.buffer(shapely.points(draw.uniform(SOUTH_WEST, NORTH_EAST, (FEATURES, 2))), 0.03)
    owner = {"organisation_id": admin.organisation_id}
    rows = [
        {"uid": ordered_uid().hex, "reference": str(number), "longitude": east, "latitude": north, **owner}
        for number, (east, north) in enumerate(positions.tolist())
    ]
    with transaction.atomic():
        insert(Building, rows)
    del rows
    for kind, shapes in (("faults", traces), ("zones", zones)):
        jobs.load(admin, jobs.store_draft(admin, kind, kind, read_layer(_file(shapes), kind)), {})

    started, cpu_started = time.perf_counter(), time.process_time()
    job = running.claim(Queue.values, uuid.uuid4())
    assert job
    running.run(job)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu_started
    assert Job.objects.get(pk=job.pk).state == State.DONE
    assert Building.objects.exclude(fault_distance_m=None).exclude(landslide_zone="").count() == BUILDINGS

    cpu_started = time.process_time()
    plain = _without_index(traces, positions[:SAMPLE])
    baseline = (time.process_time() - cpu_started) * BUILDINGS / SAMPLE
    stored = Building.objects.order_by("pk").values_list("fault_distance_m", flat=True)[:SAMPLE]
    assert np.allclose(list(stored), plain, rtol=0.01, atol=1)  # one UTM zone is itself up to 0.7% out
    print(
        f"{seconds:.1f} s with storing ({cpu:.1f} s of the job's CPU). "
        f"No index, distances alone: {baseline:.0f} s of CPU, scaled from {SAMPLE} buildings."
    )


def measured(database: str) -> str:
    with ExitStack() as stack:
        app = App(Path(stack.enter_context(TemporaryDirectory(prefix="quakescreen-benchmark-"))))
        if database == "postgresql":
            folder = stack.enter_context(TemporaryDirectory(prefix="quakescreen-service-"))
            app.environment["DATABASE_URL"] = stack.enter_context(postgresql(Path(folder)))
        app.manage("migrate")
        app.add_user("admin")
        said = app.manage("shell", "-v0", "-c", "from benchmarks.proximity import measure; measure()")
    print(line := f"{database}: {said.splitlines()[-1]}", flush=True)
    return line


def run() -> str:
    databases = os.environ.get("BENCHMARK_DATABASES", "sqlite,postgresql").split(",")
    results = " ".join(map(measured, databases))
    return f"{BUILDINGS:,} buildings, {FEATURES:,} traces of {CORNERS} corners, {FEATURES:,} zones. {results}"
