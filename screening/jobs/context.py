"""What a running job is given."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from uuid import UUID

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models.functions import Now

from screening.accounts.models import User
from screening.jobs.models import Job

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
