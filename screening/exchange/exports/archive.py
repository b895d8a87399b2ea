"""Everything that is stored of some buildings, in files that need no quakescreen to read."""

import shutil
from collections.abc import Iterator
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import orjson
from django.db.models import Model, Prefetch

from codes.wording import Message, localise, phrase, render
from screening.buildings.models import Inspection, InspectionPhoto, Photo, Result, Revision, Survey
from screening.exchange.exports.columns import table
from screening.exchange.exports.selection import Selection
from screening.files.spreadsheets import write_rows

# Small, because each building brings all its revisions and their working.
BUILDINGS_AT_ONCE = 50
PHOTO_HEADERS = ("reference", "name", "survey", "tag", "caption", "file", "sha256")

PHOTO_GONE = phrase("exports.photo_gone", "{reference}: the photo {file} is missing from storage.")
ABOUT = phrase(
    "exports.about_archive",
    "buildings.csv  Each building's current facts and results. It can be imported.\n"
    "surveys.jsonl  One survey or desk record a line, with every revision, result, review and conflict.\n"
    "inspections.jsonl  One of your inspections after an earthquake a line, with its photos' files.\n"
    "photos.csv     Which building and survey each file under photos/ belongs to.\n"
    "MISSING.txt    Only if a photo could not be found.\n\n"
    "Each line of working has a provenance: recalled and borrowed figures are unchecked, and a decision is "
    "our own.\nThis is not a backup: it holds no accounts, and cannot be restored.\n",
)


def write_archive(out: IO[bytes], selection: Selection) -> list[Message]:
    language = selection.language
    with ZipFile(out, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr("README.txt", ABOUT.text(language))
        with archive.open("buildings.csv", "w", force_zip64=True) as file:
            write_rows(file, *table(selection, counted=False))
        with archive.open("surveys.jsonl", "w", force_zip64=True) as file:
            for survey in _surveys(selection):
                file.write(orjson.dumps(_survey(survey, language), option=orjson.OPT_APPEND_NEWLINE))
        with archive.open("inspections.jsonl", "w", force_zip64=True) as file:
            for inspection in _inspections(selection):
                file.write(orjson.dumps(_inspection(inspection), option=orjson.OPT_APPEND_NEWLINE))
        with archive.open("photos.csv", "w") as file:
            write_rows(file, PHOTO_HEADERS, map(_photo_row, _photos(selection, counted=False)))
        problems = [gone for photo in _photos(selection, counted=True) if (gone := _copy(photo, archive))]
        taken = (photo for each in _inspections(selection) for photo in each.photos.all())
        problems += [gone for photo in taken if (gone := _copy(photo, archive))]
        if problems:
            archive.writestr("MISSING.txt", "".join(f"{render(each, language)}\n" for each in problems))
    return problems


def _surveys(selection: Selection) -> Iterator[Survey]:
    for keys in selection.batches(BUILDINGS_AT_ONCE, counted=False):
        readable = selection.with_contacts(keys)
        for survey in (
            Survey.objects.filter(building__in=keys)
            .select_related("building")
            .prefetch_related(
                Prefetch("revisions", Revision.objects.order_by("number")),
                Prefetch("revisions__results", Result.objects.order_by("id")),
                *("revisions__reviews", "conflicts", "photos"),
            )
            .order_by("building", "id")
        ):
            for revision in () if survey.building_id in readable else survey.revisions.all():
                revision.extra_columns = {}
            yield survey


def _survey(survey: Survey, language: str) -> dict[str, Any]:
    return {
        "building": survey.building.uid,
        "reference": survey.building.reference,
        "current": survey.pk == survey.building.survey_id,
        **_own_fields(survey),
        "revisions": [_revision(revision, language) for revision in survey.revisions.all()],
        "conflicts": [_own_fields(version) for version in survey.conflicts.all()],
        "photos": [_photo_path(photo) for photo in survey.photos.all()],
    }


def _revision(revision: Revision, language: str) -> dict[str, Any]:
    return _own_fields(revision) | {
        "warnings": localise(revision.warnings, language),
        "reviews": [_own_fields(review) for review in revision.reviews.all()],
        "results": [
            {"created_at": result.created_at, **localise(result.screened, language)}
            for result in revision.results.all()
        ],
    }


def _inspections(selection: Selection) -> Iterator[Inspection]:
    rows = selection.inspections().select_related("building", "response")
    for keys in selection.batches(counted=False):
        yield from rows.filter(building__in=keys).prefetch_related("photos", "decisions").order_by("id")


def _inspection(inspection: Inspection) -> dict[str, Any]:
    return {
        "building": inspection.building.uid,
        "reference": inspection.building.reference,
        "response": inspection.response.name,
        **_own_fields(inspection),
        "decisions": [_own_fields(each) for each in inspection.decisions.all()],
        "photos": [{"file": _photo_path(each), "caption": each.caption} for each in inspection.photos.all()],
    }


def _own_fields(row: Model) -> dict[str, Any]:
    """Without the database's keys, which mean nothing outside it."""
    fields = (field for field in row._meta.fields if not field.is_relation and not field.primary_key)
    return {field.name: getattr(row, field.name) for field in fields}


def _photos(selection: Selection, counted: bool) -> Iterator[Photo]:
    for keys in selection.batches(BUILDINGS_AT_ONCE, counted):
        yield from Photo.objects.filter(survey__building__in=keys).select_related("survey__building")


def _visit(photo: Photo | InspectionPhoto) -> Survey | Inspection:
    return photo.survey if isinstance(photo, Photo) else photo.inspection


def _photo_path(photo: Photo | InspectionPhoto) -> str:
    return f"photos/{_visit(photo).uid}/{photo.uid}.jpg"


def _photo_row(photo: Photo) -> list[str]:
    building, survey = photo.survey.building, str(photo.survey.uid)
    return [
        building.reference,
        building.name,
        survey,
        photo.tag,
        photo.caption,
        _photo_path(photo),
        photo.sha256,
    ]


def _copy(photo: Photo | InspectionPhoto, archive: ZipFile) -> Message | None:
    """Stored as it is, since a JPEG does not compress. Says so if the file is gone."""
    try:
        image = photo.image.open("rb")
    except FileNotFoundError:
        return PHOTO_GONE(reference=_visit(photo).building.reference, file=_photo_path(photo))
    with image, archive.open(ZipInfo(_photo_path(photo), photo.created_at.timetuple()[:6]), "w") as file:
        shutil.copyfileobj(image, file)
    return None
