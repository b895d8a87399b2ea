"""Importing and undoing, as jobs."""

from django.urls import reverse

from codes.wording import Message, phrase
from screening.accounts.access import Action
from screening.exchange.reading import MAX_BYTES, MAX_ROWS
from screening.imports import wording
from screening.imports.files import local_copy
from screening.imports.importing import run_import
from screening.imports.lock import Runner
from screening.imports.models import Import
from screening.imports.plan import FATES
from screening.imports.undoing import undo_import
from screening.jobs.context import Context
from screening.jobs.kinds import Kind, Outcome, declare
from screening.jobs.models import Queue
from screening.jobs.selection import BUILDINGS


def summary(import_: Import) -> Message:
    return wording.IMPORTED(**{fate: getattr(import_, fate) for fate in FATES})


def _import_of(context: Context) -> Import:
    return Import.objects.visible_to(context.user).get(uid=context.params["import"])


def _runner(context: Context) -> Runner:
    return Runner(lambda fraction: context.progress(int(100 * fraction), 100), context.writing)


def _ended(context: Context, import_: Import, message: Message) -> Outcome:
    context.progress(100, 100)
    return Outcome(message, reverse("imports:detail", args=[import_.uid]))


def _import(context: Context) -> Outcome:
    import_ = _import_of(context)
    with local_copy(import_) as path:
        run_import(import_, path, _runner(context))
    return _ended(context, import_, summary(import_))


def _undo(context: Context) -> Outcome:
    import_ = _import_of(context)
    return _ended(context, import_, undo_import(import_, _runner(context)))


IMPORT = declare(
    Kind(
        name="import",
        title=phrase("jobs.import", "Import a list", "นำเข้ารายการอาคาร"),
        action=Action.MANAGE_INVENTORY,
        queue=Queue.SHORT,
        long_above=500_000,
        limit=MAX_BYTES,
        unit=phrase("jobs.import_bytes", "bytes", "ไบต์"),
        run=_import,
    )
)
UNDO = declare(
    Kind(
        name="undo_import",
        title=phrase("jobs.undo_import", "Undo an import", "ย้อนกลับการนำเข้า"),
        action=Action.MANAGE_INVENTORY,
        queue=Queue.SHORT,
        long_above=5_000,
        limit=MAX_ROWS,
        unit=BUILDINGS,
        run=_undo,
    )
)
