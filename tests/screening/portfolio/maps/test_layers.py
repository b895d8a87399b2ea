from dataclasses import replace

import pytest
import shapely
from django.db import connection
from django.test.utils import CaptureQueriesContext

from codes.facts import read_facts
from screening.accounts.access import Action
from screening.core.area import Area
from screening.portfolio.maps.filters import all_layers
from screening.portfolio.maps.grouping import MOST_CELLS
from screening.portfolio.maps.layers import features
from screening.portfolio.maps.layers.base import Mark, Popup
from screening.portfolio.maps.layers.features import features_of, view_of
from tests.cast import SCHOOL, add_revision, make_building
from tests.rows import add_rows
from tests.screening.portfolio.maps.layers import SAMPLE, give_curves

VIEW = view_of(Area(99, 19, 101, 21), 8)
BOX = {"bbox": "99,19,101,21", "zoom": 8}


def test_points_are_grouped_under_the_worst_and_none_is_lost():
    marks = [Mark((99 + x / 50, 19 + y / 50), "good", Popup("")) for x in range(100) for y in range(100)]
    marks += [
        Mark(shapely.Point(100, 20), "bad", lambda: Popup("Worst")),
        Mark((90, 20), "bad", Popup("Far")),
    ]
    found, left_out = features_of(SAMPLE, marks, view_of(Area(99, 19, 101, 21), 19))
    groups = [each["properties"] for each in found]
    assert len(groups) <= MOST_CELLS and (sum(each["count"] for each in groups), left_out) == (10_001, 0)
    [bad] = [each for each in groups if each["key"] == "bad"]
    assert bad["members"][0]["title"] == "Worst" and bad["unlisted"] + len(bad["members"]) == bad["count"]


def test_shapes_are_clipped_and_simplified_and_the_mildest_are_left_out_and_counted(monkeypatch):
    monkeypatch.setattr(features, "MOST_SHAPES", 2)
    line = shapely.segmentize(shapely.LineString([(90, 20), (110, 20)]), 0.001)
    zones = [Mark(shapely.box(west, 19, west + 1, 20), "zone", Popup("")) for west in (99, 100, 120)]
    found, left_out = features_of(SAMPLE, [*zones, Mark(line, "crack", Popup(""))], VIEW)
    assert ([each["properties"]["key"] for each in found], left_out) == (["zone", "crack"], 1)
    [(west, _), (east, _)] = found[1]["geometry"]["coordinates"]
    assert (west, east) == pytest.approx((VIEW.area.west, VIEW.area.east))


def test_a_layer_stays_in_the_maps_links_only_and_is_offered_by_role(
    monkeypatch, engineer, manager, client_of
):
    monkeypatch.setitem(all_layers(), "sample", replace(SAMPLE, needs=Action.ANALYSE))
    client = client_of(engineer)
    page = client.get("/map/?layer_sample=on&use=school")
    assert "&lt;b&gt;Wells" in page.text and "Made up." in page.text
    assert "layer_sample=on" in page.context["provinces"][0].query
    assert page.context["map_data"]["listUrl"] == "/buildings/?use=school"
    assert "Made up." not in client.get("/map/").text
    assert client.get("/map/?layer_sample=other").status_code == 400
    assert client.get("/map/layers/sample/", BOX | {"bbox": "nan,1,2,3"}).status_code == 400
    assert len(client.get("/map/layers/sample/", BOX).json()["features"]) == 3
    assert "Made up." not in client_of(manager).get("/map/?layer_sample=on").text
    assert client_of(manager).get("/map/layers/sample/", BOX).status_code == 404


def fragility_marks(client, choice="dbe_ds3", **query):
    answer = client.get("/map/layers/fragility/", BOX | {"layer_fragility": choice} | query).json()
    return [each["properties"] for each in answer["features"]]


def test_fragility_follows_the_choice_the_filter_and_the_organisation(building, manager, outsider, client_of):
    give_curves(building, dbe_ds3=0.499, mce_ds3=0.5)
    client = client_of(manager)
    [mark] = fragility_marks(client)
    assert (mark["key"], mark["lines"][0]) == ("likely", "DS3 (severe) or worse, DBE: 50%")
    assert mark["url"] == building.get_absolute_url()
    assert fragility_marks(client, "mce_ds3")[0]["key"] == "likely"
    assert fragility_marks(client, use="hospital") == fragility_marks(client_of(outsider)) == []
    assert (
        client_of(outsider).get("/map/?layer_fragility=dbe_ds3").context["shown_layers"][0]["tables"][0].rows
        == []
    )


def test_stale_or_missing_curves_never_look_safe(organisation, building, manager, client_of):
    client = client_of(manager)
    give_curves(building)
    assert fragility_marks(client)[0]["key"] == "remote"
    add_rows(organisation, 3, latitude=building.latitude, longitude=building.longitude)
    [group] = fragility_marks(client)
    assert (group["key"], group["counts"]) == ("unknown", [["unknown", 3], ["remote", 1]])
    add_revision(building.survey, read_facts(SCHOOL | {"storeys": 4}))
    assert fragility_marks(client)[0]["counts"] == [["stale", 1], ["unknown", 3]]


def test_expected_severe_buildings_stand_beside_how_many_were_simulated(organisation, manager, client_of):
    client = client_of(manager)

    def tables(query=""):
        shown = client.get(f"/map/?layer_fragility=dbe_ds1{query}").context["shown_layers"][0]["tables"]
        return [[row.cells for row in table.rows] for table in shown]

    def queries():
        tables(), fragility_marks(client)
        with CaptureQueriesContext(connection) as made:
            tables(), fragility_marks(client)
        return len(made)

    give_curves(make_building(organisation), dbe_ds3=0.5, mce_ds3=0.9)
    with_one = queries()
    give_curves(make_building(organisation, latitude=19.75), dbe_ds3=0.3, mce_ds3=0.7)
    give_curves(make_building(organisation, latitude=None, longitude=None), dbe_ds3=0.4, mce_ds3=0.4)
    add_rows(organisation, 2, district="5705")
    add_rows(organisation, 9, province="50", district="5001")
    assert tables() == [
        [["Chiang Rai", "3 of 5", "1.2", "2.0", "2"], ["Chiang Mai", "0 of 9", "Unknown", "Unknown", "9"]]
    ]
    assert [row[:3] for row in tables("&province=57")[0]] == [
        ["Mueang Chiang Rai", "3 of 3", "1.2"],
        ["Phan", "0 of 2", "Unknown"],
    ]
    assert queries() <= with_one
