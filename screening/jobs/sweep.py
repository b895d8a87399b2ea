"""Put right what a dead worker or a lost ring left. Any number of workers may sweep at once."""

import logging
import math

from django.core.files.storage import default_storage
from django.db.models import F
from django.db.models.functions import Now

from screening.jobs.doorbell import forget_delivered_rings, ring
from screening.jobs.models import Job, JobQuerySet, Queue, State, Worker
from screening.jobs.timing import MOST_ATTEMPTS, OUTPUT_KEPT, SILENCE, TIME_LIMITS
from screening.jobs.wording import TIMED_OUT, WORKER_DIED

logger = logging.getLogger(__name__)


def sweep() -> None:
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
    """No second attempt: it would hold a slot for as long again."""
    for queue, limit in TIME_LIMITS.items():
        reason = TIMED_OUT(minutes=math.ceil(limit.total_seconds() / 60))
        overdue = jobs.filter(state=State.RUNNING, queue=queue)
        if overdue.update(state=State.FAILED, token=None, summary=reason, finished_at=Now()):
            logger.warning("A job was stopped at its time limit of %d s", limit.total_seconds())


def hand_back(jobs: JobQuerySet) -> None:
    """A worker that is asked to stop costs its jobs no attempt."""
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
