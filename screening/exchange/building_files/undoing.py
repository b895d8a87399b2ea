"""Take an import of buildings back, sparing what someone has worked on or a later import names."""

from collections.abc import Callable, Iterator

from django.db.models import Case, Exists, F, ManyToOneRel, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from codes.errors import Refused
from screening.buildings.attachments import SURVEY_WORK, worked_on
from screening.buildings.models import Assignment, Building, ImportBatch, Result, Revision, Source, Survey
from screening.exchange.building_files.publishing import stage_then, switch, tidily
from screening.exchange.building_files.records import Record, Target, Write
from screening.exchange.building_files.staging import Stage
from screening.exchange.building_files.stored import latest_revisions
from screening.exchange.imports import wording
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import BATCH
from screening.exchange.models import Import, ImportChange, State


def check_undoable(import_: Import) -> None:
    if import_.import_batch is None:
        raise Refused.field("import", wording.NOTHING_TO_UNDO())
    later = Import.objects.filter(organisation=import_.organisation_id, import_batch__gt=import_.import_batch)
    unknown_rows = later.filter(state=State.DONE, unchanged__gt=0, unchanged_noted=False)
    if (import_.added or import_.updated) and (newest := unknown_rows.order_by("import_batch").last()):
        raise Refused.field("import", wording.UNDO_LATER_FIRST(name=newest.name))


def undo(import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[int, int, int], None]) -> None:
    import_batch = import_.import_batch
    assert import_batch
    worked_surveys = Survey.objects.filter(SURVEY_WORK, pk=OuterRef("revision__survey"))
    changes = import_batch.changes.exclude(revision=None).filter(
        ~Exists(_later_changes(import_batch, building="building", visit="visit")), ~Exists(worked_surveys)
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
        first_surveys = _first_surveys(import_batch)
        _hand_to_later_imports(import_batch)
        _spare(import_, import_batch)
        withdrawn = _withdrawable(import_batch, first_records | first_surveys)
        removed = import_batch.buildings.count()
        restored = restoring.changes.exclude(building__import_batch=import_batch).count() + withdrawn.count()
        switch(show=restoring, hide=import_batch, withdrawn=withdrawn)
        restoring.changes.all().delete()  # an undo is not a later import
        finish(removed, restored, max(concerned - removed - restored, 0))

    with tidily(lock):
        stage_then(publish, fill, lock, runner)


def _later_changes(import_batch: ImportBatch, **outer: str) -> QuerySet[ImportChange]:
    """A subquery on fields of the outer row, oldest first. Batches are numbered under the import lock."""
    same = {field: OuterRef(name) for field, name in outer.items()}
    later = ImportChange.objects.filter(**same, import_batch__gt=import_batch, import_batch__shown=True)
    return later.order_by("import_batch")


def _first_surveys(import_batch: ImportBatch) -> set[int]:
    """The field surveys that came with its buildings, where another import has since added a record."""
    surveys = Survey.objects.filter(
        building__import_batch=import_batch, source=Source.FIELD, uid=F("building__uid")
    )
    surveys = surveys.filter(
        Exists(_later_changes(import_batch, building="building")),
        ~Exists(_later_changes(import_batch, survey="pk")),
    )
    return set(surveys.values_list("pk", flat=True))


def _unaltered_since(
    changes: QuerySet[ImportChange], lock: HeldLock
) -> Iterator[tuple[ImportChange, Target]]:
    """Those whose records still say what they made them say, each with the way back."""
    ordered = changes.select_related("earlier__survey", "revision__survey", "building").order_by("pk")
    last = 0
    while batch := list(ordered.filter(pk__gt=last)[:BATCH]):
        last = batch[-1].pk
        made = {change: change.revision for change in batch if change.revision}
        revisions = latest_revisions().filter(survey__in=[each.survey_id for each in made.values()])
        latest = {revision.survey_id: revision for revision in revisions.select_related("survey")}
        lock.renew()
        for change, revision in made.items():
            now, reference = latest[revision.survey_id], change.building.reference
            if Record.of(now).said() == Record.of(revision).said():
                before = change.earlier_reference if reference == change.reference else reference
                yield (
                    change,
                    Target(change.building_id, now.survey_id, now.pk, reference, before, change.visit),
                )


def _hand_to_later_imports(import_batch: ImportBatch) -> None:
    heir = _later_changes(import_batch, building="pk")
    import_batch.buildings.filter(Exists(heir)).update(import_batch=Subquery(heir.values("import_batch")[:1]))

    ours = import_batch.changes.exclude(revision=None)
    later = _later_changes(import_batch, building="building", visit="visit")
    next_changes = ours.annotate(next=Subquery(later.values("pk")[:1]))
    own = ours.filter(building=OuterRef("building"), visit=OuterRef("visit"))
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
        SURVEY_WORK, building__campus=OuterRef("campus"), created_at__gte=import_.created_at
    )
    assigned = Assignment.objects.open().filter(campus=OuterRef("campus"))
    import_batch.buildings.filter(Q(Exists(surveyed)) | Q(Exists(assigned)), whole_campus=True).update(
        import_batch=None
    )
    worked_on(Building.objects.filter(import_batch=import_batch)).update(import_batch=None)


def _withdrawable(import_batch: ImportBatch, keys: set[int]) -> QuerySet[Survey]:
    """Of buildings that stay and have another record, those that no review, check or analysis rests on."""
    another = Survey.objects.filter(building=OuterRef("building")).exclude(pk__in=keys)
    worked = Survey.objects.filter(SURVEY_WORK, pk=OuterRef("pk"))
    records = Survey.objects.filter(Exists(another), ~Exists(worked), pk__in=keys)
    records = records.exclude(building__import_batch=import_batch)
    for relation in Revision._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel) and relation.related_model not in (Result, ImportChange):
            resting = {f"{relation.field.name}__survey": OuterRef("pk")}
            records = records.exclude(Exists(relation.related_model._base_manager.filter(**resting)))
    return records
