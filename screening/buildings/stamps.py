"""Random tokens that tell each process which buildings to read again. See `screening.figures.store`."""

import uuid
from collections.abc import Iterable
from typing import Any

from django.db import connection, models, transaction
from django.db.models import F, QuerySet

# Consecutive building ids. A block with no stamp is not counted, so a new size needs a migration.
BLOCK_SIZE = 256
BLOCK = F("pk") / BLOCK_SIZE
ADD = "INSERT INTO buildings_stamp (block, token) VALUES (%s, %s)"
# Writers never wait for each other here: a block may have several tokens for a while.
REPLACE_UNLESS_LOCKED = f"""
    WITH old AS (
        DELETE FROM buildings_stamp
        WHERE id IN (SELECT id FROM buildings_stamp WHERE block = %s FOR UPDATE SKIP LOCKED)
    ) {ADD}
"""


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
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        for block in changed:
            values: list[int | str] = [block, block, uuid.uuid4().hex]
            if connection.vendor == "postgresql":
                cursor.execute(REPLACE_UNLESS_LOCKED, values)
            else:
                cursor.execute("DELETE FROM buildings_stamp WHERE block = %s", values[:1])
                cursor.execute(ADD, values[1:])
