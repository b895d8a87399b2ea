"""Show what was staged, all at once, and clear away what is hidden.

`switch` is the only place where an import or an undo changes what lists and maps show.
"""

import time
from collections import deque

from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from screening.buildings.models import Building, Campus, Intake
from screening.buildings.stamps import blocks_of, stamp
from screening.buildings.summaries import refresh_building, refresh_buildings
from screening.curation.merging import follow_merges
from screening.imports.models import Change
from screening.imports.turn import HeldTurn
from screening.surveys.models import Survey

# Every other column of a building is copied from its desk record, when that is the current survey.
OWN_COLUMNS = (
    "id",
    "uid",
    "organisation_id",
    "reference",
    "created_at",
    "intake_id",
    "survey_id",
    "outcome",
    "deleted_at",
    "merged_into_id",
)
DELETED_AT_ONCE = 250

# A building's first desk record is the stand-in's whole survey; a later one is only its revision.
MOVE_SURVEYS = """
    UPDATE surveys_survey SET building_id = change.building_id
    FROM imports_change change JOIN surveys_revision revision ON revision.id = change.revision_id
    WHERE change.intake_id = %s AND change.survey_id IS NULL AND surveys_survey.id = revision.survey_id
"""
MOVE_REVISIONS = """
    UPDATE surveys_revision SET survey_id = change.survey_id, number = earlier.number + 1
    FROM imports_change change JOIN surveys_revision earlier ON earlier.id = change.earlier_id
    WHERE change.intake_id = %s AND surveys_revision.id = change.revision_id
"""
COPY_TO_BUILDINGS = """
    UPDATE buildings_building
    SET {copied}, reference = change.reference, survey_id = coalesce(change.survey_id, stand_in.survey_id)
    FROM imports_change change JOIN buildings_building stand_in ON stand_in.id = change.stand_in
    WHERE change.intake_id = %s AND buildings_building.id = change.building_id
        AND (buildings_building.survey_id IS NULL OR buildings_building.source = 'desk')
"""


def switch(show: Intake, hide: Intake | None = None, withdrawn: QuerySet[Survey] | None = None) -> None:
    """Call in one transaction. Applies the changes staged in `show`, and deletes `withdrawn` desk records."""
    updated = Building.objects.filter(pk__in=show.changes.values("building"))
    _lock(updated)
    columns = [
        connection.ops.quote_name(str(f.column)) for f in Building._meta.fields if f.column not in OWN_COLUMNS
    ]
    copied = ", ".join(f"{column} = stand_in.{column}" for column in columns)
    with connection.cursor() as cursor:
        for statement in (MOVE_SURVEYS, MOVE_REVISIONS, COPY_TO_BUILDINGS.format(copied=copied)):
            cursor.execute(statement, [show.pk])
    if withdrawn is not None:
        _lock(Building.objects.filter(pk__in=withdrawn.values("building")))
        described = list(Building.objects.filter(survey__in=withdrawn))
        withdrawn.delete()
        for building in described:
            refresh_building(building)
    refresh_buildings(updated.values_list("pk", flat=True))
    follow_merges(updated)
    Intake.objects.filter(pk=show.pk).update(shown=True)
    if hide:
        Intake.objects.filter(pk=hide.pk).update(shown=False)
        _release_campuses_in_use(hide)
    appearing_or_going = Building.objects.filter(intake__in=[show, hide] if hide else [show])
    stamp(blocks_of(appearing_or_going) | blocks_of(updated))


def _lock(buildings: QuerySet[Building]) -> None:
    if connection.features.has_select_for_update:
        deque(buildings.select_for_update().order_by("pk").values_list("pk").iterator(), maxlen=0)


def _release_campuses_in_use(intake: Intake) -> None:
    buildings = Building.objects.published().filter(campus=OuterRef("pk"))
    surveys = Survey.objects.filter(campus=OuterRef("pk"))
    intake.campuses.filter(Q(Exists(buildings)) | Q(Exists(surveys))).update(intake=None)


def clear_hidden(turn: HeldTurn) -> None:
    """Delete stand-ins, and whatever a failed, killed or undone import left out of sight."""
    hidden = list(Intake.objects.filter(organisation=turn.organisation_id, shown=False))
    for intake in hidden:
        _delete_gently(turn, Change.objects.filter(intake=intake))
        _delete_gently(turn, Building.objects.filter(intake=intake))
    for intake in hidden:
        with turn.writing():
            _release_campuses_in_use(intake)
        _delete_gently(turn, Campus.objects.filter(intake=intake))
        with turn.writing():
            intake.delete()


def _delete_gently(turn: HeldTurn, rows: QuerySet[Building] | QuerySet[Campus] | QuerySet[Change]) -> None:
    while True:
        started = time.monotonic()
        with turn.writing():
            # Locked, so that a building whose first survey is arriving now drops out of the batch.
            keys = list(rows.select_for_update().values_list("pk", flat=True)[:DELETED_AT_ONCE])
            rows.model.objects.filter(pk__in=keys).only("pk").delete()
        if len(keys) < DELETED_AT_ONCE and not rows.exists():
            return
        if connection.vendor == "sqlite":  # it keeps no queue of writers: they get in only through gaps
            time.sleep((time.monotonic() - started) / 2)
