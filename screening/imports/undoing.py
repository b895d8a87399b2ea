"""Take an import back, all at once and in any order.

A building that a later import also names stays as it is. That import inherits the way back, so undoing both
gives the same result whichever goes first.
"""

from collections.abc import Iterator

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from codes.errors import Refused
from codes.wording import Message
from screening.assignments.models import Assignment
from screening.buildings.attachments import worked_on
from screening.buildings.models import Building, Intake
from screening.imports import wording
from screening.imports.importing import tidy
from screening.imports.lock import HeldLock, Runner, take_lock
from screening.imports.models import Change, Import, State
from screening.imports.plan import BATCH
from screening.imports.publishing import clear_hidden, stage_then, switch
from screening.imports.records import Record, Target, Write, latest_revisions
from screening.imports.staging import Stage
from screening.surveys.models import Result, Revision, Source, Survey


def check_undoable(import_: Import) -> Intake:
    if import_.state != State.DONE or import_.intake is None:
        raise Refused.field("import", wording.NOTHING_TO_UNDO())
    later = Import.objects.filter(organisation=import_.organisation_id, intake__gt=import_.intake)
    unknown_rows = later.filter(state=State.DONE, unchanged__gt=0, unchanged_noted=False)
    if (import_.added or import_.updated) and (newest := unknown_rows.order_by("intake").last()):
        raise Refused.field("import", wording.UNDO_LATER_FIRST(name=newest.name))
    return import_.intake


def undo_import(import_: Import, runner: Runner | None = None) -> Message:
    """Says what was done, as the import's last note does afterwards. Safe to repeat."""
    runner = runner or Runner()
    with take_lock(import_.organisation_id, lambda: runner.progress(0)) as lock:
        clear_hidden(lock)
        import_.refresh_from_db()
        if import_.state != State.UNDONE:
            intake = check_undoable(import_)
            try:
                _undo(import_, intake, lock, runner)
            finally:
                tidy(lock)
    return import_.notes[-1]


def _undo(import_: Import, intake: Intake, lock: HeldLock, runner: Runner) -> None:
    changes = intake.changes.exclude(revision=None).exclude(Exists(_later_changes(intake, "building")))
    inherited = intake.changes.filter(stand_in=None).filter(~Q(revision=None) | Q(building__intake=intake))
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

    def publish(restoring: Intake) -> None:
        _hand_to_later_imports(intake)
        _spare(import_, intake)
        withdrawn = _unused(Survey.objects.filter(pk__in=first_records))
        removed = intake.buildings.count()
        restored = restoring.changes.exclude(building__intake=intake).count() + withdrawn.count()
        switch(show=restoring, hide=intake, withdrawn=withdrawn)
        restoring.changes.all().delete()  # an undo is not a later import
        spared = concerned - removed - restored
        import_.notes.append(wording.UNDONE(removed=removed, restored=restored, spared=spared))
        import_.state = State.UNDONE
        import_.save(update_fields=["state", "notes"])

    stage_then(publish, fill, lock, runner)


def _later_changes(intake: Intake, building: str) -> QuerySet[Change]:
    """A subquery for the outer row's `building`, oldest first. Intakes are numbered under the import lock."""
    later = Change.objects.filter(building=OuterRef(building), intake__gt=intake, intake__shown=True)
    return later.order_by("intake")


def _unaltered_since(changes: QuerySet[Change], lock: HeldLock) -> Iterator[tuple[Change, Target]]:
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


def _hand_to_later_imports(intake: Intake) -> None:
    heir = _later_changes(intake, "pk")
    intake.buildings.filter(Exists(heir)).update(intake=Subquery(heir.values("intake")[:1]))

    ours = intake.changes.exclude(revision=None)
    next_changes = ours.annotate(next=Subquery(_later_changes(intake, "building").values("pk")[:1]))
    own = ours.filter(building=OuterRef("building"))
    Change.objects.filter(pk__in=next_changes.values("next")).update(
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


def _spare(import_: Import, intake: Intake) -> None:
    """Work on a campus counts as work on the record of that whole campus."""
    surveyed = Survey.objects.filter(
        building__campus=OuterRef("campus"), source=Source.FIELD, created_at__gte=import_.created_at
    )
    assigned = Assignment.objects.open().filter(campus=OuterRef("campus"))
    intake.buildings.filter(Q(Exists(surveyed)) | Q(Exists(assigned)), whole_campus=True).update(intake=None)
    worked_on(Building.objects.filter(intake=intake)).update(intake=None)


def _unused(desk_records: QuerySet[Survey]) -> QuerySet[Survey]:
    """Those that no overruling, check or analysis rests on."""
    for relation in Revision._meta.get_fields(include_hidden=True):
        if relation.one_to_many and relation.related_model not in (Result, Change):
            resting = {f"{relation.remote_field.name}__survey": OuterRef("pk")}
            desk_records = desk_records.exclude(
                Exists(relation.related_model._base_manager.filter(**resting))
            )
    return desk_records
