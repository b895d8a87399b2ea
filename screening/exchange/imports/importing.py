"""Store an inventory's rows as desk records: read, match, stage out of sight, then show all at once."""

import logging
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.files import File
from django.db import DatabaseError, IntegrityError
from django.utils import timezone

from codes.errors import Refused
from screening.buildings.models import ImportBatch
from screening.buildings.tables.editions import edition_of
from screening.exchange.imports import wording
from screening.exchange.imports.head_start import HeadStart
from screening.exchange.imports.lock import HeldLock, Runner, take_lock
from screening.exchange.imports.plan import ADDED, FATES, REFUSED, UPDATED, Plan
from screening.exchange.imports.publishing import clear_hidden, stage_then, switch
from screening.exchange.imports.rejected import write_rejected
from screening.exchange.imports.staging import Stage
from screening.exchange.models import Import, State, new_file_name
from screening.files.reading import Mapping, open_inventory

logger = logging.getLogger(__name__)

# How far the progress bar has come after each step.
READ, MATCHED, STAGED = 0.4, 0.45, 0.98
ENDED = (State.DONE, State.UNDONE)


@contextmanager
def _read(import_: Import, path: Path, progress: Callable[[float], None], will_store: bool) -> Iterator[Plan]:
    with closing(Plan()) as plan:
        with (
            open_inventory(path, Mapping.from_json(import_.mapping), import_.name) as inventory,
            closing(HeadStart(plan, edition_of(import_.organisation_id))) as head_start,
        ):
            plan.read(inventory, progress, head_start.row_read if will_store else None)
            head_start.finish()
        yield plan


def _tally(import_: Import, plan: Plan) -> None:
    for fate in FATES:
        setattr(import_, fate, plan.counts[fate])
    import_.notes = plan.notes()


def dry_run(import_: Import, path: Path, runner: Runner, review: Callable[[Plan], None]) -> None:
    """Fill in the counts and notes that `run_import` would, saving nothing."""
    with _read(import_, path, lambda part: runner.progress(part * 0.8), will_store=False) as plan:
        plan.match(import_.organisation_id, lambda part: runner.progress(0.8 + part * 0.2))
        _tally(import_, plan)
        review(plan)
        _require_good_row(plan)


def run_import(
    import_: Import, path: Path, runner: Runner | None = None, review: Callable[[Plan], None] | None = None
) -> None:
    """Import everything or nothing. Raises Refused. `review` sees the plan before anything is stored."""
    runner = runner or Runner()
    unfinished = Import.objects.filter(pk=import_.pk).exclude(state__in=ENDED)
    try:
        with runner.writing():
            unfinished.update(state=State.RUNNING)
        with (
            _read(import_, path, lambda part: runner.progress(part * READ), will_store=True) as plan,
            take_lock(import_.organisation_id, lambda: runner.progress(READ)) as lock,
        ):
            clear_hidden(lock)
            try:
                import_.refresh_from_db()
                if import_.state not in ENDED:  # or an earlier attempt got as far as publishing
                    _carry_out(import_, plan, lock, runner, review)
            finally:
                tidy(lock)
    except BaseException as error:
        why = (
            [each for reasons in error.errors.values() for each in reasons]
            if isinstance(error, Refused)
            else []
        )
        unfinished.update(
            state=State.FAILED, notes=why or [wording.INTERRUPTED()], finished_at=timezone.now()
        )
        raise


def tidy(lock: HeldLock) -> None:
    try:
        clear_hidden(lock)
    except (DatabaseError, Refused):
        logger.warning("Hidden rows were left for the next import to delete")


def _carry_out(
    import_: Import, plan: Plan, lock: HeldLock, runner: Runner, review: Callable[[Plan], None] | None
) -> None:
    def matching(part: float) -> None:
        lock.renew()
        runner.progress(READ + part * (MATCHED - READ))

    plan.match(import_.organisation_id, matching)
    if review:
        review(plan)
    _keep_rejected(import_, plan, lock)
    _require_good_row(plan)
    _tally(import_, plan)

    def staging(part: float) -> None:
        runner.progress(MATCHED + part * (STAGED - MATCHED))

    def fill(stage: Stage) -> None:
        stage.note_unchanged(plan.unchanged())
        count = plan.counts[ADDED] + plan.counts[UPDATED]
        stage.add(plan.writes(stage.edition), count, import_.user_name, staging)

    def publish(import_batch: ImportBatch) -> None:
        switch(show=import_batch)
        import_.state, import_.import_batch, import_.finished_at = State.DONE, import_batch, timezone.now()
        import_.save(update_fields=["state", "import_batch", "finished_at", "notes", *FATES])

    try:
        stage_then(publish, fill, lock, runner)
    except IntegrityError as error:
        if "reference" not in str(error):
            raise
        raise Refused.field("reference", wording.REFERENCE_TAKEN()) from error


def _require_good_row(plan: Plan) -> None:
    if plan.counts[REFUSED] == plan.rows:
        raise Refused.field("file", wording.NO_GOOD_ROW())


def _keep_rejected(import_: Import, plan: Plan, lock: HeldLock) -> None:
    earlier = import_.rejected.name
    import_.rejected.name, import_.refused = "", plan.counts[REFUSED]
    if import_.refused:
        with tempfile.TemporaryFile() as file:
            write_rejected(plan, file)
            import_.rejected.save(new_file_name(import_.uid), File(file), save=False)
    with lock.writing():
        import_.save(update_fields=["rejected", "refused"])
    if earlier:
        import_.rejected.storage.delete(earlier)
