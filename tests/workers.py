"""Real workers, on this test's database and broker."""

import sys
import uuid

from screening.core.jobs.running import claim, run
from tests.cast import ROOT
from tests.processes import running, wait_until
from tests.services import app_environment

SILENCE_SECONDS = 3


def worker(folder, *arguments, **environment):
    quick = {"QUAKESCREEN_JOB_SILENCE": str(SILENCE_SECONDS), "QUAKESCREEN_JOB_MODULES": "tests.job_kinds"}
    command = [sys.executable, "manage.py", "worker", *arguments]
    log = folder / f"worker-{uuid.uuid4()}.log"
    return running(command, log, cwd=ROOT, env=app_environment() | quick | environment)


def one_slot(folder, **environment):
    return worker(folder, "--queue", "short", "--concurrency", "1", **environment)


def reaches(job, **values):
    def arrived():
        job.refresh_from_db()
        return all(getattr(job, name) == value for name, value in values.items())

    wait_until(arrived, 60)
    return job


def run_here(job):
    """Run a waiting job in the test's own process."""
    run(claim([job.queue], uuid.uuid4()))
    job.refresh_from_db()
    return job
