"""Backups made by this and earlier releases still open."""

import io
import json
import tarfile
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from PIL import Image

from screening.accounts.models import User
from tests.evidence.builder import kinds_of_record, signed_in
from tests.evidence.reading import squeezed, text_of

ARCHIVES = sorted((Path(__file__).parent / "archives").glob("*.tar"))
ADD_ONE = "ADD an archive with `python -m scripts.make_archive_fixture`. Never replace or remove an old one."
# Where a record opens, and the field of builder.py that at least one of its kind must show.
PAGES = (
    ("buildings.Building", "/buildings/{0.uid}/", "notes"),
    ("buildings.Building", "/review/history/{0.uid}/", "comment"),
    ("surveys.Result", "/api/v1/results/{0.pk}/", None),
    ("reports.IssuedReport", "/reports/issued/{0.uid}.pdf", "notes"),
    ("bridges.Bridge", "/bridges/{0.uid}/", "bridge_notes"),
    ("bridges.Pier", "/bridges/piers/{0.uid}/", "pier"),
    ("fragility.Run", "/fragility/{0.building.uid}/", "suite"),
    ("motions.Suite", "/motions/{0.uid}/", "motion"),
    ("tools.SavedCheck", "/tools/checks/{0.uid}/", "why_withdrawn"),
    ("frames.Run", "/frames/{0.version.building.uid}/runs/{0.uid}/", "frame_suite"),
    ("hazards.Layer", "/hazards/{0.uid}/", "fault"),
    ("validation.Comparison", "/validation/{0.uid}/", "damage_file"),
    ("jobs.Job", "/jobs/{0.uid}/", "officer"),
)
PHOTOS = {"surveys.Photo": "/surveys/photos/{0.uid}.jpg", "bridges.BridgePhoto": "/bridges/photos/{0.uid}/"}


def row_counts(archive):
    with tarfile.open(archive) as tar:
        tables = json.load(tar.extractfile("manifest.json"))["tables"]
    return {label: table["rows"] for label, table in tables.items() if table["rows"]}


def test_every_kind_of_record_is_in_some_archive():
    missing = set(kinds_of_record()).difference(*map(row_counts, ARCHIVES))
    assert not missing, f"Make these in builder.py, then {ADD_ONE}"


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: path.name)
def test_it_is_small(archive):
    assert archive.stat().st_size < 500_000


@pytest.mark.both_databases
@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: path.name)
def test_it_restores_and_its_records_open(archive, transactional_db, settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "media"
    call_command("restore", archive, stdout=io.StringIO())

    executor, saved = MigrationExecutor(connection), row_counts(archive)
    assert not executor.migration_plan(executor.loader.graph.leaf_nodes())
    for label, model in kinds_of_record().items():
        assert model._base_manager.count() >= saved.get(label, 0), label

    client = signed_in(User.objects.get(username="admin"))
    for label, path, field in PAGES:
        if label.lower() in saved:
            text = "".join(text_of(opened(client, path.format(row))) for row in listed(label))
            assert (squeezed(f"ตัวอย่าง {field}") if field else "high") in text, path
    for label, path in PHOTOS.items():
        [photo] = listed(label)
        assert Image.open(io.BytesIO(opened(client, path.format(photo)).data)).size == (40, 30)


def listed(label):
    rows = apps.get_model(label).objects.all()
    if label == "buildings.Building":
        return rows.filter(deleted_at=None, merged_into=None)
    if label == "surveys.Result":
        return rows.filter(revision__survey__building__in=listed("buildings.Building"))
    return rows


def opened(client, path):
    reply = client.get(path)
    assert reply.status_code == 200, path
    reply.data = reply.getvalue()
    return reply
