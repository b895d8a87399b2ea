"""Keep a worker's slots alive, and put right what a dead worker or a lost ring left.

Jobs run in the slots, so none can block the supervisor.
"""

import logging
import math
import os
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

from django.core.files.storage import default_storage
from django.db import connection
from django.db.models import F
from django.db.models.functions import Now

from screening.core.jobs.control import forget_delivered_rings, ring
from screening.core.jobs.timing import BEAT, MOST_ATTEMPTS, OUTPUT_KEPT, SILENCE, TIME_LIMITS
from screening.core.jobs.wording import TIMED_OUT, WORKER_DIED
from screening.core.models import Job, JobQuerySet, Queue, State, Worker

logger = logging.getLogger(__name__)


def sweep() -> None:
    """Any number of workers may sweep at once."""
    recover(Job.objects.silent())
    ring_for_waiting()
    Worker.objects.filter(seen_at__lt=Now() - SILENCE).delete()
    forget_delivered_rings()
    _expire_outputs()


def recover(jobs: JobQuerySet) -> None:
    """Rerun jobs whose worker died, or fail those that have had their attempts."""
    running = jobs.filter(state=State.RUNNING)
    failed = running.filter(attempts__gte=MOST_ATTEMPTS).update(
        state=State.FAILED,
        token=None,
        crashed=True,
        summary=WORKER_DIED(attempts=MOST_ATTEMPTS),
        finished_at=Now(),
    )
    again = running.filter(attempts__lt=MOST_ATTEMPTS).update(state=State.WAITING, token=None, done=0)
    if failed or again:
        logger.warning("Jobs lost their worker: %d will run again, %d failed", again, failed)


def time_out(jobs: JobQuerySet) -> None:
    """Fail jobs that ran too long. They are not retried, since they would take as long again."""
    for queue, limit in TIME_LIMITS.items():
        reason = TIMED_OUT(minutes=math.ceil(limit.total_seconds() / 60))
        overdue = jobs.filter(state=State.RUNNING, queue=queue)
        if overdue.update(state=State.FAILED, token=None, summary=reason, finished_at=Now()):
            logger.warning("A job was stopped at its time limit of %d s", limit.total_seconds())


def hand_back(jobs: JobQuerySet) -> None:
    """Queue a stopping worker's jobs again, without counting the interrupted attempt."""
    jobs.filter(state=State.RUNNING).update(
        state=State.WAITING, token=None, done=0, attempts=F("attempts") - 1
    )


def ring_for_waiting() -> None:
    for queue in Queue:
        if Job.objects.filter(state=State.WAITING, queue=queue).exists():
            ring(queue)


def _expire_outputs() -> None:
    expired = Job.objects.filter(finished_at__lt=Now() - OUTPUT_KEPT).exclude(output="")
    for pk, name in list(expired.values_list("pk", "output")[:20]):
        # The row first: a backup must never meet a row whose file is gone.
        Job.objects.filter(pk=pk, output=name).update(output="")
        default_storage.delete(name)


PACKAGES = Path(__file__).resolve().parents[3]
SECONDS_BETWEEN_LOOKS = 0.25


def slot_queues(queue: str, concurrency: int) -> list[list[str]]:
    """Each slot's queues, most urgent first. `all` keeps one slot that only short work can use."""
    if queue != "all":
        return [[queue]] * concurrency
    return [[Queue.SHORT.value]] + [[Queue.SHORT.value, Queue.LONG.value]] * (concurrency - 1)


class Slot:
    def __init__(self, queues: list[str]) -> None:
        self.queues = queues
        self.start()

    def start(self) -> None:
        self.uid = uuid.uuid4()
        path = os.pathsep.join(filter(None, [str(PACKAGES), os.environ.get("PYTHONPATH")]))
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "screening.core.jobs.slot", str(self.uid), *self.queues],
            stdin=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": path},
        )

    def stop(self) -> None:
        # Every job is safe to interrupt, and a long one would hold up a shutdown.
        self.process.kill()
        self.process.communicate()


class Supervisor:
    def __init__(self, layout: list[list[str]]) -> None:
        self.uid = uuid.uuid4()
        self.layout = layout
        self.stopping = False

    def run(self) -> None:
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: setattr(self, "stopping", True))
        slots = [Slot(queues) for queues in self.layout]
        try:
            self._watch(slots)
        finally:
            for slot in slots:
                slot.stop()
        hand_back(Job.objects.filter(slot__in=[slot.uid for slot in slots]))
        Worker.objects.filter(uid=self.uid).delete()

    def _watch(self, slots: list[Slot]) -> None:
        next_sweep = 0.0
        while not self.stopping:
            try:
                self._replace_dead(slots)
                if time.monotonic() >= next_sweep:
                    next_sweep = time.monotonic() + BEAT.total_seconds()
                    self._show_life()
                    sweep()
            except Exception:  # the database or the storage is away, and may come back
                logger.exception("The sweep failed")
                connection.close()
                time.sleep(1)
            time.sleep(SECONDS_BETWEEN_LOOKS)

    def _replace_dead(self, slots: list[Slot]) -> None:
        for slot in slots:
            if slot.process.poll() is not None and not self.stopping:
                settle = time_out if slot.process.returncode == -signal.SIGALRM else recover
                settle(Job.objects.filter(slot=slot.uid))
                logger.warning("A slot ended with status %s; starting another", slot.process.returncode)
                slot.stop()
                slot.start()
                ring_for_waiting()

    def _show_life(self) -> None:
        for queue in {queue for queues in self.layout for queue in queues}:
            Worker.objects.update_or_create(uid=self.uid, queue=queue, defaults={"seen_at": Now()})
