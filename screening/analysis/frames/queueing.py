"""Which of a run's jobs exist. Every change to them happens under the lock on the run's row.

Each analysis is a job of its own, but only `AHEAD` of them wait at a time: a job that starts or ends queues
the next. So a run grows to fill every free slot, other long work gets its turn, and no job waits for another.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from codes.frame.analysis import MODEL_VERSION
from screening.accounts.models import User
from screening.analysis.models import FrameRun, FrameVersion, MotionSuite
from screening.core.jobs import control
from screening.core.jobs.kinds import kinds
from screening.core.models import ACTIVE, RETRIABLE, Job, JobQuerySet, State

PUSH, SHAKE = "frame_push", "frame_shake"
PUSH_STEPS = 4
AHEAD = 2


def jobs_of(run: FrameRun) -> JobQuerySet:
    return Job.objects.filter(kind__in=(PUSH, SHAKE), params__run=str(run.uid))


@contextmanager
def locked(run: FrameRun) -> Iterator[None]:
    with transaction.atomic():
        list(FrameRun.objects.select_for_update(no_key=True).filter(pk=run.pk).values_list("pk"))
        yield


@transaction.atomic
def start(version: FrameVersion, user: User, suite: MotionSuite | None, stripes: int) -> FrameRun:
    """Asking again for a run that is under way gives that run."""
    FrameVersion.objects.select_for_update(no_key=True).get(pk=version.pk)
    asked = {"suite": suite, "stripes": stripes, "model_version": MODEL_VERSION}
    run = version.runs.filter(finished_at=None, **asked).order_by("pk").last()
    if run is None or not jobs_of(run).filter(state__in=ACTIVE).exists():
        run = version.runs.create(author_name=str(user), **asked)
        control.submit(kinds()[PUSH], user, {"run": str(run.uid)}, PUSH_STEPS)
    return run


def queue_next(run: FrameRun, user: User) -> None:
    """Call it inside `locked`. One failed or cancelled job holds back the rest until the run is resumed."""
    jobs = list(jobs_of(run).values_list("state", "params"))
    if any(state in RETRIABLE for state, _params in jobs):
        return
    room = max(AHEAD - sum(state == State.WAITING for state, _params in jobs), 0)
    taken = [params["number"] for _state, params in jobs if "number" in params]
    unfinished = run.analyses.filter(result__isnull=True).exclude(number__in=taken).order_by("number")
    for number in unfinished.values_list("number", flat=True)[:room]:
        control.submit(kinds()[SHAKE], user, {"run": str(run.uid), "number": number}, 1)


def cancel(run: FrameRun) -> bool:
    """Finished analyses are kept. False if nothing was under way."""
    with locked(run):
        return sum(map(control.cancel, jobs_of(run).filter(state__in=ACTIVE))) > 0


def resume(run: FrameRun, user: User) -> bool:
    """The first job skips what is stored and queues the rest. False if there is no need."""
    with locked(run):
        jobs = jobs_of(run)
        finished = FrameRun.objects.filter(pk=run.pk, finished_at__isnull=False).exists()
        if finished or jobs.filter(state__in=ACTIVE).exists():
            return False
        jobs.delete()
        control.submit(kinds()[PUSH], user, {"run": str(run.uid)}, PUSH_STEPS)
        return True
