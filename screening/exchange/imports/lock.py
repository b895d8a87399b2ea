"""One import or undo at a time in each organisation, across processes and machines."""

import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Now

from codes.errors import Refused
from screening.exchange.imports import wording
from screening.exchange.models import ImportLock

# A holder that is silent for this long is taken for dead. If it was only slow, its next write is refused.
SILENCE = timedelta(seconds=20)
SECONDS_BETWEEN_TRIES = 0.5


@dataclass(frozen=True)
class Runner:
    """What a job or a command lends to the work."""

    # Told the fraction that is done. May raise to stop the work.
    progress: Callable[[float], None] = lambda fraction: None
    writing: Callable[[], AbstractContextManager[None]] = transaction.atomic


@dataclass(frozen=True)
class HeldLock:
    organisation_id: int
    token: uuid.UUID

    def renew(self) -> None:
        if not ImportLock.objects.filter(organisation=self.organisation_id, token=self.token).update(
            seen_at=Now()
        ):
            raise Refused.field("import", wording.LOCK_LOST())

    @contextmanager
    def writing(self, runner: Runner | None = None) -> Iterator[None]:
        """A transaction that only the holder can open. Without a runner, it opens even after a cancel."""
        with (runner or Runner()).writing():
            self.renew()  # also locks the row, so that nobody takes over meanwhile
            yield
            self.renew()


@contextmanager
def take_lock(organisation_id: int, while_waiting: Callable[[], None]) -> Iterator[HeldLock]:
    token = uuid.uuid4()
    ImportLock.objects.get_or_create(organisation_id=organisation_id)
    ours = ImportLock.objects.filter(organisation=organisation_id)
    while not ours.filter(Q(token=None) | Q(seen_at__lt=Now() - SILENCE)).update(token=token, seen_at=Now()):
        while_waiting()
        time.sleep(SECONDS_BETWEEN_TRIES)
    try:
        yield HeldLock(organisation_id, token)
    finally:
        ours.filter(token=token).update(token=None)
