import io
import re
from html import unescape

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from screening.accounts.models import Role
from screening.buildings.models import Building
from screening.portfolio.board import documents
from screening.portfolio.board.counting import Board
from tests.cast import make_user
from tests.inspecting import inspect, make_response, make_volunteer
from tests.screening.portfolio.board.day import CALLER, PHAN, day_ago, make_case, make_day

pytestmark = pytest.mark.both_databases
VIEW = "?bbox=99,19,101,21&zoom=9"


@pytest.fixture
def day(officer):
    return make_day(officer)


def url(name, day):
    return reverse(f"board:{name}", args=[day.response.uid])


def totals(day, user):
    return {name: figure.value for name, figure in Board(day.response, user).totals().items()}


def values(rows):
    return [(title, [each.value for each in figures]) for title, figures in rows]


def drawn(client, address):
    groups = [each["properties"] for each in client.get(address + VIEW).json()["features"]]
    return {each["title"]: each["key"] for group in groups for each in group.get("members", [group])}


def workbook(client, day, query=""):
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{url('report', day)}?format=xlsx{query}").content))
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    return {sheet.title: list(sheet.values)[1:] for sheet in book}


def test_each_building_counts_once_by_district_and_thai_day(day, officer, django_assert_num_queries):
    with django_assert_num_queries(4):
        assert totals(day, officer) == {
            **{"red": 1, "yellow": 1, "green": 1, "waiting": 3, "collapse": 1, "unassigned": 2},
            **{"disputed": 1, "due": 1, "joining": 1, "stricter": 0},
        }
    board = Board(day.response, officer)
    assert [counts for _, counts in values(board.districts())] == [
        [0, 0, 1, 2, 1],
        [1, 1, 0, 0, 0],
        [0, 0, 0, 1, 0],
    ]
    assert board.unplaced == 1
    assert values(board.days()) == [(day_ago(9), [1, 1, 0]), (day_ago(10), [0, 0, 1])]
    Building.objects.filter(pk=day.sound.pk).update(deleted_at=timezone.now())
    assert totals(day, officer)["green"] == 0


def test_each_figure_is_the_length_of_the_list_that_it_links_to(day, officer, client_of):
    client = client_of(officer)
    links = re.findall(r'id="count-(\S+)" href="(\S+)">(\d+)<', client.get(url("board", day)).text)
    assert len(links) == 18
    for name, href, count in links:
        listed = client.get(unescape(href))
        assert listed.status_code == 200, name
        if name != "joining":
            assert len(listed.context["page"]) == int(count), name


def test_a_later_response_leaves_the_counts_but_an_open_board_hides_no_red(day, officer, client_of):
    client = client_of(officer)
    inspect(officer, make_response(officer.organisation, "Aftershock"), day.sound, "red", [day.green])
    assert totals(day, officer).items() >= {"red": 1, "green": 1, "stricter": 1}.items()
    assert "stricter notice from another response" in client.get(url("figures", day)).text
    assert drawn(client, url("points", day))["Sound"] == "red"
    day.response.closed_at = timezone.now()
    day.response.save()
    assert drawn(client, url("points", day))["Sound"] == "green"
    assert workbook(client, day)["By district"][-1][4:7] == (1, 1, 1)


def test_the_maps_never_draw_a_waiting_building_as_green(day, officer, client_of):
    client = client_of(officer)
    make_case(
        day.response, "Sound", building=day.sound, latitude=PHAN["latitude"], longitude=PHAN["longitude"]
    )
    notices = {"Eased": "yellow", "=Argued": "red", "Sound": "green"}
    waiting = {"Sound": "waiting", "Fallen": "collapse", "Cracked": "waiting"}
    assert drawn(client, url("points", day)) == notices | waiting
    assert drawn(client, "/map/layers/notices/") == notices
    assert "Red: do not use" in client.get("/map/?layer_notices=on").text
    make_case(day.response, "Sixth")
    (group,) = client.get(url("points", day) + "?bbox=90,10,110,30&zoom=3").json()["features"]
    named = [each["title"] for each in group["properties"]["members"]]
    assert (named, group["properties"]["unlisted"]) == (["Fallen", "=Argued"], 4)
    assert client.get(url("points", day) + "?bbox=1&zoom=9").json()["errors"].keys() == {"bbox"}


def test_only_the_office_reads_it_and_never_a_callers_details(day, manager, surveyor, outsider, client_of):
    addresses = [url("board", day), url("figures", day), url("points", day) + VIEW]
    national = make_user(outsider.organisation, Role.NATIONAL)
    refused = {surveyor: 403, make_volunteer(day.response, "Volunteer 2"): 403, outsider: 404, national: 404}
    for user, status in refused.items():
        client = client_of(user)
        others = (url("report", day), reverse("validation:response", args=[day.response.uid]))
        assert {client.get(each).status_code for each in (*addresses, *others)} == {status}
    client = client_of(manager)
    said = "".join(client.get(each).text for each in addresses) + str(workbook(client, day))
    assert "Fallen" in said
    assert not [each for each in (*CALLER.values(), "/queue/", "/cases/") if each in said]


def test_the_workbook_gives_any_day_as_it_ended(day, officer, client_of):
    client = client_of(officer)
    first, second = (workbook(client, day, f"&day={day_ago(days)}") for days in (10, 9))
    assert first["By district"][-1] == ("All", 1, 0, 1, 1, 0, 1, 3, 1)
    assert second["By district"][-1] == ("All", 1, 1, 0, 1, 1, 1, 3, 1)
    assert [(row[1], row[3]) for row in first["Buildings"]] == [("Eased", "Red"), ("Sound", "Green")]
    assert first["Changes of notice"] == second["Reinspections due"] == []
    assert first["Evening report"][0][:3] == ("Test earthquake", "Test authority", str(day_ago(10)))
    today = workbook(client, day)
    assert today["By district"][-1] == ("All", 0, 0, 0, 1, 1, 1, 3, 1)
    assert [row[1] for row in today["Buildings"]] == ["=Argued", "Eased", "Sound"]
    assert [row[3:] for row in today["Changes of notice"]] == [(f"{day_ago(9)} 00:30", "Red", "Yellow")]
    assert [row[0] for row in today["Waiting for inspection"]] == ["Fallen", "Cracked", "Somewhere"]
    assert [row[4] for row in today["Reinspections due"]] == ["Keep off the stairs"]
    assert "รายอำเภอ" in workbook(client_of(officer, "th"), day)
    for query, error in (("day=2001-01-01", "Day: Choose a day from"), ("format=doc", "Format: ")):
        assert error in client.get(f"{url('report', day)}?{query}", follow=True).text


def test_the_pdf_lists_the_worst_and_says_what_it_leaves_out(day, officer, client_of, monkeypatch):
    monkeypatch.setattr(documents, "MOST_ROWS", 2)
    pdf = client_of(officer).get(f"{url('report', day)}?day={day_ago(9)}")
    text = " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf.content)).pages).split()
    )
    for said in (
        "So far 1 1 1",
        "=Argued (Disputed)",
        "Keep off the stairs",
        "Changes of notice this day (1)",
        "Collapse reported: Fallen",
        "The XLSX lists 1 more.",
        "With no position: 1.",
    ):
        assert said in text
    assert not [each for each in (*CALLER.values(), "Somewhere") if each in text]


def test_a_response_with_nothing_yet_has_a_board_and_a_report(officer, client_of, monkeypatch):
    monkeypatch.setattr(documents, "print_pdf", lambda html, images: html.encode())
    client, uid = client_of(officer), make_response(officer.organisation).uid
    assert "No calls or inspections yet" in client.get(f"/responses/{uid}/").text
    assert "Red: do not use (0)" in client.get(f"/responses/{uid}/report/").text
    assert "Buildings inspected" in client.get(f"/validation/responses/{uid}/").text
