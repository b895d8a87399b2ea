"""Take an import back, all at once."""

from collections.abc import Iterator
from functools import partial

from django.db.models import Exists, OuterRef, Q

from codes.errors import Refused
from codes.wording import Message
from screening.buildings.attachments import worked_on
from screening.buildings.models import Building, Intake
from screening.imports import wording
from screening.imports.importing import tidy
from screening.imports.models import Change, Import, State
from screening.imports.plan import BATCH
from screening.imports.publishing import clear_hidden, switch
from screening.imports.records import Record, Target, Write, latest_revisions
from screening.imports.staging import Stage
from screening.imports.turn import HeldTurn, Runner, take_turn
from screening.surveys.models import Source, Survey


def undo_import(import_: Import, runner: Runner | None = None) -> Message:
    """Says what was done, as the import's last note does afterwards. Safe to repeat."""
    runner = runner or Runner()
    with take_turn(import_.organisation_id, lambda: runner.progress(0)) as turn:
        clear_hidden(turn)
        import_.refresh_from_db()
        if import_.state != State.UNDONE:
            if import_.state != State.DONE or import_.intake is None:
                raise Refused.field("import", wording.NOTHING_TO_UNDO())
            try:
                _undo(import_, import_.intake, turn, runner)
            finally:
                tidy(turn)
    return import_.notes[-1]


def _undo(import_: Import, intake: Intake, turn: HeldTurn, runner: Runner) -> None:
    writing = partial(turn.writing, runner)
    with writing():
        stage = Stage(import_.organisation_id, "")
    first_records: list[int] = []

    def earlier_versions() -> Iterator[Write]:
        for change, target in _standing_changes(intake, turn):
            if change.earlier:
                yield Record.of(change.earlier), target
            else:
                first_records.append(change.revision.survey_id)

    stage.add(earlier_versions(), import_.updated, writing, lambda part: runner.progress(0.8 * part))
    restored = stage.intake.changes.count() + len(first_records)
    with writing():
        _spare(import_, intake)
        removed = intake.buildings.count()
        switch(show=stage.intake, hide=intake, withdrawn=Survey.objects.filter(pk__in=first_records))
        stage.intake.changes.all().delete()  # an undo is not a later import, and spares nothing
        spared = import_.added + import_.updated - removed - restored
        import_.notes.append(wording.UNDONE(removed=removed, restored=restored, spared=spared))
        import_.state = State.UNDONE
        import_.save(update_fields=["state", "notes"])


def _standing_changes(intake: Intake, turn: HeldTurn) -> Iterator[tuple[Change, Target]]:
    """The import's updates that no later import has overwritten, each with the way back."""
    changes = intake.changes.select_related("earlier", "revision", "building").order_by("pk")
    last = 0
    while batch := list(changes.filter(pk__gt=last)[:BATCH]):
        last = batch[-1].pk
        revisions = latest_revisions().filter(survey__in=[change.revision.survey_id for change in batch])
        latest = {revision.survey_id: revision for revision in revisions}
        turn.renew()
        for change in batch:
            now, reference = latest[change.revision.survey_id], change.building.reference
            if Record.of(now).digest() == Record.of(change.revision).digest():
                before = change.earlier_reference if reference == change.reference else reference
                yield change, Target(change.building_id, now.survey_id, now.pk, reference, before)


def _spare(import_: Import, intake: Intake) -> None:
    """A visited building has left the intake already. So does any other that people have worked on."""
    updated_since = Change.objects.filter(building=OuterRef("pk"), intake__shown=True)
    campus_surveyed = Survey.objects.filter(
        building__campus=OuterRef("campus"), source=Source.FIELD, created_at__gte=import_.created_at
    )
    kept = Q(Exists(updated_since)) | Q(Exists(campus_surveyed), whole_campus=True)
    Building.objects.filter(kept, intake=intake).update(intake=None)
    Building.objects.filter(pk__in=worked_on(intake.buildings.all()).values("pk")).update(intake=None)
