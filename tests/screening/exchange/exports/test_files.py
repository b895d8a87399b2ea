"""What each kind of file holds."""

import csv
import io
import json
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from codes.facts import read_facts
from screening.buildings.models import Source, State
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.photos import add_photo
from screening.exchange.exports import taxonomy
from screening.exchange.exports.formats import FORMATS
from tests.cast import SCHOOL, add_revision, jpeg, make_building, make_campus_record
from tests.codes.generated import choices_of

KML = {"": "http://www.opengis.net/kml/2.2"}


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def sheet_row(path):
    headers, cells = openpyxl.load_workbook(path).active.iter_rows()
    return {header.value: cell for header, cell in zip(headers, cells, strict=True)}


def test_thai_is_utf8_with_a_byte_order_mark(building, export):
    data = export("out.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbfreference,")
    [row] = csv_rows(data)
    assert (row["name"], row["province"], row["short_columns"]) == ("อาคารเรียน 1", "เชียงราย", "yes")


def test_a_control_character_leaves_the_workbook_and_the_kml_readable(organisation, export):
    make_building(organisation, notes="a\x0bb")
    assert sheet_row(export("out.xlsx"))["notes"].value == "a_x000B_b"  # Excel's own escape
    notes = ElementTree.parse(export("out.kml")).findtext(".//Data[@name='notes']/value", None, KML)
    assert notes == "a\ufffdb"


def test_a_formula_stays_text_and_a_negative_score_stays_a_number(organisation, export):
    building = make_building(organisation, name="=2+3", soft_storey=True, torsion=True, soil="E", storeys=5)
    score = building.result.screened["methods"]["dpt"]["score"]
    assert score < 0
    cells = sheet_row(export("out.xlsx"))
    assert (cells["name"].data_type, cells["name"].value) == ("s", "=2+3")
    assert (cells["result_dpt"].data_type, cells["result_dpt"].value) == ("n", score)
    [row] = csv_rows(export("out.csv").read_bytes())
    assert (row["name"], row["result_dpt"]) == ("'=2+3", str(score))


def test_longitude_comes_first_and_no_position_is_no_geometry(organisation, export):
    make_building(organisation, latitude=19.91, longitude=99.83)
    make_building(organisation, latitude=None, longitude=None)
    features = json.loads(export("out.geojson").read_bytes())["features"]
    assert [each["geometry"] for each in features] == [{"type": "Point", "coordinates": [99.83, 19.91]}, None]
    marks = ElementTree.parse(export("out.kml")).findall(".//Placemark", KML)
    assert [mark.findtext("Point/coordinates", None, KML) for mark in marks] == ["99.83,19.91", None]


def test_each_row_says_where_it_came_from_and_how_far_to_trust_it(organisation, export):
    make_building(organisation, name="1")
    make_building(organisation, name="2", source=Source.DESK)
    make_campus_record(organisation, "3")
    returned = make_building(organisation, name="4")
    returned.surveys.update(state=State.RETURNED)
    refresh_building(returned)
    options = ("--filter", "sort=name", "--language", "en")
    rows = csv_rows(export("out.csv", *options).read_bytes())
    assert [(row["name"], row["record_of"], row["result_source"], row["result_state"]) for row in rows] == [
        ("1", "building", "field", "submitted"),
        ("2", "building", "desk", "recorded"),
        ("3", "campus", "desk", "recorded"),
        ("4", "building", "field", "returned"),
    ]
    assert rows[0]["result_provisional"] == "nrc;regulation_gap"
    assert "not the official one. Resting on recalled or borrowed figures: nrc" in rows[0]["result_caveat"]
    assert (rows[2]["result_fema"], rows[2]["result_fema_level"]) == ("", "incomplete")
    assert (rows[3]["result_risk"], rows[3]["result_detailed_evaluation"]) == ("unknown", "unknown")
    described = [
        each.text for each in ElementTree.parse(export("out.kml", *options)).findall(".//description", KML)
    ]
    assert "Field survey" in described[0]
    assert "recalled or borrowed" in described[0]
    assert "whole campus" in described[2]


def test_the_exposure_model_holds_placed_buildings_and_names_the_rest(organisation, export):
    make_building(organisation, reference="CR-1")
    thai = make_building(organisation, {"latitude": 19.9, "longitude": 99.8}, reference="อาคาร ๑")
    make_building(organisation, reference="nowhere", latitude=None, longitude=None)
    make_campus_record(organisation, "Campus", reference="campus", latitude=19.5, longitude=99.7)
    stderr = io.StringIO()
    archive = ZipFile(export("out.zip", "--format", "openquake", "--language", "en", stderr=stderr))
    assets = csv_rows(export("out.csv", "--format", "exposure").read_bytes())
    assert [[row[key] for key in ("id", "lon", "lat", "taxonomy", "number")] for row in assets] == [
        ["CR-1", "99.826", "19.912", "CR/LFINF/H:2/Y:1990/EDU/IRI+IRV(SHC)", "1"],
        [str(thai.uid), "99.8", "19.9", "UNK", "1"],
    ]
    assert not {"structural", "nonstructural", "contents", "night"} & assets[0].keys()
    assert "own mapping" in assets[0]["taxonomy_mapping"]
    assert {row["reference"] for row in csv_rows(archive.read("left-out.csv"))} == {"nowhere", "campus"}
    assert "Left out (no position): 1." in stderr.getvalue()
    assert ElementTree.fromstring(archive.read("exposure.xml")).findtext(".//{*}assets") == "exposure.csv"
    joined = csv_rows(archive.read("exposure.csv"))
    assert [row["gem_taxonomy"] for row in joined] == [row["taxonomy"] for row in assets]


def test_every_building_type_and_use_has_a_gem_code():
    assert list(taxonomy.STRUCTURES) == choices_of("building_type")
    assert list(taxonomy.OCCUPANCIES) == choices_of("use")
    irregular = {"non_parallel": True, "soft_storey": True, "in_plane_setback": True}
    assert taxonomy.gem_taxonomy(irregular) == "IRI+IRP(IRHO)+IRV(SOS;SET)"


def test_the_archive_holds_every_revision_and_photo_and_names_a_lost_one(building, outsider, export):
    add_revision(building.survey, read_facts(SCHOOL | {"storeys": 3}))
    kept, lost = (add_photo(building.survey, io.BytesIO(jpeg(colour))) for colour in ("red", "blue"))
    lost.image.storage.delete(lost.image.name)
    add_photo(make_building(outsider.organisation).survey, io.BytesIO(jpeg()))
    archive = ZipFile(export("out.zip", "--language", "en"))
    [survey] = map(json.loads, archive.read("surveys.jsonl").splitlines())
    assert (survey["reference"], survey["source"], survey["current"]) == (building.reference, "field", True)
    assert [revision["facts"]["storeys"] for revision in survey["revisions"]] == [2, 3]
    assert survey["revisions"][0]["results"][0]["risk"]["steps"][-1]["label"] == "Overall risk"
    assert [row["file"] for row in csv_rows(archive.read("photos.csv"))] == survey["photos"]
    with kept.image.open("rb") as image:
        assert archive.read(survey["photos"][0]) == image.read()
    assert [name for name in archive.namelist() if name.endswith(".jpg")] == survey["photos"][:1]
    assert str(lost.uid) in archive.read("MISSING.txt").decode()
    assert [row["storeys"] for row in csv_rows(archive.read("buildings.csv"))] == ["3"]


@pytest.mark.both_databases
def test_more_buildings_take_no_more_queries(organisation, building, export):
    def queries(format):
        with CaptureQueriesContext(connection) as captured:
            export("out", "--format", format)
        return len(captured)

    add_photo(building.survey, io.BytesIO(jpeg()))
    few = list(map(queries, FORMATS))
    for _ in range(4):
        add_photo(make_building(organisation, campus="Campus").survey, io.BytesIO(jpeg()))
    assert list(map(queries, FORMATS)) == few


def test_an_empty_list_gives_files_that_open(export):
    assert csv_rows(export("out.CSV").read_bytes()) == []
    assert json.loads(export("out.geojson").read_bytes())["features"] == []
    assert openpyxl.load_workbook(export("out.xlsx")).active["A1"].value == "reference"


def test_the_command_says_what_went_wrong_and_keeps_the_earlier_file(building, export, tmp_path):
    add_revision(building.survey, read_facts(SCHOOL), extra_columns={"essay": "x" * 40_000})
    (tmp_path / "out.xlsx").write_text("earlier")
    for arguments, message in [
        (["out.pdf"], ".csv, .xlsx, .geojson, .kml, .zip"),
        (["absent/out.csv"], "Cannot write"),
        (["out.csv", "--filter", "rsik=high"], "No filter is called rsik"),
        (["out.csv", "--filter", "risk=grave"], "risk: .*grave"),
        (["out.xlsx"], "“essay” is longer than the 32,767"),
    ]:
        with pytest.raises(CommandError, match=message):
            export(*arguments)
    assert (tmp_path / "out.xlsx").read_text() == "earlier"
    assert not list(tmp_path.glob(".export-*"))
