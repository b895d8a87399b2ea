"""Backups and data folders made by this and earlier releases still open, whole."""

import io
import json
from uuid import uuid4

import pytest
from django.conf import global_settings
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.test import Client
from django_otp.oath import totp
from PIL import Image

from screening.core.jobs.running import claim, run
from tests.cast import PASSWORD
from tests.evidence import kept
from tests.evidence.builder import kinds_of_record, signed_in
from tests.evidence.kept import ARCHIVES, RELEASE, RELEASE_ARCHIVE, model_today
from tests.evidence.reading import squeezed, text_of

ADD_ONE = "ADD an archive with `python -m scripts.make_archive_fixture`. Never replace or remove an old one."
# Where a record opens, and the field of builder.py that at least one of its kind must show.
PAGES = (
    ("buildings.building", "/buildings/{0.uid}/", "notes"),
    ("buildings.building", "/review/history/{0.uid}/", "comment"),
    ("surveys.result", "/api/v1/results/{0.pk}/", None),
    ("reports.issuedreport", "/reports/issued/{0.uid}.pdf", "notes"),
    ("bridges.bridge", "/bridges/{0.uid}/", "bridge_notes"),
    ("bridges.pier", "/bridges/piers/{0.uid}/", "pier"),
    ("fragility.run", "/fragility/{0.building.uid}/", "suite"),
    ("motions.suite", "/motions/{0.uid}/", "motion"),
    ("tools.savedcheck", "/tools/checks/{0.uid}/", "why_withdrawn"),
    ("frames.run", "/frames/{0.version.building.uid}/runs/{0.uid}/", "frame_suite"),
    ("hazards.layer", "/hazards/{0.uid}/", "fault"),
    ("validation.comparison", "/validation/{0.uid}/", "damage_file"),
    ("jobs.job", "/jobs/{0.uid}/", "officer"),
)
# The same, for the archives that hold a response to an earthquake.
RESPONSE_PAGES = (
    ("buildings.response", "/responses/{0.uid}/volunteers/", "licence"),
    ("fieldwork.case", "/responses/cases/{0.uid}/", "complaint"),
    ("buildings.inspection", "/n/{0.code}/", "restrictions"),
    ("buildings.noticedecision", "/buildings/{0.inspection.building.uid}/", "why_upheld"),
)
PHOTOS = {"surveys.photo": "/surveys/photos/{0.uid}.jpg", "bridges.bridgephoto": "/bridges/photos/{0.uid}/"}
# release/README.md describes these buildings.
LEVELS = {
    "COLLAPSED": "high",
    "CONTRADICTED": "medium",
    "RAISED": "high",
    "RAISED-LAPSED": "high",
    "LOWERED-LAPSED": "high",
    "WITHDRAWN": "low",
}


def test_every_kind_of_record_is_in_some_archive():
    archived = {model_today(label) for archive in ARCHIVES for label in kept.saved_tables(archive)}
    missing = {label for label, model in kinds_of_record().items() if model not in archived}
    assert not missing - kept.DERIVED_TABLES, f"Make these in builder.py, then {ADD_ONE}"


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: path.name)
def test_it_is_small(archive):
    assert archive.stat().st_size < 500_000


@pytest.mark.parametrize("archive", sorted({*ARCHIVES} - {RELEASE_ARCHIVE}), ids=lambda path: path.name)
def test_it_restores_and_its_records_open(archive, transactional_db, settings, tmp_path):
    kept.restore(archive, settings, tmp_path)
    assert_whole(archive)


@pytest.fixture(params=["restored", "in place"])
def release(request, transactional_db, settings, tmp_path):
    if request.param == "restored":
        yield kept.restore(RELEASE_ARCHIVE, settings, tmp_path)
    else:
        with kept.upgraded_in_place(settings, tmp_path):
            yield


@pytest.mark.slow
def test_the_release_opens_whole_and_its_people_and_queued_jobs_carry_on(release, settings):
    assert_whole(RELEASE_ARCHIVE)

    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    browser = Client()
    second_step = browser.post("/accounts/sign-in/", {"username": "colleague", "password": PASSWORD}).url
    assert browser.get("/buildings/").status_code == 302
    browser.post(second_step, {"code": f"{totp(b'1' * 20):06}"})
    assert browser.get("/buildings/").status_code == 200

    jobs = model_today("jobs.job").objects
    queued = set(jobs.filter(state="waiting").values_list("pk", "kind"))
    assert {kind for _, kind in queued} >= {"frame_push", "reports_zip", "import", "archive", "rescore"}
    analysed = model_today("frames.analysis").objects.exclude(result=None)
    before = analysed.count()
    while job := claim(["short", "long"], uuid4()):
        # The queued frame has a hundred analyses, which take minutes. Two show that it carries on.
        if job.kind != "frame_shake" or analysed.count() < before + 2:
            run(job)
    assert analysed.count() == before + 2
    assert set(jobs.filter(state="done").values_list("pk", "kind")) >= queued
    assert not jobs.filter(state__in=["waiting", "failed"]).exists()
    assert not jobs.filter(state="running").exclude(kind="frame_shake").exists()
    assert building("QUEUED").name == "Queued"

    imported = model_today("imports.import").objects.filter(kind="buildings", state="done").order_by("-pk")[1]
    call_command("undo_import", str(imported.uid), stdout=io.StringIO(), stderr=io.StringIO())
    assert not listed("buildings.building").filter(reference="TO-UNDO").exists()


def test_the_release_gets_todays_verdicts_and_keeps_its_old_results(release):
    token = json.loads((RELEASE / "public.json").read_text())["token"]
    program = Client(headers={"authorization": f"Bearer {token}"})
    buildings = {each["reference"]: each for each in program.get("/api/v1/buildings/").json()["results"]}
    assert {reference: buildings[reference]["risk"]["level"] for reference in LEVELS} == LEVELS

    results = program.get("/api/v1/results/", {"building": buildings["COLLAPSED"]["uid"]}).json()["results"]
    assert [result["risk"]["level"] for result in results] == ["medium", "high"]

    page = opened(signed_in(user("admin")), f"/buildings/{building('CHAIN-Z').uid}/")
    assert squeezed("ตัวอย่าง chain_step") in text_of(page)


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_lost_row_or_a_changed_value_is_noticed(transactional_db, settings, tmp_path):
    kept.restore(ARCHIVES[0], settings, tmp_path)
    model_today("maps.outline").objects.all().delete()
    model_today("accounts.organisation").objects.update(name="Renamed")
    assert kept.losses(ARCHIVES[0]) == [
        "accounts.organisation: name of row 1 was 'ตัวอย่าง organisation', is 'Renamed'",
        "maps.outline: row 1 has gone",
    ]


def assert_whole(archive):
    executor = MigrationExecutor(connection)
    assert not executor.migration_plan(executor.loader.graph.leaf_nodes())
    assert kept.losses(archive) == []
    for name, content in kept.saved_files(archive).items():
        with default_storage.open(name) as file:
            assert file.read() == content, name

    client = signed_in(user("admin"))
    has_response = "buildings.response" in kept.saved_tables(archive)
    for label, path, field in PAGES + RESPONSE_PAGES * has_response:
        text = "".join(text_of(opened(client, path.format(row))) for row in listed(label))
        assert (squeezed(f"ตัวอย่าง {field}") if field else "high") in text, path
    for label, path in PHOTOS.items():
        pictures = [Image.open(io.BytesIO(opened(client, path.format(row)).data)) for row in listed(label)]
        assert {picture.size for picture in pictures} == {(40, 30)}


def user(name):
    return model_today("accounts.user").objects.get(username=name)


def building(reference):
    return listed("buildings.building").get(reference=reference)


def listed(label):
    rows = model_today(label).objects.all()
    if label == "buildings.building":
        return rows.filter(deleted_at=None, merged_into=None)
    if label == "surveys.result":
        return rows.filter(revision__survey__building__in=listed("buildings.building"))
    return rows


def opened(client, path):
    reply = client.get(path)
    assert reply.status_code == 200, path
    reply.data = reply.getvalue()
    return reply
