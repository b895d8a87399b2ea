"""Open what earlier releases stored, and compare it with today's tables."""

import io
import json
import lzma
import subprocess
import tarfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import zstandard
from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection
from django.db.models import JSONField

from screening.core.backups.archive import table_member
from screening.core.backups.rows import dump_rows, stored_fields
from tests.services import fresh_database

ARCHIVES = sorted((Path(__file__).parent / "archives").glob("*.tar"))
RELEASE = Path(__file__).parent / "release"
RELEASE_ARCHIVE = Path(__file__).parent / "archives" / "release-0.1.0.tar"

# A model's label in an archive, and its label today.
MOVED = {
    "api.requestcount": "core.requestcount",
    "api.token": "core.apitoken",
    "assignments.assignment": "buildings.assignment",
    "assignments.outboxupload": "fieldwork.outboxupload",
    "bridge_files.upload": "exchange.import",
    "buildings.intake": "buildings.importbatch",
    "curation.overruling": "buildings.overruling",
    "curation.removal": "buildings.removal",
    "dashboard.followup": "buildings.followup",
    "fragility.run": "analysis.fragilityrun",
    "fragility.simulation": "analysis.simulation",
    "frames.analysis": "analysis.frameanalysis",
    "frames.run": "analysis.framerun",
    "frames.version": "analysis.frameversion",
    "hazards.feature": "hazards.hazardfeature",
    "hazards.layer": "hazards.hazardlayer",
    "imports.change": "exchange.importchange",
    "imports.import": "exchange.import",
    "imports.savedmapping": "exchange.savedmapping",
    "imports.turn": "exchange.importlock",
    "jobs.job": "core.job",
    "jobs.worker": "core.worker",
    "maps.outline": "buildings.outline",
    "motions.motion": "analysis.groundmotion",
    "motions.suite": "analysis.motionsuite",
    "reports.issuedreport": "buildings.issuedreport",
    "review.change": "buildings.auditentry",
    "surveys.conflictingversion": "buildings.conflictingversion",
    "surveys.photo": "buildings.photo",
    "surveys.result": "buildings.result",
    "surveys.review": "buildings.review",
    "surveys.revision": "buildings.revision",
    "surveys.survey": "buildings.survey",
    "tables.changedverdict": "buildings.changedverdict",
    "tables.switch": "buildings.tableswitch",
    "tables.upload": "buildings.tableupload",
    "tools.savedcheck": "buildings.savedcheck",
    "validation.comparison": "analysis.damagecomparison",
}
RENAMED_COLUMNS = {"intake_id": "import_batch_id"}
# Tables that hold nothing a person recorded. They may change or go.
DERIVED_TABLES = {"auth.permission", "buildings.stamp", "contenttypes.contenttype"}
# Columns that are worked out from other records. They may change or go.
DERIVED_COLUMNS = {"otp_totp.totpdevice": {"key"}}  # now encrypted: a test signs in with it
# The rest of a building's row is its summary.
RECORDED_OF_BUILDING = {"id", "uid", "organisation_id", "reference", "deleted_at", "merged_into_id"}


def model_today(label):
    """Raises LookupError for a model that has moved or gone, until the tables above say so."""
    return apps.get_model(MOVED.get(label, label))


def saved_tables(archive):
    """Each table's rows, by the label that it had then."""
    with tarfile.open(archive) as tar:
        tables = json.load(tar.extractfile("manifest.json"))["tables"]
        saved = {
            label: _rows(
                [RENAMED_COLUMNS.get(each, each) for each in table["columns"]],
                tar.extractfile(table_member(label)),
            )
            for label, table in tables.items()
            if table["rows"] and label not in DERIVED_TABLES
        }
    if "curation.origin" in saved:
        _follow_merges(saved)
    _follow_bridge_uploads(saved)
    return saved


def _follow_bridge_uploads(saved):
    """Since 0.1.0 each is an import. Its first refusals are read from its file of refused rows."""
    for upload in saved.get("bridge_files.upload", ()):
        summary = json.loads(upload.pop("summary"))
        upload["rejected"] = upload.pop("refused")
        upload |= {fate: summary.get(fate, 0) for fate in ("added", "updated", "unchanged", "refused")}
        del upload["id"], upload["first_refused"]
    for job in saved.get("jobs.job", ()):
        if job["kind"] == "import_bridges":
            job["params"] = json.dumps({"import": json.loads(job["params"])["upload"]})


def _follow_merges(saved):
    """Since 0.1.0, a record moves to the building that a merge kept, and `made_for` says where it began."""
    origins = {row["survey_id"]: row["building_id"] for row in saved.pop("curation.origin")}
    for survey in saved["surveys.survey"]:
        survey["made_for_id"] = origins.get(survey["id"])
    for check in saved["tools.savedcheck"]:
        if check["made_for_id"] == check["building_id"]:
            check["made_for_id"] = None
    merged_into = {row["id"]: row["merged_into_id"] for row in saved["buildings.building"]}
    has_current_step = set()
    for step in reversed(saved["dashboard.followup"]):
        step["made_for_id"] = step["building_id"] if merged_into[step["building_id"]] else None
        while merged_into[step["building_id"]]:
            step["building_id"] = merged_into[step["building_id"]]
        # The archives' rival steps are due on the same day, so the newest stays current.
        step["current"] = step["building_id"] not in has_current_step
        has_current_step.add(step["building_id"])


def saved_files(archive):
    with tarfile.open(archive) as tar:
        names = [name for name in tar.getnames() if name.startswith("files/")]
        return {name.removeprefix("files/"): tar.extractfile(name).read() for name in names}


def _rows(columns, compressed):
    lines = zstandard.ZstdDecompressor().stream_reader(compressed).read().splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


def losses(archive):
    """Every row, column and value of the archive that today's database lacks."""
    found = set()
    for label, saved in saved_tables(archive).items():
        model, dump = model_today(label), io.BytesIO()
        columns, key = dump_rows(model, dump).columns, model._meta.pk.column
        key = key if key in saved[0] else "uid"
        present = {row[key]: row for row in _rows(columns, dump.getvalue())}
        fields = stored_fields(model)
        recorded = RECORDED_OF_BUILDING if label == "buildings.building" else saved[0].keys()
        recorded = recorded - DERIVED_COLUMNS.get(label, set())
        found |= {f"{label}: column {column} has gone" for column in recorded - fields.keys()}
        for row in saved:
            if label.endswith(".changedverdict") and not row["acknowledged_at"]:
                continue  # scoring again replaces a notice that nobody has read
            if row[key] not in present:
                found.add(f"{label}: row {row[key]} has gone")
                continue
            for column in recorded & fields.keys():
                before, after = (_value(fields[column], each[column]) for each in (row, present[row[key]]))
                if before != after:
                    found.add(f"{label}: {column} of row {row[key]} was {before!r:.60}, is {after!r:.60}")
    return sorted(found)


def _value(field, stored):
    # Each database spaces and orders JSON text in its own way.
    return json.loads(stored) if isinstance(field, JSONField) and stored is not None else stored


def restore(archive, settings, folder):
    settings.DATA_DIR, settings.MEDIA_ROOT = folder, folder / "media"
    call_command("restore", archive, stdout=io.StringIO())


@contextmanager
def upgraded_in_place(settings, folder):
    """The release's own data folder and database, after `manage.py upgrade`."""
    with tarfile.open(RELEASE / "data.tar.xz") as tar:
        tar.extractall(folder)
    settings.DATA_DIR, settings.MEDIA_ROOT = folder, folder / "media"
    tests_database = connection.settings_dict["NAME"]
    with _released_database(folder) as name:
        try:
            _connect_to(name)
            call_command("upgrade", stdout=io.StringIO(), verbosity=0)
            yield
        finally:
            _connect_to(tests_database)


@contextmanager
def _released_database(folder):
    if connection.vendor == "sqlite":
        yield str(folder / "quakescreen.sqlite3")
        return
    from scripts.with_services import program  # slow to import, and most runs use SQLite

    with fresh_database() as url:
        dump = lzma.decompress((RELEASE / "postgresql.sql.xz").read_bytes())
        load = [program("psql"), "--no-psqlrc", "--set=ON_ERROR_STOP=1", url]
        subprocess.run(load, input=dump, check=True, stdout=subprocess.DEVNULL)
        yield urlsplit(url).path.strip("/")


def _connect_to(name):
    connection.close()
    connection.settings_dict["NAME"] = name
    ContentType.objects.clear_cache()
