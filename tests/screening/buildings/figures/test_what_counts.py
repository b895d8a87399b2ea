"""List, map, dashboard, area report and export count the same buildings."""

import csv
import io
import zipfile
from collections import Counter

import pytest
from django.core.management import call_command
from django.urls import reverse

from screening.buildings.curation.overruling import overrule
from screening.buildings.models import Source
from screening.buildings.surveys.review import approve
from screening.exchange.exports.jobs import list_filter
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import
from screening.portfolio.reports.area.report import area_context
from tests.cast import make_building
from tests.rows import add_rows

POINTS = "/map/points/?zoom=18&bbox=99,19,101,21"


def exported(client, query=""):
    text = client.post(reverse("exports:list", args=["csv"]), {"query": query}).getvalue()
    return list(csv.DictReader(io.StringIO(text.decode("utf-8-sig"))))


def agreed_totals(client, user, query=""):
    totals = client.get(f"/buildings/?{query}").context["totals"]
    for page in ("/map/", "/dashboard/", "/dashboard/ranking/"):
        assert client.get(f"{page}?{query}").context["totals"] == totals
    assert area_context(list_filter(query, user), "en")["totals"] == totals
    levels = Counter(row["result_risk"] for row in exported(client, query) if row["result_counted"] == "yes")
    assert levels == Counter(high=totals.high, medium=totals.medium, low=totals.low, unknown=totals.unknown)
    points = client.get(f"{POINTS}&{query}").json()["features"]
    assert sum(each["properties"]["count"] for each in points) == totals.buildings - totals.no_position
    return totals


def ranked(client):
    return [row.building.name for row in client.get("/dashboard/ranking/").context["rows"]]


def test_one_approval_hides_no_other_record(organisation, surveyor, officer, engineer, client_of, tmp_path):
    client = client_of(officer)
    for _ in range(3):
        make_building(organisation, source=Source.DESK, name="School")
    house = make_building(organisation, surveyor=surveyor, name="House")
    approve(house.survey, officer)
    house.refresh_from_db()
    overrule(house, engineer, "low", "Retrofitted in 2024")
    (path := tmp_path / "list.csv").write_text("reference,name,province\nA,Shed,57\nB,Barn,57\n")
    run_import(Import.objects.create(organisation=organisation, name=path.name), path)

    totals = agreed_totals(client, officer)
    assert (totals.high, totals.low, totals.unknown, totals.unreviewed) == (3, 1, 2, 5)
    assert "Not yet reviewed: 5 of 6." in client.get("/buildings/").text
    assert ranked(client) == ["School", "School", "School", "House"]
    assert agreed_totals(client, officer, "status=approved").buildings == 1
    assert agreed_totals(client, officer, "count=all") == totals
    assert len(client.get("/api/v1/buildings/?count=all").json()["results"]) == 6


@pytest.mark.parametrize(
    ("reason", "mark"), [("demolished", "Demolished"), ("campus", "Counted with its campus")]
)
def test_a_building_that_is_left_out_is_in_no_figure_but_is_found(
    organisation, officer, client_of, reason, mark
):
    client = client_of(officer)
    make_building(organisation, source=Source.DESK, name="Hall", occupants=10)
    add_rows(organisation, name="Old hall", occupants=280, left_out=reason, deaths_50y=99)
    for query in ("", "q=hall", "province=57"):
        totals = agreed_totals(client, officer, query)
        assert (totals.buildings, totals.people_at_high_risk) == (1, 10)
    assert ranked(client) == ["Hall"]
    page = client.get("/buildings/").text
    assert "Old hall" not in page
    assert '?left_out=any">Left out of the totals: 1<' in page
    for query in ("q=old", f"left_out={reason}", "left_out=any"):
        rows = client.get(f"/buildings/?{query}").text.partition("<tbody>")[2]
        assert "Old hall" in rows
        assert mark in rows
        assert "High risk" not in rows
        assert [(row["result_counted"], row["result_left_out"]) for row in exported(client, query)] == [
            ("no", reason)
        ]


def test_the_full_archive_holds_what_is_left_out(organisation, tmp_path):
    add_rows(organisation, name="Old hall", left_out="demolished")
    call_command("export_inventory", tmp_path / "all.zip")
    assert "Old hall" in zipfile.ZipFile(tmp_path / "all.zip").read("buildings.csv").decode()


def test_observed_damage_leads(organisation, surveyor, officer, client_of):
    client = client_of(officer)
    make_building(organisation, surveyor=surveyor, name="Crowded", occupants=900)
    make_building(organisation, surveyor=surveyor, name="Fallen", occupants=1, damage_state="collapsed")
    assert ranked(client) == ["Fallen", "Crowded"]
    for page in ("/buildings/", "/dashboard/", "/dashboard/ranking/"):
        text = client.get(page).text
        assert text.count("Observed damage") == 1
        assert text.index("Observed damage") < text.index("Fallen") < text.index("Crowded")
    [point] = client.get(f"{POINTS}&q=fallen").json()["features"]
    assert "ollapsed" in point["properties"]["damage"]
    assert [row["result_damage"] for row in exported(client)] == ["collapsed", ""]


def test_a_far_off_position_is_counted_but_not_drawn(organisation, officer, client_of):
    make_building(organisation, name="In the Gulf", latitude=8.758, longitude=101.0)
    make_building(organisation, name="Placed by its position", province=None, district=None)
    client = client_of(officer)
    totals = agreed_totals(client, officer, "province=57")
    assert (totals.buildings, totals.no_position) == (2, 1)
    [point] = client.get("/map/points/?zoom=6&bbox=97,5,106,21").json()["features"]
    assert point["properties"]["name"] == "Placed by its position"
