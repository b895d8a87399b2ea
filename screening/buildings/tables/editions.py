"""The tables that an organisation scores with: the built-in ones, under the uploads that it has applied."""

from functools import lru_cache
from uuid import UUID

from django.db import connection, transaction
from django.utils import timezone

from codes.editions import BUILT_IN, LAYOUTS, Cell, Edition, Key
from codes.errors import Refused
from codes.wording import Message, phrase
from screening.accounts.models import Organisation, User
from screening.buildings.models import TableSwitch, TableUpload

# Plain SQL, since it is asked for every survey that arrives.
IN_USE = """
    SELECT uid FROM buildings_tableupload WHERE organisation_id = %s AND applied_at IS NOT NULL
    ORDER BY applied_at, id
"""
VOUCHED = phrase("tables.vouched", "Official cells come from “{source}”, vouched for by {name}.")
CORRECTED = phrase("tables.corrected", "Corrected cells come from “{source}”, uploaded by {name}.")


def edition_of(organisation_id: int) -> Edition:
    """One query. It is the same object for as long as the tables stay the same."""
    return _layered(_in_use(organisation_id))


def editions_around(upload: TableUpload) -> tuple[Edition, Edition]:
    """Today's edition, and the one after applying this upload or, if it is in use, withdrawing it."""
    now = _in_use(upload.organisation_id)
    then = tuple(uid for uid in now if uid != upload.uid) if upload.uid in now else (*now, upload.uid)
    return _layered(now), _layered(then)


def _in_use(organisation_id: int) -> tuple[UUID, ...]:
    with connection.cursor() as cursor:
        cursor.execute(IN_USE, [organisation_id])
        return tuple(UUID(str(uid)) for (uid,) in cursor.fetchall())


@lru_cache(maxsize=64)
def _layered(uids: tuple[UUID, ...]) -> Edition:
    if not uids:
        return BUILT_IN
    uploads = TableUpload.objects.defer("effect").in_bulk(uids, field_name="uid")
    cells: dict[str, dict[Key, Cell]] = {}
    credits: dict[str, list[Message]] = {}
    for upload in (uploads[uid] for uid in reversed(uids)):
        later = cells.get(upload.table, {})
        cells[upload.table] = {**upload.cells, **later}
        if len(cells[upload.table]) > len(later):
            credit = (VOUCHED if upload.official else CORRECTED)(
                source=upload.source, name=upload.uploader_name
            )
            credits.setdefault(LAYOUTS[upload.table].method, []).append(credit)
    return BUILT_IN.with_cells(cells, credits)


CHANGED_MEANWHILE = phrase(
    "tables.changed_meanwhile", "The tables changed after you opened this page. Check the effect again."
)


@transaction.atomic
def switch(upload: TableUpload, by: User, seen: list[str]) -> None:
    """`seen` names the editions before and after, as the admin was shown them. Raises Refused."""
    Organisation.objects.select_for_update(no_key=True).get(pk=upload.organisation_id)
    upload.refresh_from_db()
    now, then = editions_around(upload)
    if seen != [now.name, then.name]:
        raise Refused.field("seen", CHANGED_MEANWHILE())
    upload.applied_at = None if upload.applied_at else timezone.now()
    upload.effect = {}
    upload.save(update_fields=["applied_at", "effect"])
    TableSwitch.objects.create(
        upload=upload, applied=bool(upload.applied_at), edition=then.name, user_name=str(by)
    )
