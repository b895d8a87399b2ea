"""Stage records, show them all at once, and clear away what is hidden."""

import logging
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from django.db import DatabaseError, connection
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from codes.editions import Edition
from codes.errors import Refused
from screening.accounts.models import Organisation
from screening.buildings.attachments import SURVEY_WORK, worked_on
from screening.buildings.curation.merging import follow_merges
from screening.buildings.models import Assignment, Building, Campus, ImportBatch, Revision, Survey
from screening.buildings.summaries import refresh_buildings, refresh_campus_records
from screening.buildings.tables.editions import edition_of
from screening.exchange.building_files.staging import Stage
from screening.exchange.imports import wording
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.models import ImportChange

logger = logging.getLogger(__name__)

# Every other column follows from the building's records.
OWN_COLUMNS = (
    "id",
    "uid",
    "organisation_id",
    "reference",
    "created_at",
    "import_batch_id",
    "survey_id",
    "deleted_at",
    "merged_into_id",
)
DELETED_AT_ONCE = 250

# A new record is the stand-in's whole survey; a change to a stored one is only its revision.
MOVE_SURVEYS = """
    UPDATE buildings_survey SET building_id = change.building_id
    FROM exchange_importchange change JOIN buildings_revision revision ON revision.id = change.revision_id
    WHERE change.import_batch_id = %s AND change.survey_id IS NULL
    AND buildings_survey.id = revision.survey_id
"""
MOVE_REVISIONS = """
    UPDATE buildings_revision SET survey_id = change.survey_id, number = earlier.number + 1
    FROM exchange_importchange change JOIN buildings_revision earlier ON earlier.id = change.earlier_id
    WHERE change.import_batch_id = %s AND buildings_revision.id = change.revision_id
"""
SET_REFERENCES = """
    UPDATE buildings_building SET reference = change.reference FROM exchange_importchange change
    WHERE change.import_batch_id = %s AND buildings_building.id = change.building_id
        AND change.reference <> change.earlier_reference
"""
TAKE_SUMMARIES = """
    UPDATE buildings_building SET {columns}
    FROM exchange_importchange change JOIN buildings_building stand_in ON stand_in.id = change.stand_in
    WHERE change.import_batch_id = %s AND buildings_building.id = change.building_id
        AND buildings_building.id NOT IN ({others})
"""


def stage_then(
    publish: Callable[[ImportBatch], None], fill: Callable[[Stage], None], lock: HeldLock, runner: Runner
) -> None:
    """Fill a stage, and publish it in one transaction. If the tables were switched meanwhile, start again."""
    while True:
        stage = Stage(lock.organisation_id, partial(lock.writing, runner))
        fill(stage)
        with lock.writing(runner):
            if _edition_held(lock.organisation_id).name == stage.edition.name:
                return publish(stage.import_batch)
        clear_hidden(lock)


def _edition_held(organisation_id: int) -> Edition:
    """A switch of tables takes the same lock, so a later one rescores what this transaction shows."""
    Organisation.objects.select_for_update(no_key=True).get(pk=organisation_id)
    return edition_of(organisation_id)


def switch(
    show: ImportBatch, hide: ImportBatch | None = None, withdrawn: QuerySet[Survey] | None = None
) -> None:
    """Call in one transaction. Applies the changes staged in `show`, and deletes `withdrawn` records."""
    updated = Building.objects.filter(pk__in=show.changes.exclude(revision=None).values("building"))
    appearing_or_going = Building.objects.filter(import_batch__in=[show, hide] if hide else [show])
    _lock(updated)
    _refuse_if_overtaken(show)
    campuses = _campuses_with_buildings(updated)
    to_refresh = _apply_changes(show, updated)
    if withdrawn is not None:
        _lock(Building.objects.filter(pk__in=withdrawn.values("building")))
        to_refresh |= set(withdrawn.values_list("building", flat=True))
        withdrawn.delete()
    ImportBatch.objects.filter(pk=show.pk).update(shown=True)
    if hide:
        ImportBatch.objects.filter(pk=hide.pk).update(shown=False)
    follow_merges(updated)
    refresh_buildings(to_refresh)
    campuses |= _campuses_with_buildings(updated) | _campuses_with_buildings(appearing_or_going)
    refresh_campus_records(campuses)
    if hide:
        _release_campuses_in_use(hide)


def _refuse_if_overtaken(import_batch: ImportBatch) -> None:
    """Someone may have corrected or reviewed a record since its change was staged."""
    newer = Revision.objects.filter(survey=OuterRef("survey"), number__gt=OuterRef("earlier__number"))
    reviewed = Survey.objects.filter(SURVEY_WORK, pk=OuterRef("survey"))
    if import_batch.changes.exclude(revision=None).filter(Exists(newer) | Exists(reviewed)).exists():
        raise Refused.field("import", wording.OVERTAKEN())


def _apply_changes(import_batch: ImportBatch, updated: QuerySet[Building]) -> set[int]:
    """Gives the buildings whose summaries are still to be made.

    One that has nothing but this one record takes the summary that its stand-in was given beforehand, which
    keeps the transaction short.
    """
    another = Survey.objects.filter(~Q(pk=OuterRef("survey")), building=OuterRef("pk"))
    others = (worked_on(updated) | updated.filter(Exists(another))).values_list("pk", flat=True)
    others_sql, others_values = others.query.sql_with_params()
    names = [str(field.column) for field in Building._meta.fields if field.column not in OWN_COLUMNS]
    columns = ", ".join(f"{name} = stand_in.{name}" for name in map(connection.ops.quote_name, names))
    with connection.cursor() as cursor:
        for statement in (MOVE_SURVEYS, MOVE_REVISIONS, SET_REFERENCES):
            cursor.execute(statement, [import_batch.pk])
        cursor.execute(
            TAKE_SUMMARIES.format(columns=columns, others=others_sql), [import_batch.pk, *others_values]
        )
    return set(others)


def _campuses_with_buildings(buildings: QuerySet[Building]) -> set[int]:
    members = Building.objects.filter(campus=OuterRef("pk"), whole_campus=False)
    campuses = Campus.objects.filter(Exists(members), pk__in=buildings.values("campus"))
    return set(campuses.values_list("pk", flat=True))


def _lock(buildings: QuerySet[Building]) -> None:
    if connection.features.has_select_for_update:
        deque(buildings.select_for_update().order_by("pk").values_list("pk").iterator(), maxlen=0)


def _release_campuses_in_use(import_batch: ImportBatch) -> None:
    """Each passes to the import of one of its buildings, if there is one, and may go with that."""
    buildings = Building.objects.published().filter(campus=OuterRef("pk"))
    surveys = Survey.objects.filter(campus=OuterRef("pk"))
    assignments = Assignment.objects.open().filter(campus=OuterRef("pk"))
    in_use = Q(Exists(buildings)) | Q(Exists(surveys)) | Q(Exists(assignments))
    import_batch.campuses.filter(in_use).update(
        import_batch=Subquery(buildings.order_by("pk").values("import_batch")[:1])
    )


@contextmanager
def tidily(lock: HeldLock) -> Iterator[None]:
    """Clears hidden rows before, since they hold their references, and again afterwards."""
    clear_hidden(lock)
    try:
        yield
    finally:
        try:
            clear_hidden(lock)
        except (DatabaseError, Refused):
            logger.warning("Hidden rows were left for the next import to delete")


def clear_hidden(lock: HeldLock) -> None:
    """Delete stand-ins, and whatever a failed, killed or undone import left out of sight."""
    hidden = list(ImportBatch.objects.filter(organisation=lock.organisation_id, shown=False))
    for import_batch in hidden:
        _delete_gently(lock, ImportChange.objects.filter(import_batch=import_batch))
        _delete_gently(lock, Building.objects.filter(import_batch=import_batch), _spare_late_work)
    for import_batch in hidden:
        with lock.writing():
            _release_campuses_in_use(import_batch)
        _delete_gently(lock, Campus.objects.filter(import_batch=import_batch))
        with lock.writing():
            import_batch.delete()


def _spare_late_work(keys: Iterable[int]) -> None:
    """Someone may have been saving their work on a building just as an undo hid it."""
    if spared := list(worked_on(Building.objects.filter(pk__in=keys)).values_list("pk", flat=True)):
        Building.objects.filter(pk__in=spared).update(import_batch=None)
        refresh_buildings(spared)


def _delete_gently(
    lock: HeldLock,
    rows: QuerySet[Building] | QuerySet[Campus] | QuerySet[ImportChange],
    spare: Callable[[list[int]], None] = lambda keys: None,
) -> None:
    while True:
        started = time.monotonic()
        with lock.writing():
            keys = list(rows.select_for_update().values_list("pk", flat=True)[:DELETED_AT_ONCE])
            spare(keys)
            rows.filter(pk__in=keys).only("pk").delete()
        if len(keys) < DELETED_AT_ONCE and not rows.exists():
            return
        if connection.vendor == "sqlite":  # it keeps no queue of writers: they get in only through gaps
            time.sleep((time.monotonic() - started) / 2)
