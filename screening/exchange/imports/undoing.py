"""Take an import back, all at once and in any order.

A building that a later import also names stays as it is. That import inherits the way back, so undoing both
gives the same result whichever goes first.
"""

from collections.abc import Iterator

from django.db.models import Case, Exists, F, ManyToOneRel, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from codes.errors import Refused
from codes.wording import Message
from screening.buildings.attachments import worked_on
from screening.buildings.models import Assignment, Building, ImportBatch, Result, Revision, Source, Survey
from screening.exchange.imports import wording
from screening.exchange.imports.importing import tidy
from screening.exchange.imports.lock import HeldLock, Runner, take_lock
from screening.exchange.imports.plan import BATCH
from screening.exchange.imports.publishing import clear_hidden, stage_then, switch
from screening.exchange.imports.records import Record, Target, Write, latest_revisions
from screening.exchange.imports.staging import Stage
from screening.exchange.models import Import, ImportChange, State


def check_undoable(import_: Import) -> ImportBatch:
    if import_.state != State.DONE or import_.import_batch is None:
        raise Refused.field("import", wording.NOTHING_TO_UNDO())
    later = Import.objects.filter(organisation=import_.organisation_id, import_batch__gt=import_.import_batch)
    unknown_rows = later.filter(state=State.DONE, unchanged__gt=0, unchanged_noted=False)
    if (import_.added or import_.updated) and (newest := unknown_rows.order_by("import_batch").last()):
        raise Refused.field("import", wording.UNDO_LATER_FIRST(name=newest.name))
    return import_.import_batch


def undo_import(import_: Import, runner: Runner | None = None) -> Message:
    """Says what was done, as the import's last note does afterwards. Safe to repeat."""
    runner = runner or Runner()
    with take_lock(import_.organisation_id, lambda: runner.progress(0)) as lock:
        clear_hidden(lock)
        import_.refresh_from_db()
        if import_.state != State.UNDONE:
            import_batch = check_undoable(import_)
            try:
                _undo(import_, import_batch, lock, runner)
            finally:
                tidy(lock)
    return import_.notes[-1]


def _undo(import_: Import, import_batch: ImportBatch, lock: HeldLock, runner: Runner) -> None:
    changes = import_batch.changes.exclude(revision=None).exclude(
        Exists(_later_changes(import_batch, "building"))
    )
    inherited = import_batch.changes.filter(stand_in=None).filter(
        ~Q(revision=None) | Q(building__import_batch=import_batch)
    )
    concerned = import_.added + import_.updated + inherited.count()
    first_records: set[int] = set()

    def earlier_versions() -> Iterator[Write]:
        for change, target in _unaltered_since(changes, lock):
            if change.earlier:
                yield Record.of(change.earlier), target
            elif target.survey:
                first_records.add(target.survey)

    def fill(stage: Stage) -> None:
        stage.add(earlier_versions(), changes.count(), "", lambda part: runner.progress(0.8 * part))

    def publish(restoring: ImportBatch) -> None:
        _hand_to_later_imports(import_batch)
        _spare(import_, import_batch)
        withdrawn = _unused(Survey.objects.filter(pk__in=first_records))
        removed = import_batch.buildings.count()
        restored = restoring.changes.exclude(building__import_batch=import_batch).count() + withdrawn.count()
        switch(show=restoring, hide=import_batch, withdrawn=withdrawn)
        restoring.changes.all().delete()  # an undo is not a later import
        spared = concerned - removed - restored
        import_.notes.append(wording.UNDONE(removed=removed, restored=restored, spared=spared))
        import_.state = State.UNDONE
        import_.save(update_fields=["state", "notes"])

    stage_then(publish, fill, lock, runner)


def _later_changes(import_batch: ImportBatch, building: str) -> QuerySet[ImportChange]:
    """A subquery for the outer row's `building`, oldest first. Batches are numbered under the import lock."""
    later = ImportChange.objects.filter(
        building=OuterRef(building), import_batch__gt=import_batch, import_batch__shown=True
    )
    return later.order_by("import_batch")


def _unaltered_since(
    changes: QuerySet[ImportChange], lock: HeldLock
) -> Iterator[tuple[ImportChange, Target]]:
    """Those whose desk records still say what they made them say, each with the way back."""
    ordered = changes.select_related("earlier", "revision", "building").order_by("pk")
    last = 0
    while batch := list(ordered.filter(pk__gt=last)[:BATCH]):
        last = batch[-1].pk
        made = {change: change.revision for change in batch if change.revision}
        revisions = latest_revisions().filter(survey__in=[each.survey_id for each in made.values()])
        latest = {revision.survey_id: revision for revision in revisions}
        lock.renew()
        for change, revision in made.items():
            now, reference = latest[revision.survey_id], change.building.reference
            if Record.of(now).digest() == Record.of(revision).digest():
                before = change.earlier_reference if reference == change.reference else reference
                yield change, Target(change.building_id, now.survey_id, now.pk, reference, before)


def _hand_to_later_imports(import_batch: ImportBatch) -> None:
    heir = _later_changes(import_batch, "pk")
    import_batch.buildings.filter(Exists(heir)).update(import_batch=Subquery(heir.values("import_batch")[:1]))

    ours = import_batch.changes.exclude(revision=None)
    next_changes = ours.annotate(next=Subquery(_later_changes(import_batch, "building").values("pk")[:1]))
    own = ours.filter(building=OuterRef("building"))
    ImportChange.objects.filter(pk__in=next_changes.values("next")).update(
        earlier=Subquery(own.values("earlier")),
        revision=Coalesce("revision", Subquery(own.values("revision"))),
        earlier_reference=Case(
            When(
                earlier_reference=Subquery(own.values("reference")),
                then=Subquery(own.values("earlier_reference")),
            ),
            default=F("earlier_reference"),
        ),
    )


def _spare(import_: Import, import_batch: ImportBatch) -> None:
    """Work on a campus counts as work on the record of that whole campus."""
    surveyed = Survey.objects.filter(
        building__campus=OuterRef("campus"), source=Source.FIELD, created_at__gte=import_.created_at
    )
    assigned = Assignment.objects.open().filter(campus=OuterRef("campus"))
    import_batch.buildings.filter(Q(Exists(surveyed)) | Q(Exists(assigned)), whole_campus=True).update(
        import_batch=None
    )
    worked_on(Building.objects.filter(import_batch=import_batch)).update(import_batch=None)


def _unused(desk_records: QuerySet[Survey]) -> QuerySet[Survey]:
    """Those that no overruling, check or analysis rests on."""
    for relation in Revision._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel) and relation.related_model not in (Result, ImportChange):
            resting = {f"{relation.field.name}__survey": OuterRef("pk")}
            desk_records = desk_records.exclude(
                Exists(relation.related_model._base_manager.filter(**resting))
            )
    return desk_records
