"""Take an import back, all at once and in any order.

A record that a later import also names stays as it is. That import inherits the way back, so undoing both
gives the same result whichever goes first.
"""

from codes.errors import Refused
from codes.wording import Message
from screening.exchange.imports import wording
from screening.exchange.imports.kinds import KINDS
from screening.exchange.imports.lock import Runner, take_lock
from screening.exchange.models import Import, State


def check_undoable(import_: Import) -> None:
    if import_.state != State.DONE:
        raise Refused.field("import", wording.NOTHING_TO_UNDO())
    KINDS[import_.kind].check_undoable(import_)


def undo_import(import_: Import, runner: Runner | None = None) -> Message:
    """Says what was done, as the import's last note does afterwards. Safe to repeat."""
    runner = runner or Runner()

    def finish(removed: int, restored: int, spared: int) -> None:
        import_.notes.append(wording.UNDONE(removed=removed, restored=restored, spared=spared))
        import_.state = State.UNDONE
        import_.save(update_fields=["state", "notes"])

    with take_lock(import_.organisation_id, lambda: runner.progress(0)) as lock:
        import_.refresh_from_db()
        if import_.state != State.UNDONE:
            check_undoable(import_)
            KINDS[import_.kind].undo(import_, lock, runner, finish)
    return import_.notes[-1]
