"""What is exported reads back as it was stored."""

import io
import random
from xml.etree import ElementTree

import pytest
from django.core.management import call_command

from codes.facts import read_facts
from codes.thailand.places import DISTRICTS
from codes.wording import LANGUAGES
from screening.accounts.models import Organisation
from screening.buildings.models import Building, Revision, Source, State, Survey
from screening.exchange.exports.columns import cells_of
from screening.exchange.exports.selection import Entry
from screening.files.reading import open_inventory
from screening.files.spreadsheets import write_rows
from tests.cast import add_revision, make_building, make_campus_record
from tests.codes.generated import generated_facts

READABLE = ("csv", "xlsx", "geojson")
HOSTILE = [
    *("=2+3", "+66 53", "-0.4", "@SUM(A1)", "'=1", "''+", "'", '"', ",", ";", "\t", "\n", "\r\n", "\r"),
    *("\x0b", "\x1f", "\x7f", "\x85", "\u2028", "\ufeff", "\uffff", "_x000B_", "_x005F_", "<r>", "</r>"),
    *("&amp;", "]]>", "<b>", "{=1}", "#N/A", "NaN", "TRUE", "0071", "1,234", "1e5", "๒๕๔๐", "29/02/2567"),
    *("-", "รวม", "ไม่ทราบ", "RC ชั้นที่ ๒ น้ำ", "🏫", "  ", "\\", "sep=;", "https://example.org"),
]
TEXT_FACTS = ("name", "campus", "agency", "address", "subdistrict", "notes")
EXTRA_HEADERS = ("สังกัดเดิม", "=cost", 'a, "b"', "lat", "จำนวนนักเรียนชาย", "submitted_at", "ชื่อโรงเรียน")
KML = {"": "http://www.opengis.net/kml/2.2"}


def store(organisation, facts, extra, whole_campus=False):
    building = Building.objects.create(organisation=organisation, reference=facts["reference"])
    survey = Survey.objects.create(
        organisation=organisation, building=building, source=Source.DESK, state=State.RECORDED
    )
    reading = read_facts(facts)
    add_revision(survey, reading, extra_columns=extra, whole_campus=whole_campus)
    return reading.facts, extra, whole_campus


def hostile_inventory(organisation, seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices(HOSTILE, k=rng.choice([1, 2, 5])))

    stored = {}
    for number, facts in enumerate(generated_facts(seed, len(HOSTILE))):
        facts |= {key: text() for key in TEXT_FACTS if rng.random() < 0.6}
        facts["name"] = HOSTILE[number]
        facts["reference"] = rng.choice([f"{number:04}", f"{text()}.{number}".strip()])
        if rng.random() < 0.6:
            facts |= {"latitude": rng.uniform(13, 19), "longitude": rng.uniform(99, 102)}
        extra = {header: cell for header in rng.sample(EXTRA_HEADERS, 2) if (cell := text()).strip()}
        whole_campus = bool(facts.get("campus", "").strip()) and rng.random() < 0.2
        stored[facts["reference"]] = store(organisation, facts, extra, whole_campus)
    return stored


def read_back(path):
    with open_inventory(path) as inventory:
        rows = list(inventory.rows())
    assert [(row.number, str(row.refusal)) for row in rows if row.refusal] == []
    return {row.reference: (row.reading.facts, row.extra_columns, row.whole_campus) for row in rows}


@pytest.mark.parametrize(("seed", "language"), [(1, "th"), (2, "en")])
def test_generated_inventories_survive_every_writer_and_reader(organisation, export, seed, language):
    stored = hostile_inventory(organisation, seed)
    for ending in READABLE:
        found = read_back(export(f"out.{ending}", "--language", language))
        assert found.keys() == stored.keys(), ending
        for reference, row in stored.items():
            assert found[reference] == row, ending
    placemarks = ElementTree.parse(export("out.kml")).findall(".//Placemark", KML)
    points = {mark.findtext("Point/coordinates", None, KML) for mark in placemarks} - {None}
    assert len(placemarks) == len(stored)
    assert points == {f"{f['longitude']},{f['latitude']}" for f, _, _ in stored.values() if "latitude" in f}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_district_is_found_again_by_its_exported_name(tmp_path, language):
    places = {code: read_facts({"reference": code, "district": code}).facts for code in DISTRICTS}
    headers = ("reference", "province", "district")
    cells = [
        cells_of(Entry("", facts, {}, False, *[""] * 5, None, None), language) for facts in places.values()
    ]
    with (tmp_path / "places.csv").open("wb") as file:
        write_rows(file, headers, ([each[header] for header in headers] for each in cells))
    assert {code: row[0] for code, row in read_back(tmp_path / "places.csv").items()} == places


def test_text_that_looks_like_a_workbooks_own_markup_stays_text(organisation, export):
    texts = ["<r><t>a</t></r>", "<r>&</r>", "_x0041_x0042_", "_x0041\x0b.", "_x005F_x0041_"]
    stored = {str(n): store(organisation, {"reference": str(n), "name": t}, {}) for n, t in enumerate(texts)}
    assert read_back(export("out.xlsx")) == stored


def test_an_extra_column_named_like_a_fact_stays_extra(organisation, export):
    facts, _, _ = store(organisation, {"reference": "1", "name": "ก"}, {"name": "ข", "จำนวนชั้น": "12"})
    for ending in READABLE:
        extra = {"extra: name": "ข", "extra: จำนวนชั้น": "12"}
        assert read_back(export(f"out.{ending}")) == {"1": (facts, extra, False)}


@pytest.mark.parametrize("ending", READABLE)
def test_importing_an_export_changes_nothing_here_and_gives_the_same_risk_elsewhere(
    organisation, export, ending
):
    make_building(organisation, source=Source.DESK, reference="0071")
    make_building(organisation, source=Source.DESK, name="No reference of its own")
    make_campus_record(organisation, "โรงเรียนพานพิทยาคม")
    field = make_building(organisation, name="Surveyed", soft_storey=True)
    path, revisions = export(f"out.{ending}"), Revision.objects.count()
    other = Organisation.objects.create(name="Other")
    for each in (organisation, other):
        call_command("import_inventory", path, organisation=each.name, stdout=io.StringIO())
    compared = ("reference", "name", "district", "latitude", "risk_level", "whole_campus")
    assert set(other.buildings.values_list(*compared)) == set(organisation.buildings.values_list(*compared))
    assert Building.objects.get(pk=field.pk).survey == field.survey
    unsurveyed = Revision.objects.filter(survey__organisation=organisation).exclude(survey__building=field)
    assert unsurveyed.count() == revisions - 1
