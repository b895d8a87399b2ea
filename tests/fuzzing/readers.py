"""Each of our own readers, called as its page calls it, with the valid files that it starts from."""

import io
import json
import tarfile
import tempfile
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from codes.editions import BUILT_IN
from codes.errors import Refused
from codes.fragility.fit import fragility_fit
from codes.ground.geometry.attributes import read_figures, suggest_columns
from codes.ground.geometry.files import read_layer
from codes.screen import screen
from codes.text import decoded
from codes.wording import localise
from screening.accounts.models import Organisation, Role, User
from screening.analysis.motions.pasting import read_counts
from screening.analysis.motions.uploads import read_uploads
from screening.buildings.tables.files import read_table
from screening.core.backups import archive
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import
from screening.fieldwork.assignments.outbox_upload import take_outbox
from screening.fieldwork.calls.cases import cards
from screening.files.reading import open_inventory
from screening.portfolio.maps.outline_file import read_borders
from tests.fuzzing import samples
from tests.fuzzing.campaign import Target, check_reasons
from tests.fuzzing.mutation import mutated, zipped
from tests.inspecting import make_response
from tests.screening.exchange.bridge_files import lists


def assert_storable(value):
    """JSON with no NaN and no half of a surrogate pair."""
    json.dumps(localise(value, "th"), allow_nan=False, ensure_ascii=False).encode()


@contextmanager
def on_disk(content):
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        yield Path(file.name)


@contextmanager
def passing_organisation():
    with transaction.atomic():
        yield Organisation.objects.create(name="Fuzz")
        transaction.set_rollback(True)


def inventory(name, content):
    with on_disk(content) as path, open_inventory(path, name=name) as file:
        for row in file.rows():
            if row.refusal:
                check_reasons(row.refusal)
            else:
                assert_storable(
                    [row.reading.facts, screen(row.reading.facts, BUILT_IN, row.reading.warnings)]
                )
        assert_storable(file.notes)


def bridges(name, content):
    with tempfile.TemporaryDirectory() as folder, passing_organisation() as organisation:
        report = lists.import_bytes(Path(folder), organisation, content)
    for _, refusal in report.refused:
        check_reasons(refusal)


def calls(name, content):
    def review(plan):
        for line in plan.lines("refused"):
            check_reasons(Refused(line.detail))
        assert_storable(plan.notes())

    with on_disk(content) as path, passing_organisation() as organisation:
        response = make_response(organisation, struck_at=samples.STRUCK_AT)
        import_ = Import.objects.create(organisation=organisation, kind="calls", name=name, response=response)
        run_import(import_, path, review=review)
        assert_storable(cards(response.cases.all()))


def records(name, content):
    reading = read_uploads([SimpleUploadedFile(name, content)], "g")
    assert all(0 < record.pga_g <= 10 for record in reading.records)
    if not reading.records:
        raise ValidationError([why for _, why in reading.problems])


def counts(content):
    pasted = read_counts(decoded(content) or "")
    if pasted.problems:
        raise ValidationError([why for _, why in pasted.problems])
    try:
        assert_storable(fragility_fit({"stripes": pasted.stripes}))
    except Refused as refusal:
        raise ValidationError(refusal.summary()) from refusal


def outlines(content):
    with on_disk(content) as path:
        borders = read_borders(path, "district")
    assert_storable([borders.polygons, borders.problems])
    if not borders.polygons:
        raise ValidationError([why for _, why in borders.problems])


def layer(kind, content):
    reading = read_layer(content, kind)
    for shape in reading.shapes:
        figures = read_figures(shape.attributes, suggest_columns(kind, reading.attributes))
        assert_storable([shape.attributes, shape.geometry.bounds, figures])


def outbox(content):
    with passing_organisation() as organisation:
        user = User.objects.create(organisation=organisation, role=Role.SURVEYOR, uid=samples.OWNER)
        make_response(organisation, uid=samples.RESPONSE, struck_at=samples.STRUCK_AT)
        upload = take_outbox(user, SimpleUploadedFile("outbox.json", content))
        assert_storable(upload.report)


def sealed(manifest):
    """A backup whose checksums are right, whatever its manifest says."""
    out, checksums = io.BytesIO(), io.BytesIO()
    members = {archive.FORMAT: b"quakescreen backup 1\n", archive.table_member("app.model"): b"rows"}
    with tarfile.open(fileobj=out, mode="w") as tar:
        writer = archive.Writer(tar, checksums)
        for name, content in (members | {archive.MANIFEST: manifest}).items():
            writer.add(name, io.BytesIO(content))
        writer.append(archive.CHECKSUMS, checksums)
    return out.getvalue()


def backup(content):
    archive.Reader(io.BytesIO(content))


def table(which, name, content):
    with on_disk(content) as path:
        supplied = read_table(path, name, BUILT_IN, which, official=True)
    assert_storable([supplied.notes, [cell.value for cell in supplied.cells.values()]])


@cache
def valid_files():
    """By reader: its function, its kind of refusal, and files that it accepts."""
    found = {}
    for label, read, rows in [
        ("buildings", inventory, samples.BUILDINGS),
        ("bridges", bridges, samples.PIERS),
        ("calls", calls, samples.CALLS),
        ("FEMA table", partial(table, "fema_level1"), samples.table_rows("fema_level1")),
        ("NRC table", partial(table, "nrc"), samples.table_rows("nrc")),
    ]:
        found[f"{label}, CSV"] = partial(read, "a.csv"), Refused, samples.texts(rows)
        if "table" not in label:
            found[f"{label}, GeoJSON"] = partial(read, "a.geojson"), Refused, [samples.features(rows)]
        if "NRC" not in label:
            found[f"{label}, XLSX"] = partial(read, "a.xlsx"), Refused, [samples.workbook(rows)]
    for kind in ("faults", "zones"):
        read, kml = partial(layer, kind), samples.layer_kml(kind)
        found[f"{kind}, GeoJSON"] = read, Refused, [samples.layer_geojson(kind)]
        found[f"{kind}, KML"] = read, Refused, [kml, zipped({"doc.kml": kml})]
        found[f"{kind}, shapefile"] = read, Refused, [samples.layer_shapefile(kind)]
    columns = [samples.two_columns(separator) for separator in ",; "]
    return found | {
        "record, AT2": (partial(records, "a.AT2"), ValidationError, [samples.at2()]),
        "record, two columns": (partial(records, "a.txt"), ValidationError, columns),
        "record, zip": (partial(records, "a.zip"), ValidationError, [zipped({"คลื่น.AT2": samples.at2()})]),
        "pasted counts": (counts, ValidationError, samples.counts()),
        "outlines": (outlines, ValidationError, [samples.outlines()]),
        "outbox": (outbox, Refused, [samples.outbox()]),
        "backup": (backup, archive.BackupError, [sealed(samples.manifest())]),
        "backup manifest": (lambda text: backup(sealed(text)), archive.BackupError, [samples.manifest()]),
    }


def reader_target(name):
    read, refusal, files = valid_files()[name]
    return Target(lambda dice: mutated(dice.choice(files), dice), read, refusal)
