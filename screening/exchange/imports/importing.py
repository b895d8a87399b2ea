"""Read a list, match it with what is stored, and store all of it or nothing."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.utils import timezone

from codes.errors import Refused
from codes.wording import Message
from screening.exchange.imports import refused_rows, saved_mappings, wording
from screening.exchange.imports.kinds import KINDS
from screening.exchange.imports.lock import HeldLock, Runner, take_lock
from screening.exchange.imports.plan import FATES, Plan, Progress
from screening.exchange.models import Import, State
from screening.files.mapping import Mapping

# How far the progress bar has come after each step.
READ, MATCHED, STORED = 0.4, 0.45, 0.98
ENDED = (State.DONE, State.UNDONE)
Review = Callable[[Plan], None]


def summary(import_: Import) -> Message:
    return wording.IMPORTED(**{fate: getattr(import_, fate) for fate in FATES})


def dry_run(import_: Import, path: Path, runner: Runner, review: Review) -> None:
    """Fill in the counts and notes that `run_import` would, saving nothing."""
    with _read(import_, path, lambda part: runner.progress(part * 0.8), will_store=False) as plan:
        plan.match(lambda part: runner.progress(0.8 + part * 0.2))
        review(plan)
        _tally(import_, plan)


def run_import(
    import_: Import, path: Path, runner: Runner | None = None, review: Review | None = None
) -> None:
    """Raises Refused. `review` sees the plan before anything is stored."""
    runner = runner or Runner()
    unfinished = Import.objects.filter(pk=import_.pk).exclude(state__in=ENDED)
    try:
        with runner.writing():
            unfinished.update(state=State.RUNNING)
        with (
            _read(import_, path, lambda part: runner.progress(part * READ), will_store=True) as plan,
            take_lock(import_.organisation_id, lambda: runner.progress(READ)) as lock,
        ):
            import_.refresh_from_db()
            if import_.state not in ENDED:  # or an earlier attempt got as far as storing it
                _carry_out(import_, plan, lock, runner, review)
    except BaseException as error:
        reasons = error.errors.values() if isinstance(error, Refused) else [[wording.INTERRUPTED()]]
        notes = [why for each in reasons for why in each]
        unfinished.update(state=State.FAILED, notes=notes, finished_at=timezone.now())
        raise


@contextmanager
def _read(import_: Import, path: Path, progress: Progress, will_store: bool) -> Iterator[Plan]:
    kind = KINDS[import_.kind]
    with closing(kind.plan.of(import_, will_store)) as plan:
        with kind.open(path, import_.name, Mapping.from_json(import_.mapping)) as inventory:
            plan.read(inventory, progress)
        yield plan


def _carry_out(import_: Import, plan: Plan, lock: HeldLock, runner: Runner, review: Review | None) -> None:
    def matching(part: float) -> None:
        lock.renew()
        runner.progress(READ + part * (MATCHED - READ))

    def finish() -> None:
        import_.state, import_.finished_at = State.DONE, timezone.now()
        import_.save(update_fields=["state", "import_batch", "finished_at", "notes", *FATES])
        saved_mappings.remember(import_, plan.columns)

    plan.match(matching)
    if review:
        review(plan)
    refused_rows.keep(import_, plan, lock)
    _tally(import_, plan)
    storing = Runner(lambda part: runner.progress(MATCHED + part * (STORED - MATCHED)), runner.writing)
    plan.store(import_, lock, storing, finish)


def _tally(import_: Import, plan: Plan) -> None:
    if plan.does_nothing:
        raise Refused.field("file", wording.NO_GOOD_ROW())
    for fate in FATES:
        setattr(import_, fate, plan.counts[fate])
    import_.notes = plan.notes()
