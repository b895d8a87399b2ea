"""Random tokens that tell each process which buildings to read again. See `screening.figures.store`."""

import uuid
from collections.abc import Iterable
from typing import Any

from django.db import models, transaction
from django.db.models import F, QuerySet

BLOCK_SIZE = 4096  # consecutive building ids. A building never leaves its block.
BLOCK = F("pk") / BLOCK_SIZE


class Stamp(models.Model):
    """Random, not counted, so that a rollback or a restored backup cannot pass for a state already seen."""

    block = models.IntegerField(db_index=True)
    token = models.UUIDField(default=uuid.uuid4)

    def __str__(self) -> str:
        return f"{self.block} {self.token}"


def blocks_of(buildings: QuerySet[Any]) -> set[int]:
    return set(buildings.order_by().values_list(BLOCK, flat=True))


def stamp(blocks: Iterable[int]) -> None:
    """Call in the transaction that wrote to these blocks by raw SQL. The ORM's writes call it themselves."""
    if not (changed := set(blocks)):
        return
    with transaction.atomic(savepoint=False):
        # Writers never wait for each other here: a block may have several tokens for a while.
        old = Stamp.objects.filter(block__in=changed).select_for_update(skip_locked=True)
        Stamp.objects.filter(pk__in=old.values("pk")).delete()
        Stamp.objects.bulk_create(Stamp(block=block) for block in changed)
