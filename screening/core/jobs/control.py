"""Submit, cancel and retry jobs, and wake a worker for them.

A "ring" is a broker message that names only a queue, so losing or repeating one is harmless.
"""

import logging
import sqlite3
import threading
from contextlib import closing, suppress
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models.functions import Now

from codes.errors import Refused
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.core.jobs.kinds import Kind, kinds
from screening.core.jobs.wording import NOTHING_TO_DO
from screening.core.models import ACTIVE, RETRIABLE, Job, State
from screening.core.operations.logs import Impersonal

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3


def ring(queue: str) -> None:
    """Tell a worker that a job waits. Returns within PATIENCE_SECONDS whatever the broker does."""
    from config.celery import RING, app, create_queues

    taken = threading.Event()

    def send() -> None:
        try:
            create_queues()
            with app.connection_for_write() as broker:
                broker.ensure_connection(max_retries=0)
                app.send_task(RING, queue=str(queue), connection=broker, retry=False, ignore_result=True)
            taken.set()
        except Exception as error:
            logger.warning("The broker took no ring: %s", Impersonal(type(error).__name__))

    # No socket timeout covers a name lookup.
    sender = threading.Thread(target=send, daemon=True)
    sender.start()
    sender.join(PATIENCE_SECONDS)
    Job.objects.filter(state=State.WAITING, queue=queue).update(rung_at=Now() if taken.is_set() else None)


def forget_delivered_rings() -> None:
    """Delete delivered messages, which the embedded broker would keep for ever."""
    from config.celery import EMBEDDED_BROKER

    if not settings.REDIS_URL and EMBEDDED_BROKER.exists():
        with suppress(sqlite3.Error), closing(sqlite3.connect(EMBEDDED_BROKER)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")


def submit(kind: Kind, user: User, params: dict[str, Any], size: int) -> Job:
    """Raises PermissionDenied or Refused. Asking again for a job that has not ended gives that job."""
    if not may(user, kind.action):
        raise PermissionDenied
    if size < 1:
        raise Refused.field("size", NOTHING_TO_DO())
    kind.check_size(size)
    request = {"user": user, "kind": kind.name, "params": params, "size": size}
    with transaction.atomic():
        User.objects.select_for_update(no_key=True).get(pk=user.pk)  # a double click's requests take turns
        job = Job.objects.filter(state__in=ACTIVE, **request).first() or Job.objects.create(
            organisation_id=user.organisation_id,
            user_name=str(user),
            queue=kind.queue_for(size),
            total=size,
            **request,
        )
        transaction.on_commit(lambda: ring(job.queue), robust=True)
    return job


def may_download(user: User, job: Job) -> bool:
    """A file holds what its maker may read, so it is theirs alone."""
    return job.user_id == user.pk and may_control(user, job)


def may_control(user: User, job: Job) -> bool:
    kind = kinds().get(job.kind)
    could_start = may(user, kind.action if kind else Action.ADMINISTER)
    is_theirs = job.user_id == user.pk or may(user, Action.ADMINISTER)
    return user.organisation_id == job.organisation_id and could_start and is_theirs


def cancel(job: Job) -> bool:
    """Cancel the job, keeping what it has written. Returns False if it had already ended."""
    active = Job.objects.filter(pk=job.pk, state__in=ACTIVE)
    return bool(active.update(state=State.CANCELLED, token=None, finished_at=Now()))


def retry(job: Job, user: User) -> bool:
    """Start afresh, in this user's name. False unless it had failed or been cancelled."""
    changed = Job.objects.filter(pk=job.pk, state__in=RETRIABLE).update(
        state=State.WAITING,
        user=user,
        user_name=str(user),
        attempts=0,
        done=0,
        notes={},
        summary={},
        crashed=False,
        started_at=None,
        heartbeat_at=Now(),  # its wait is measured from here
        finished_at=None,
    )
    if changed:
        transaction.on_commit(lambda: ring(job.queue), robust=True)
    return bool(changed)
