"""Who reads what of a notice: the building's page and report, the list, the exports, the API, the public."""

import csv
import io
import json
import uuid
from datetime import timedelta
from zipfile import ZipFile

import openpyxl
import pytest
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.curation.removals import delete
from screening.buildings.listing import ListFilter
from screening.buildings.record import find_record
from screening.exchange.exports.archive import write_archive
from screening.exchange.exports.selection import Selection
from screening.fieldwork.inspections import public, views
from screening.fieldwork.inspections.receiving import receive_photo
from screening.portfolio.reports.building_report import report_html
from tests.cast import jpeg, make_building, make_user
from tests.inspecting import inspect, make_response

FORMULA = '=1+1 <b>"x"</b>'
NOTE = "Crack by the safe"


@pytest.fixture
def national(outsider):
    return make_user(outsider.organisation, Role.NATIONAL)


@pytest.fixture
def yellow(surveyor, response, building):
    red = inspect(surveyor, response, building, "red", days_ago=10)
    said = {"restrictions": FORMULA, "note": NOTE, "licence": "LIC 77"}
    inspection = inspect(surveyor, response, building, "yellow", seen=[red], days_ago=8, **said)
    receive_photo(surveyor, inspection.uid, uuid.uuid4(), io.BytesIO(jpeg()))
    return inspection


def scan(client, inspection):
    return client.get(f"/n/{getattr(inspection, 'code', inspection)}/")


def test_the_notice_leads_the_page_and_the_report_and_only_the_owner_reads_the_inspections(
    client_of, manager, national, building, yellow
):
    own, outside = (client_of(user).get(building.get_absolute_url()).text for user in (manager, national))
    for page in (own, outside, report_html(find_record(building), [], "en", reader=national)):
        assert page.index("Yellow notice") < page.index("=1+1 &lt;b&gt;") < page.index("verdict-sentence")
        assert (NOTE in page, "LIC 77" in page, "Red: do not use" in page) == (page is own,) * 3


def test_photos_and_inspections_stay_in_the_organisation(
    client, client_of, program_of, manager, national, outsider, volunteer, yellow
):
    one = program_of(manager).get(f"/api/v1/inspections/{yellow.uid}/").json()
    assert (one["restrictions"], one["stands"], one["building"]["notice"]) == (FORMULA, True, "yellow")
    photo = one["photos"][0]
    assert program_of(manager).get(photo["image_url"], headers={"accept": "image/jpeg"}).status_code == 200
    pages = [reverse(f"notices:{name}", args=[photo["uid"]]) for name in ("photo", "thumbnail")]
    readers = [client_of(user) for user in (manager, national, outsider, volunteer)]
    for address in (*pages, photo["image_url"], f"/api/v1/inspections/{yellow.uid}/"):
        assert [reader.get(address).status_code for reader in readers][:3] == [200, 404, 404]
        assert readers[3].get(address).status_code in (302, 403)
        assert client.get(address).status_code in (302, 403)
    assert client_of(national).get("/api/v1/inspections/").json()["results"] == []
    seen = client_of(national).get(f"/api/v1/buildings/{yellow.building.uid}/").json()
    assert (seen["notice"], seen["reinspect_by"]) == ("yellow", str(timezone.localdate() - timedelta(days=1)))


def test_the_list_the_api_and_the_export_filter_alike(
    client_of, manager, surveyor, response, building, yellow
):
    other, later = (
        make_building(response.organisation, {"name": "Hall"}, source="desk"),
        make_response(response.organisation),
    )
    green, red = (inspect(surveyor, later, other, notice) for notice in ("green", "red"))
    first, reader = building.inspections.get(notice="red"), client_of(manager)
    for query, expected in {
        "": [red, green, yellow, first],
        f"response={response.uid}": [yellow, first],
        "standing=1": [red, yellow],
        "standing=0&notice=red": [red, first],
        "district=5701&standing=1": [yellow],
        "district=none&q=hall": [red, green],
        f"day={timezone.localdate(first.inspected_at)}": [first],
        "disputed=1": [red],
        "due=1": [yellow],
        f"building={other.uid}": [red, green],
    }.items():
        uids = [str(each.uid) for each in expected]
        assert list(reader.get(f"/notices/?{query}").context["page"]) == expected
        assert {each["uid"] for each in reader.get(f"/api/v1/inspections/?{query}").json()["results"]} == set(
            uids
        )
        text = reader.get(f"/notices/export.csv?{query}").getvalue().decode("utf-8-sig")
        assert [row["uid"] for row in csv.DictReader(io.StringIO(text))] == uids
    for name, bad in {
        "response": uuid.uuid4(),
        "district": "99",
        "day": "2568-03-28",
        "due": "perhaps",
    }.items():
        assert reader.get(f"/notices/?{name}={bad}").status_code == 400
        assert list(reader.get(f"/api/v1/inspections/?{name}={bad}").json()["errors"]) == [name]

    inspect(surveyor, later, building, "green", seen=[yellow])
    assert list(reader.get(f"/notices/?response={response.uid}&standing=1").context["page"]) == [yellow]


def test_exported_text_stays_text(client_of, manager, yellow, monkeypatch):
    reader = client_of(manager)
    sheet = openpyxl.load_workbook(io.BytesIO(reader.get("/notices/export.xlsx").getvalue())).active
    cells = {header.value: cell for header, cell in zip(sheet[1], sheet[2], strict=True)}
    assert (cells["restrictions"].value, cells["restrictions"].data_type) == (FORMULA, "s")
    assert (cells["rating_structure"].value, cells["latitude"].value) == ("moderate", 19.912)
    assert b"'=1+1" in reader.get("/notices/export.csv").getvalue()
    monkeypatch.setattr(views, "MOST_ROWS", 1)
    assert "at most 1 inspections" in reader.get("/notices/export.csv", follow=True).text


def test_a_building_export_gives_the_notice_as_a_result_and_not_as_a_fact(manager, national, yellow):
    for reader in (manager, national):
        file = io.BytesIO()
        assert not write_archive(file, Selection(ListFilter(QueryDict(), reader), "en"))
        archive = ZipFile(file)
        [row] = csv.DictReader(io.StringIO(archive.read("buildings.csv").decode("utf-8-sig")))
        assert (row["result_notice"], row["result_damage"], row["damage_state"]) == ("yellow", "moderate", "")
        assert row["result_inspected_on"] == str(timezone.localdate(yellow.inspected_at))
        lines = [json.loads(line) for line in archive.read("inspections.jsonl").splitlines()]
        assert [line["notice"] for line in lines] == (["red", "yellow"] if reader == manager else [])
        photos = [name for name in archive.namelist() if name.endswith(".jpg")]
        assert photos == [photo["file"] for line in lines for photo in line["photos"]]


def test_only_a_notice_that_stands_is_reprinted(client_of, officer, building, yellow):
    reader = client_of(officer)
    assert yellow.code in reader.get(f"/notices/{yellow.uid}/print/").text
    replaced = building.inspections.get(notice="red")
    assert "cannot be printed" in reader.get(f"/notices/{replaced.uid}/print/", follow=True).text


def test_the_public_reads_the_name_and_the_present_notice_only(client, building, yellow):
    present, outdated = scan(client, yellow), scan(client, building.inspections.get(notice="red"))
    for page in (present, outdated):
        for words in ("อาคารเรียน 1", "used with restrictions", "อาคารใช้งานได้แบบมีเงื่อนไข", "=1+1 &lt;b&gt;"):
            assert words in page.text
        for private in (NOTE, "LIC 77", "surveyor", str(building.uid), building.reference, "Do not use"):
            assert private not in page.text
        assert ("outdated" in page.text) == (page is outdated)
        assert "no-store" in page["Cache-Control"]
        assert "noindex" in page["X-Robots-Tag"]
        assert not page.cookies


def test_the_public_page_never_reads_as_safe_without_grounds(client, surveyor, officer, response, building):
    def is_unvouched(page):
        return "does not mean that the building is safe" in page.text and "as usual" not in page.text

    for code in ("A" * 22, "a%00b"):
        assert scan(client, code).status_code == 404
        assert is_unvouched(scan(client, code))
    green = inspect(surveyor, response, building, "green", days_ago=2)
    assert "warning" not in scan(client, green).text
    make_response(response.organisation, struck_at=timezone.now() - timedelta(days=1))
    assert "another earthquake" in scan(client, green).text
    delete(building, officer, "A mistake")
    assert is_unvouched(scan(client, green))

    wrecked = make_building(response.organisation, damage_state="severe")
    assert "Worse damage" in scan(client, inspect(surveyor, response, wrecked, "green")).text
    red = inspect(surveyor, response, wrecked, "red")
    delete(wrecked, officer, "A mistake")
    assert "Do not use" in scan(client, red).text

    response.closed_at = timezone.now() - timedelta(days=1)
    response.save()
    assert is_unvouched(
        scan(client, inspect(surveyor, response, make_building(response.organisation), "green"))
    )


def test_guessing_codes_does_not_lock_out_real_sheets(client, yellow):
    statuses = [scan(client, "A" * 22).status_code for _ in range(public.UNKNOWN_PER_MINUTE + 1)]
    assert statuses[-2:] == [404, 429]
    assert scan(client, yellow).status_code == 200


def test_the_building_list_shows_and_filters_by_the_notice(client_of, manager, yellow):
    pages = [client_of(manager).get(f"/buildings/?notice={each}").text for each in ("yellow", "red", "none")]
    assert ["notice-mark notice-yellow" in page for page in pages] == [True, False, False]
    for address in ("/buildings/", "/notices/", yellow.building.get_absolute_url()):
        assert "common/notices.css" in client_of(manager).get(address).text
