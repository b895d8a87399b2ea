"""Start and undo imports as jobs."""

from django.db import transaction

from codes.errors import Refused
from screening.accounts.models import User
from screening.imports import wording
from screening.imports.files import local_copy
from screening.imports.jobs import IMPORT, UNDO
from screening.imports.models import Import, State
from screening.imports.undoing import check_undoable
from screening.jobs.control import submit
from screening.jobs.models import Job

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
