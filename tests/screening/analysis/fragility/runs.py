import numpy as np

from codes.dynamics.records import Record
from codes.facts import read_facts
from screening.analysis.fragility.jobs import RUN_BUILDING, RUN_FILTER
from screening.analysis.models import MotionSuite
from screening.core.jobs.control import submit
from screening.core.models import Job
from tests.cast import SCHOOL, add_revision
from tests.workers import run_here

MEASURED = SCHOOL | {
    "height_m": 8.7,
    "upper_floor_area_m2": 313.2,
    "column_area_m2": 2.16,
    "infill_solid_x_m2": 1.8,
    "infill_solid_y_m2": 0.6,
}


def small_suite(user, seed=1, name="Short records"):
    """Brief bursts of noise, which run quickly."""
    noise = np.random.default_rng(seed).normal(0, 0.15, (12, 300)) * np.hanning(300)
    return MotionSuite.store(user, name, [Record(f"burst {n}", 0.02, each) for n, each in enumerate(noise)])[
        0
    ]


def run_one(building, user, suite=None, **more):
    params = {"building": str(building.uid), "suite": str(suite.uid) if suite else "", **more}
    return run_here(submit(RUN_BUILDING, user, params, 1))


def run_all(user, suite, query=""):
    return run_here(submit(RUN_FILTER, user, {"query": query, "suite": str(suite.uid)}, 1))


def run_started(reply):
    job = Job.objects.latest("id")
    assert reply.url == job.get_absolute_url()
    return run_here(job)


def correct(building, **changes):
    add_revision(building.survey, read_facts(building.result.revision.facts | changes))
    building.refresh_from_db()
