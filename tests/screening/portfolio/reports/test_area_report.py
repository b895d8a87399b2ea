import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pypdf import PdfReader

from screening.accounts.models import Role
from screening.buildings.jobs import valid_filter
from screening.buildings.models import IssuedReport, Outline
from screening.core.models import Job
from screening.portfolio.reports.area import drawing, report
from screening.portfolio.reports.area.report import area_context, area_report
from tests.cast import make_building, make_campus_record, make_user
from tests.screening.portfolio.reports.helpers import (
    approve,
    follow_up,
    overrule_as_low,
    text_of,
    unspaced,
    words,
)
from tests.workers import run_here

URL = "/reports/area/"
CHIANG_MAI = {"province": "50", "district": "5001", "latitude": 18.8, "longitude": 99.0}


@pytest.fixture
def unprinted(monkeypatch):
    """Stores the HTML in place of the PDF, since laying out is what takes the time."""
    monkeypatch.setattr(report, "print_pdf", lambda html, images: html.encode())


def said(user, query="", language="en"):
    return words(area_report(query, user, language).pdf().decode())


def has(text, *parts):
    return all(unspaced(part) in text for part in parts)


def map_of(user, query):
    return area_context(valid_filter(query, user), "en")["map"]


def test_the_command_prints_a_thai_report_in_order(organisation, outsider, tmp_path):
    make_building(organisation, name="ชั้นที่ ๒ <b>น้ำ</b>", reference="ก" * 60, campus="ฮ" * 200)
    make_building(organisation, name="Far away", **CHIANG_MAI)
    make_building(outsider.organisation, name="Theirs")
    output = tmp_path / "area.pdf"
    for name in ("Chiang Rai", "จ.เชียงราย", "57"):
        call_command("area_report", output, province=name, organisation=organisation.name)
    issued, pages = IssuedReport.objects.get(), PdfReader(output).pages
    assert output.read_bytes() == issued.pdf() and issued.issued_by is None
    assert has(text_of(pages[0]), issued.number, issued.edition, "เชียงราย", "ชั้นที่ ๒ <b>น้ำ</b>", "โอกาสพังถล่ม")
    text = text_of(*pages)
    order = [text.index(heading) for heading in ("ก่อน", "แผนที่", "ภาคผนวก", "แผนภูมิ", "ข้อจำกัด")]
    assert order == sorted(order)
    assert "Faraway" not in text and "Theirs" not in text


@pytest.mark.parametrize(
    ("province", "folder", "problem"),
    [
        ("Atlantis", "", "Atlantis"),
        (" ", "", "name or a code"),
        ("Nan", "", "No building"),
        ("57", "no", "Cannot"),
    ],
)
def test_the_command_says_why_it_cannot(building, unprinted, tmp_path, province, folder, problem):
    with pytest.raises(CommandError, match=problem):
        call_command("area_report", tmp_path / folder / "area.pdf", province=province)
    assert not (tmp_path / "area.pdf").exists()


def test_it_opens_with_the_worst_and_says_what_was_cut(organisation, manager, unprinted, monkeypatch):
    monkeypatch.setattr(report, "FIRST", 2)
    monkeypatch.setattr(report, "MOST_ROWS", 3)
    for occupants in (10, 400, 30, 200):
        make_building(organisation, name=f"Hall {occupants}.", occupants=occupants)
    opening, table = said(manager).split("Appendix")
    assert re.findall(r"Hall(\d+)", opening) == ["400", "200"]
    assert re.findall(r"Hall(\d+)", table) == ["30"]
    assert has(table, "stops at 3 of 4", "High risk among the rest: 1")


def test_records_without_facts_do_not_hide_a_known_high_risk(building, manager, unprinted, monkeypatch):
    monkeypatch.setattr(report, "FIRST", 2)
    for name in ("Phan one", "Phan two"):
        make_campus_record(building.organisation, name)
    first, rest = said(manager).split("Map", 1)
    assert has(first, building.name) and not has(first, "Phan one")
    assert has(rest, "Records of unknown risk: 2", "Phan one", "(estimate)", "no position to draw: 2 of 3")


def test_it_names_a_reviewer_only_when_all_that_it_counts_is_approved(building, officer, unprinted):
    make_building(building.organisation, name="Unchecked")
    assert area_report("", officer, "en").reviewer == ""
    approve(building, officer)
    assert area_report("status=approved", officer, "en").reviewer == "officer"
    assert area_report("", officer, "en").reviewer == ""
    assert has(said(officer), "Not yet reviewed: 1 of 2", "Approved by: officer", "Unchecked")


def test_it_is_issued_again_only_when_it_would_say_something_else(building, engineer, unprinted):
    first = area_report("province=57&use=school", engineer, "en")
    assert first.title == "Chiang Rai · Use: School"
    assert area_report("", engineer, "en") != first
    assert area_report("use=school&page=2&province=57", engineer, "en") == first
    overrule_as_low(building, engineer, "Retrofitted")
    second = area_report("province=57&use=school", engineer, "en")
    assert b"Low</span> *" in second.pdf() and b"Low</span> *" not in first.pdf()


def test_each_reader_gets_only_what_they_may_read(building, manager, outsider, client_of, unprinted):
    follow_up(building)
    make_building(outsider.organisation, name="Theirs")
    national = make_user(outsider.organisation, Role.NATIONAL)
    ours, theirs, everyone = (words(client_of(user).post(URL).text) for user in (manager, outsider, national))
    assert has(ours, building.name, "Seeking a budget") and "Theirs" not in ours
    assert "Theirs" in theirs and not has(theirs, building.name)
    assert has(everyone, building.name, "Theirs") and not has(everyone, "Seeking a budget")
    assert client_of(outsider).get(IssuedReport.objects.last().get_absolute_url()).status_code == 404
    assert Client().post(URL).status_code == 302


def test_a_look_or_a_bad_request_issues_nothing(organisation, manager, outsider, client_of):
    campus, client = make_building(organisation, campus="Ban Du").campus, client_of(manager)
    for page in ("buildings:list", "maps:map", "dashboard:overview"):
        assert f"{URL}?campus={campus.uid}" in client.get(reverse(page), {"campus": campus.uid}).text
    assert "Issue the report" in client.get(URL, {"campus": campus.uid}).text
    assert "no such campus" in client_of(outsider).post(f"{URL}?campus={campus.uid}").text
    for query, form, problem in [
        ("province=99", {}, "not one of the choices"),
        ("province=50", {}, "nothing to report"),
        ("", {"language": "fr"}, "valid choice"),
    ]:
        response = client.post(f"{URL}?{query}", form)
        assert response.status_code == 400 and problem in response.text
    assert not IssuedReport.objects.exists()


def test_a_long_one_is_a_job(building, manager, client_of, unprinted, monkeypatch):
    monkeypatch.setattr(report, "ROWS_AT_ONCE", 0)
    client = client_of(manager)
    response = client.post(f"{URL}?province=57", {"language": "th"})
    job = Job.objects.get()
    assert response.url == job.get_absolute_url() and not IssuedReport.objects.exists()
    run_here(job)
    job.refresh_from_db()
    assert "<h1>เชียงราย</h1>" in client.get(job.link).text


def test_the_map_holds_every_building_at_each_scale(organisation, manager):
    campus = make_building(organisation, campus="Ban Du").campus
    make_building(organisation, campus="Ban Du", latitude=19.9125)
    make_building(organisation, district="พาน", latitude=19.55, longitude=99.74)
    make_building(organisation, **CHIANG_MAI)
    scales = []
    for query, count in [(f"campus={campus.uid}", 2), ("province=50", 1), ("province=57", 3), ("", 4)]:
        drawn = map_of(manager, query)
        assert sorted(place for tag in drawn["tags"] for place in tag.places) == list(range(1, count + 1))
        assert all(0 < tag.x < drawing.WIDTH and 0 < tag.y < drawing.HEIGHT for tag in drawn["tags"])
        assert sum(marker["count"] for marker in drawn["markers"]) == (count if query else 0)
        scales.append(float(drawn["bar_km"]))
    assert scales[0] < 1 < scales[1] < scales[-1]
    assert len(drawn["shapes"]) == 77 and [each.code for each in drawn["places"]] == ["57", "50"]


def test_loaded_districts_are_shaded_and_credited(building, manager):
    built_in = map_of(manager, "")["credits"]
    assert built_in == ["Natural Earth", "Royal Thai Survey Department, OCHA (CC BY 3.0 IGO)"]
    ring = [[99.7, 19.8], [100.0, 19.8], [100.0, 20.0], [99.7, 19.8]]
    Outline.objects.create(
        organisation=building.organisation,
        level="district",
        code="5701",
        polygons=[[ring]],
        credit="Survey office",
    )
    drawn = map_of(manager, "")
    assert drawn["credits"] == [*built_in, "Survey office"]
    assert [path.count("L") for band, path in drawn["shapes"] if band.shade == "few"] == [3]


def test_queries_do_not_grow_with_rows(organisation, manager, unprinted):
    def queries(more):
        for number in range(more):
            follow_up(make_building(organisation, campus=f"Campus {more} {number}"))
        valid_filter("", manager).figures()
        with CaptureQueriesContext(connection) as made:
            area_report("", manager, "en")
        return len(made)

    assert queries(1) >= queries(4)


def test_the_brief_takes_two_pages(organisation, manager):
    for number in range(12):
        make_building(
            organisation, name=f"Classroom block {number}", campus="Ban Tua Yang School", occupants=None
        )
        make_campus_record(organisation, f"Sommut Witthaya School {number}")
    pages = PdfReader(io.BytesIO(area_report("", manager, "en").pdf())).pages
    assert ["Appendix" in page.extract_text() for page in pages[:3]] == [False, False, True]
