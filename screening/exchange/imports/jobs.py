"""Importing and undoing, as jobs."""

from django.db import transaction
from django.urls import reverse

from codes.errors import Refused
from codes.wording import Message, phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.jobs import BUILDINGS
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Job, Queue
from screening.exchange.imports import wording
from screening.exchange.imports.importing import run_import
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.plan import FATES
from screening.exchange.imports.undoing import check_undoable, undo_import
from screening.exchange.imports.uploads import local_copy
from screening.exchange.models import Import, State
from screening.files.reading import MAX_BYTES, MAX_ROWS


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
        title=phrase("jobs.import", "Import a list"),
        action=Action.MANAGE_INVENTORY,
        queue=Queue.SHORT,
        long_above=500_000,
        limit=MAX_BYTES,
        unit=phrase("jobs.import_bytes", "bytes"),
        run=_import,
    )
)
UNDO = declare(
    Kind(
        name="undo_import",
        title=phrase("jobs.undo_import", "Undo an import"),
        action=Action.MANAGE_INVENTORY,
        queue=Queue.SHORT,
        long_above=5_000,
        limit=MAX_ROWS,
        unit=BUILDINGS,
        run=_undo,
    )
)


__all__ = ["local_copy", "start", "undo"]


@transaction.atomic
def start(import_: Import, user: User) -> Job:
    """Raises PermissionDenied or Refused. Asking twice gives the same job."""
    import_.refresh_from_db(fields=["state", "job"], from_queryset=Import.objects.select_for_update())
    if import_.state in (State.DONE, State.UNDONE):
        raise Refused.field("import", wording.ALREADY_IMPORTED())
    if import_.job and import_.job.is_active:
        return import_.job
    import_.job = job = submit(IMPORT, user, {"import": str(import_.uid)}, max(import_.file.size, 1))
    import_.state, import_.notes = State.RUNNING, []
    import_.save(update_fields=["job", "state", "notes"])
    return job


@transaction.atomic
def undo(import_: Import, user: User) -> Job:
    """Raises PermissionDenied or Refused. Asking twice gives the same job."""
    import_.refresh_from_db(from_queryset=Import.objects.select_for_update())
    check_undoable(import_)
    if import_.job and import_.job.is_active and import_.job.kind == UNDO.name:
        return import_.job
    size = max(import_.added + import_.updated + import_.unchanged, 1)
    import_.job = job = submit(UNDO, user, {"import": str(import_.uid)}, size)
    import_.save(update_fields=["job"])
    return job
