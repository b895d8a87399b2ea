"""Keep a worker's slots alive, and sweep. Jobs run in the slots, so none can take this process down."""

import logging
import os
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

from django.db import connection
from django.db.models.functions import Now

from screening.jobs.models import Job, Queue, Worker
from screening.jobs.sweep import hand_back, recover, ring_for_waiting, sweep, time_out
from screening.jobs.timing import BEAT

logger = logging.getLogger(__name__)

PACKAGES = Path(__file__).resolve().parents[2]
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
            [sys.executable, "-P", "-m", "screening.jobs.slot", str(self.uid), *self.queues],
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
