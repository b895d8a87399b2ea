"""Real worker processes, on whichever broker the run has."""

import os
import signal
import socket
import sqlite3
import time
from contextlib import closing, contextmanager

import pytest
from django.conf import settings

from codes.errors import Refused
from codes.wording import render
from config.celery import EMBEDDED_BROKER, app
from screening.buildings.models import Campus
from screening.core.jobs.control import cancel, retry, ring, submit
from screening.core.models import Job, Worker
from tests.job_kinds import SIMULATION
from tests.workers import SILENCE_SECONDS, one_slot, reaches, worker

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def gate(tmp_path):
    return tmp_path / "gate"


def test_a_killed_workers_job_is_rerun_and_a_stopped_workers_is_handed_back(engineer, tmp_path, gate):
    job = submit(SIMULATION, engineer, {"gate": str(gate)}, 2)
    with one_slot(tmp_path) as first:
        reaches(job, state="running", done=1)
        os.killpg(first.pid, signal.SIGKILL)
    with one_slot(tmp_path):
        reaches(job, state="running", attempts=2)
    job.refresh_from_db()
    assert (job.state, job.attempts, Worker.objects.count()) == ("waiting", 1, 0)
    gate.touch()
    with one_slot(tmp_path):
        reaches(job, state="done")
    assert Campus.objects.count() == 1


def test_a_worker_presumed_dead_writes_nothing_when_it_wakes(engineer, tmp_path, gate):
    job = submit(SIMULATION, engineer, {"gate": str(gate), "silent": True}, 2)
    with one_slot(tmp_path):
        first_token = reaches(job, state="running", done=1).token
        time.sleep(SILENCE_SECONDS + 1)
        assert reaches(job, state="running").token == first_token, "the heartbeat keeps a quiet job"
        # As another worker's sweep does when heartbeats stop arriving.
        Job.objects.update(state="waiting", token=None)
        gate.touch()
        reaches(job, state="done", attempts=2)
    assert Campus.objects.count() == 1


def test_a_job_delivered_many_times_runs_once_and_long_work_starves_nothing(engineer, tmp_path, gate):
    long_jobs = [submit(SIMULATION, engineer, {"gate": str(gate)}, size) for size in (500, 501)]
    with worker(tmp_path):
        reaches(long_jobs[0], state="running")
        short = submit(SIMULATION, engineer, {}, 1)
        ring("short")
        assert reaches(short, state="done").attempts == 1
        assert reaches(long_jobs[1], state="waiting").attempts == 0

        cancel(long_jobs[0])
        reaches(long_jobs[1], state="running")
        for queue in ("short", "long") * 3:
            ring(queue)
        gate.touch()
        assert reaches(long_jobs[1], state="done").attempts == 1
        assert Campus.objects.count() == 2

        retry(long_jobs[0], engineer)
        reaches(long_jobs[0], state="done")
    assert Campus.objects.count() == 3


def test_a_crash_loop_fails_with_a_reason_and_too_big_never_reaches_the_worker(engineer, tmp_path):
    with one_slot(tmp_path):
        with pytest.raises(Refused, match="10,000,000 analyses; the limit for one job is 100,000"):
            submit(SIMULATION, engineer, {}, 10_000_000)
        killer = submit(SIMULATION, engineer, {"fault": "die"}, 1)
        reaches(submit(SIMULATION, engineer, {}, 1), state="done")
        reaches(killer, state="failed")
    assert (killer.attempts, killer.crashed, Job.objects.count()) == (3, True, 2)
    assert "each of 3 attempts" in render(killer.summary, "en")


@contextmanager
def broker_down():
    """The worse way to be down: the broker neither answers nor refuses."""
    if settings.REDIS_URL:
        with socket.create_server(("127.0.0.1", 0)) as mute:
            app.conf.broker_write_url = f"redis://127.0.0.1:{mute.getsockname()[1]}/0"
            try:
                yield
            finally:
                app.conf.broker_write_url = None
    else:
        with closing(sqlite3.connect(EMBEDDED_BROKER)) as holder:
            holder.execute("BEGIN EXCLUSIVE")
            yield


def test_with_the_broker_down_a_job_waits_visibly_and_runs_later(engineer, client_of, tmp_path):
    with broker_down():
        job = submit(SIMULATION, engineer, {}, 1)
        page = client_of(engineer).get(job.get_absolute_url()).text
    assert "queue cannot be reached" in page
    assert "No worker is running" in page
    with one_slot(tmp_path):
        reaches(job, state="done")


def test_a_lost_ring_is_rung_again(engineer, client_of, tmp_path, gate):
    with one_slot(tmp_path):
        reaches(submit(SIMULATION, engineer, {}, 1), state="done")
        time.sleep(1)  # lets the slot answer the rings that are left
        unrung = Job.objects.create(
            organisation=engineer.organisation,
            user=engineer,
            kind=SIMULATION.name,
            params={"gate": str(gate)},
            size=2,
            queue="short",
        )
        reaches(unrung, state="running", done=1)
        page = client_of(engineer).get(unrung.get_absolute_url()).text
    assert "min left" in page
    assert "No worker is running" not in page


def test_a_hanging_job_fails_at_its_time_limit_and_frees_its_slot(engineer, tmp_path, gate):
    hanging = submit(SIMULATION, engineer, {"gate": str(gate), "silent": True}, 2)
    with one_slot(tmp_path, QUAKESCREEN_JOB_LIMIT_SHORT="3"):
        reaches(hanging, state="failed")
        # Taken up is enough: on a busy machine it too could run past so short a limit.
        reaches(submit(SIMULATION, engineer, {}, 1), attempts=1)
    assert (hanging.attempts, hanging.token) == (1, None)
    assert "time limit" in render(hanging.summary, "en")
