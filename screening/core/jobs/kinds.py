"""Kinds of job, and what a running job is given. Each kind is declared in a `jobs.py`."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import IO, Any
from uuid import UUID

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models.functions import Now

from codes.errors import Refused
from codes.wording import Message, Phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.core.jobs.wording import TOO_BIG
from screening.core.models import Job, Queue
from screening.core.registry import modules_named

SECONDS_BETWEEN_REPORTS = 0.5


class Stopped(BaseException):
    """The job was cancelled or given to another worker. A job's `except Exception` lets it through."""


def update_held(job: Job, **changes: Any) -> None:
    """Change the job's row, if this attempt still holds it."""
    if not Job.objects.filter(pk=job.pk, token=job.token).update(heartbeat_at=Now(), **changes):
        raise Stopped


class Context:
    def __init__(self, job: Job, user: User) -> None:
        self._job = job
        self._next_report = 0.0
        self.user = user
        self.params: dict[str, Any] = job.params
        # Saved by `writing`, and handed to the next attempt if this one is interrupted.
        self.notes: dict[str, Any] = job.notes

    @property
    def token(self) -> UUID:
        """Names this attempt. It is on the job's row only for as long as the attempt may write."""
        assert self._job.token
        return self._job.token

    def progress(self, done: int, total: int) -> None:
        """Cheap to call often. Raises Stopped after a cancel."""
        if done >= total or time.monotonic() >= self._next_report:
            update_held(self._job, done=done, total=total)
            self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that only the job's present holder can open. Keep it short: it delays phones."""
        with transaction.atomic():
            update_held(self._job)  # also locks the row, so that no sweep or cancel comes in between
            yield
            update_held(self._job, notes=self.notes)

    @contextmanager
    def output(self, name: str) -> Iterator[IO[bytes]]:
        """A file to write, which is saved as the job's output unless the block fails or leaves it empty."""
        # In the data folder, since /tmp is often held in memory.
        with tempfile.TemporaryFile(dir=settings.DATA_DIR) as file:
            yield file
            if file.seek(0, os.SEEK_END):
                self.save_output(name, file)

    def save_output(self, name: str, file: IO[bytes]) -> None:
        """Keep the job's one file, to be downloaded as `name`."""
        file.seek(0)
        stored = default_storage.save(f"jobs/{self.token}", File(file))
        try:
            update_held(self._job, output=stored, output_name=name)
        except BaseException:
            default_storage.delete(stored)
            raise
        replaced, self._job.output = self._job.output.name, stored
        if replaced and replaced != stored:
            default_storage.delete(replaced)


@dataclass(frozen=True)
class Outcome:
    summary: Message
    link: str = ""
    # Items that were left out, each with why.
    problems: Sequence[Message] = ()


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    title: Phrase
    action: Action
    limit: int
    unit: Phrase
    # May run again after an interruption, so it must be safe to repeat.
    run: Callable[[Context], Outcome]
    queue: Queue = Queue.SHORT
    # A job larger than this goes to the long queue.
    long_above: int | None = None

    def queue_for(self, size: int) -> Queue:
        return Queue.LONG if self.long_above is not None and size > self.long_above else self.queue

    def check_size(self, size: int) -> None:
        if size > self.limit:
            raise Refused.field("size", TOO_BIG(size=size, unit=self.unit(), limit=self.limit))


_kinds: dict[str, Kind] = {}


def declare(kind: Kind) -> Kind:
    if _kinds.setdefault(kind.name, kind) is not kind:
        raise ValueError(f"Two kinds of job share the name {kind.name!r}")
    return kind


@cache
def kinds() -> dict[str, Kind]:
    modules_named("jobs")
    for module in os.environ.get("QUAKESCREEN_JOB_MODULES", "").split():
        import_module(module)
    return _kinds
