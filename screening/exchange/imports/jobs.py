"""Importing and undoing, as jobs."""

from dataclasses import replace

from django.db import transaction

from codes.errors import Refused
from codes.wording import Message, phrase
from screening.accounts.models import User
from screening.buildings import jobs as building_jobs
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Job
from screening.exchange.imports import wording
from screening.exchange.imports.importing import ENDED, run_import, summary
from screening.exchange.imports.kinds import BRIDGES, BUILDINGS, CALLS
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.undoing import check_undoable, undo_import
from screening.exchange.imports.uploads import local_copy
from screening.exchange.models import Import, State


def _import_of(context: Context) -> Import:
    if import_ := Import.objects.visible_to(context.user).filter(uid=context.params["import"]).first():
        return import_
    raise Refused.field("file", wording.EXPIRED())


def _runner(context: Context) -> Runner:
    return Runner(lambda fraction: context.progress(int(100 * fraction), 100), context.writing)


def _ended(context: Context, import_: Import, message: Message) -> Outcome:
    context.progress(100, 100)
    return Outcome(message, import_.get_absolute_url())


def _import(context: Context) -> Outcome:
    import_ = _import_of(context)
    with local_copy(import_) as path:
        run_import(import_, path, _runner(context))
    return _ended(context, import_, summary(import_))


def _undo(context: Context) -> Outcome:
    import_ = _import_of(context)
    return _ended(context, import_, undo_import(import_, _runner(context)))


_IMPORT = Kind(
    name="import",
    title=phrase("jobs.import", "Import a list"),
    action=BUILDINGS.action,
    long_above=500_000,
    limit=BUILDINGS.most_bytes,
    unit=phrase("jobs.import_bytes", "bytes"),
    run=_import,
)
_UNDO = Kind(
    name="undo_import",
    title=phrase("jobs.undo_import", "Undo an import"),
    action=BUILDINGS.action,
    long_above=5_000,
    limit=BUILDINGS.most_rows,
    unit=building_jobs.BUILDINGS,
    run=_undo,
)
_OF_BRIDGES = phrase("bridge_files.import", "Import bridges")
_OF_CALLS = phrase("call_files.import", "Import calls")
# A job's kind says who may run it, so each kind of list has its own.
IMPORTS = {
    BUILDINGS.name: declare(_IMPORT),
    BRIDGES.name: declare(replace(_IMPORT, name="import_bridges", title=_OF_BRIDGES, action=BRIDGES.action)),
    # Calls never wait behind a long simulation.
    CALLS.name: declare(
        replace(_IMPORT, name="import_calls", title=_OF_CALLS, action=CALLS.action, long_above=None)
    ),
}
UNDOS = {
    BUILDINGS.name: declare(_UNDO),
    BRIDGES.name: declare(replace(_UNDO, name="undo_bridge_import", action=BRIDGES.action)),
    CALLS.name: declare(replace(_UNDO, name="undo_call_import", action=CALLS.action, long_above=None)),
}


@transaction.atomic
def start(import_: Import, user: User) -> Job:
    """Raises PermissionDenied or Refused. Asking twice gives the same job."""
    import_.refresh_from_db(fields=["state", "job"], from_queryset=Import.objects.select_for_update())
    if import_.state in ENDED:
        raise Refused.field("import", wording.ALREADY_IMPORTED())
    if import_.job and import_.job.is_active:
        return import_.job
    size = max(import_.file.size, 1)
    import_.job = job = submit(IMPORTS[import_.kind], user, {"import": str(import_.uid)}, size)
    import_.state, import_.notes = State.RUNNING, []
    import_.save(update_fields=["job", "state", "notes"])
    return job


@transaction.atomic
def undo(import_: Import, user: User) -> Job:
    """Raises PermissionDenied or Refused. Asking twice gives the same job."""
    import_.refresh_from_db(from_queryset=Import.objects.select_for_update())
    check_undoable(import_)
    if import_.job and import_.job.is_active and is_undoing(import_):
        return import_.job
    size = max(import_.added + import_.updated + import_.unchanged, 1)
    import_.job = job = submit(UNDOS[import_.kind], user, {"import": str(import_.uid)}, size)
    import_.save(update_fields=["job"])
    return job


def is_undoing(import_: Import) -> bool:
    return bool(import_.job and import_.job.kind == UNDOS[import_.kind].name)
