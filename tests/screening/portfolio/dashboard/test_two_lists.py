"""“Strengthen first” and “Survey next”, and the deaths and loss that go with them."""

import csv
import io

import pytest
from django.urls import reverse

from screening.buildings.curation.overruling import overrule
from screening.buildings.models import Building, Source
from screening.buildings.summary import CURVE_COLUMNS
from screening.core.templatetags.components import rough
from tests.cast import make_building, make_campus_record
from tests.rows import add_rows

KHON_KAEN = {"province": "40", "district": "4001", "latitude": 16.43, "longitude": 102.83}


def names(client, page="ranking/"):
    return [row.building.name for row in client.get(f"/dashboard/{page}").context["rows"]]


def exported(client, page):
    query = client.get(f"/dashboard/{page}").context["list_query"]
    text = client.post(reverse("exports:list", args=["csv"]), {"query": query}).getvalue()
    return list(csv.DictReader(io.StringIO(text.decode("utf-8-sig"))))


def test_shaking_counts_for_more_than_a_crowd_and_damage_and_engineers_for_more_than_figures(
    organisation, engineer, client_of
):
    make_building(organisation, name="Crowd on quiet ground", occupants=2000, **KHON_KAEN)
    make_building(organisation, name="Near the fault", occupants=200)
    cracked = make_building(organisation, name="Cracked", occupants=1, **KHON_KAEN)
    retrofitted = make_building(organisation, name="Retrofitted", occupants=900)
    make_building(organisation, name="Fallen", occupants=1, damage_state="collapsed", **KHON_KAEN)
    overrule(cracked, engineer, "high", "Cracked columns")
    overrule(retrofitted, engineer, "low", "Walls added")
    client = client_of(engineer)
    assert names(client) == ["Fallen", "Cracked", "Near the fault", "Crowd on quiet ground", "Retrofitted"]
    fallen = exported(client, "ranking/")[0]
    assert (fallen["result_deaths_50y"], fallen["result_collapse_50y_worst"]) == ("", "")


def test_each_figure_sorts_the_list_and_its_export(organisation, manager, client_of):
    add_rows(organisation, name="Deaths", deaths_50y=3, collapse_50y=0.01, loss_baht_year=200)
    add_rows(organisation, name="Chance", deaths_50y=2, collapse_50y=0.03, loss_baht_year=100)
    add_rows(organisation, name="Loss", deaths_50y=1, collapse_50y=0.02, loss_baht_year=300)
    add_rows(organisation, name="Unseen", risk_level="unknown", deaths_50y=9)
    client = client_of(manager)
    for sort, order in {
        "": ["Deaths", "Chance", "Loss"],
        "chance": ["Chance", "Loss", "Deaths"],
        "loss": ["Loss", "Deaths", "Chance"],
    }.items():
        assert names(client, f"ranking/?sort={sort}") == order
        rows = exported(client, f"ranking/?sort={sort}")
        assert [(int(row["result_place"]), row["name"]) for row in rows] == list(enumerate(order, 1))
    assert "1 in 30" in client.get("/dashboard/ranking/").text


def test_unseen_records_are_listed_and_queued_by_an_estimate_that_is_marked(organisation, officer, client_of):
    for name, place in (
        ("Quiet", KHON_KAEN),
        ("Shaken", {}),
        ("Cracked", KHON_KAEN | {"damage_state": "moderate"}),
    ):
        make_building(
            organisation, source=Source.DESK, name=name, building_type=None, occupants=None, **place
        )
    client = client_of(officer)
    assert names(client) == []
    assert names(client, "survey-next/") == ["Cracked", "Shaken", "Quiet"]
    queue = client.get(reverse("assignments:queue"))
    assert [row["record"].name for row in queue.context["rows"]] == ["Cracked", "Shaken", "Quiet"]
    assert (
        queue.text.count("(estimate)") == client.get("/dashboard/survey-next/").text.count("(estimate)") == 3
    )
    assert {
        (row["occupants"], row["result_people_estimated"]) for row in exported(client, "survey-next/")
    } == {("", "yes")}


def test_totals_keep_estimates_apart_and_equal_the_api(organisation, building, manager, client_of):
    make_campus_record(organisation, "Phan school")
    make_building(organisation, damage_state="severe")
    client = client_of(manager)
    known, unseen, wrecked = (
        client.get(f"/api/v1/buildings/{each.uid}/").json()["risk"]
        for each in Building.objects.order_by("pk")
    )
    assert known["deaths_50y"] == building.result.screened["risk"]["deaths_50y"] > 0
    assert (known["people_estimated"], unseen["people_estimated"], wrecked["deaths_50y"]) == (
        False,
        True,
        None,
    )
    curves = [
        value
        for each in building.result.screened["risk"]["curves"]
        for value in (each["period_s"], each["median_g"])
    ]
    assert list(Building.objects.values_list(*CURVE_COLUMNS).get(pk=building.pk)) == curves
    page = client.get("/map/?colour=deaths").context
    totals = page["totals"]
    assert (totals.with_figures, totals.estimated, totals.without_figures) == (1, 1, 1)
    assert totals.deaths == pytest.approx(known["deaths_50y"], abs=1e-6)
    assert totals.estimated_deaths == pytest.approx(unseen["deaths_50y"], abs=1e-6)
    assert (totals.loss_baht, totals.estimated_loss_baht) == tuple(
        round(each["loss_baht_year"]) for each in (known, unseen)
    )
    figure = f"{rough(known['deaths_50y'])} (+ {rough(unseen['deaths_50y'])} estimated)"
    assert page["provinces"][0].reading.figure == figure


@pytest.mark.parametrize(
    ("other", "shade"),
    [
        ({"deaths_50y": 0.01}, "step0"),
        ({"deaths_50y": 20}, "step3"),
        ({"deaths_50y": 20, "risk_level": "unknown"}, "unknown"),
        ({"deaths_50y": None, "damage_state": "collapsed"}, "unknown"),
    ],
)
def test_a_place_is_pale_only_when_nothing_suggests_more(organisation, manager, client_of, other, shade):
    add_rows(organisation, 5, risk_level="low", deaths_50y=0.01)
    add_rows(organisation, **other)
    assert client_of(manager).get("/map/?colour=deaths").context["provinces"][0].band.shade == shade
