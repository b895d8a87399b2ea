"""An earthquake over the inventory, through the pages, the API and the command."""

import csv
import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from codes.calculators import run
from codes.shaking.sources import MAE_LAO_2014, bangkok_2025
from screening.accounts.models import Role
from screening.analysis.scenarios import estimating, jobs, views
from screening.buildings.models import Plan
from screening.core.jobs.control import cancel
from screening.core.models import Job
from screening.hazards.models import Scenario
from tests.cast import SCHOOL, SHARED, make_building, make_user
from tests.codes.shaking.grids import grid_xml
from tests.geodata import GEM, TRACE, finish_jobs, load_layer
from tests.screening.analysis.scenarios.runs import call_every_scenario_route, run_scenario
from tests.screening.bridges.made import make_bridge
from tests.workers import run_here

BANGKOK = {"province": "10", "district": "1030", "latitude": 13.83, "longitude": 100.56}
STOCK = {
    "school": SCHOOL,
    "soft": SCHOOL | {"soil": "E", "use": "hospital", "building_type": "URM"},
    "centre": {"district": "5716", "use": "house"},
    "wrecked": SCHOOL | {"damage_state": "collapsed"},
    "far": SCHOOL | BANGKOK | {"storeys": 12},
    "nowhere": {"province": "57"},
}
GEM_FILE = SHARED / "data/earthquakes/gem_faults_thailand_region.geojson"


@pytest.fixture
def stock(organisation):
    return {name: make_building(organisation, facts, reference=name) for name, facts in STOCK.items()}


@pytest.fixture
def command(organisation, tmp_path):
    def written(kind, given, *options, ending="json"):
        source, out = tmp_path / "source", tmp_path / f"out.{ending}"
        source.write_bytes(given if isinstance(given, bytes) else json.dumps(given).encode())
        call_command("scenario", f"--{kind}", source, out, *options, stdout=io.StringIO())
        return json.loads(out.read_bytes()) if "json" in ending else out.read_bytes()

    return written


def finished(client, path, data):
    reply = client.post(path, data)
    assert reply.status_code == 302, reply.context["form"].errors
    finish_jobs()
    return client.get(reply.url)


@pytest.mark.parametrize(
    ("kind", "shaking", "estimated"),
    [
        ("earthquake", MAE_LAO_2014, {"school", "soft", "centre", "wrecked"}),
        ("earthquake", {"magnitude": 7, "latitude": 14.5, "longitude": 99.1}, {"far"}),
        ("spectrum", bangkok_2025() | {"scale": 3}, {"far"}),
        ("spectrum", {"periods_s": [0, 1], "sa_g": [0.2, 0.3]}, set(STOCK)),
    ],
)
def test_each_building_gets_what_the_calculator_gives_or_is_not_estimated(
    kind, shaking, estimated, stock, command
):
    got = command(kind, shaking, "--time", "night")
    alone = {
        name: run("scenario", {"building": STOCK[name], kind: shaking, "time": "night"}) for name in estimated
    }
    assert [row["reference"] for row in got["buildings"]] == list(STOCK)
    for row in got["buildings"]:
        for key in ("reaching", "collapse", "deaths", "injured", "loss_baht"):
            want = alone.get(row["reference"])
            assert row[key] == (want and pytest.approx(want[key], rel=1e-5))
    totals = got["totals"]
    assert totals["not_estimated"] == len(STOCK) - len(estimated)
    assert totals["deaths"] == pytest.approx(sum(each["deaths"] for each in alone.values()))
    assert totals["low"]["deaths"] < totals["deaths"] < totals["high"]["deaths"]
    for parts in (got["places"].values(), got["uses"].values(), (got["surveyed"], got["unsurveyed"])):
        assert sum(each["loss_baht"] for each in parts) == pytest.approx(totals["loss_baht"])


def test_the_command_writes_each_format_and_refuses_by_name(stock, command):
    table = command("shakemap", grid_xml(), "--language", "en", "--filter", "use=school", ending="csv")
    rows = {row["reference"]: row for row in csv.DictReader(io.StringIO(table.decode("utf-8-sig")))}
    assert list(rows) == ["school", "wrecked", "far"]
    assert float(rows["school"]["pga_g"]) == pytest.approx(0.1 * (1 + 0.826 + 2 * 0.088))
    assert (rows["far"]["estimated"], rows["far"]["reaching_slight"]) == ("False", "")
    assert rows["far"]["notice"].startswith("A scenario")
    features = command("earthquake", MAE_LAO_2014, ending="geojson")["features"]
    assert [each["geometry"] and each["geometry"]["coordinates"] for each in features][::5] == [
        [99.826, 19.912],
        None,
    ]
    assert command("earthquake", MAE_LAO_2014, ending="pdf").startswith(b"%PDF")
    with pytest.raises(CommandError, match=r"earthquake\.magnitude"):
        command("earthquake", MAE_LAO_2014 | {"magnitude": 11})


def test_a_click_on_the_map_gives_the_lists(stock, officer, client_of):
    page = finished(client_of(officer), "/scenarios/new/", MAE_LAO_2014)
    listed = {
        key: [row["record"].reference for row in page.context[key]] for key in ("inspect_first", "schools")
    }
    assert sorted(listed["inspect_first"]) == ["centre", "school", "soft"]
    assert listed["schools"] == ["wrecked", "school"]
    assert "Not estimated, being out of reach or unplaced: 2" in page.text
    assert "centre: 1" in page.text
    scenario = page.context["scenario"]
    chances = scenario.extensive_chances(stock[name].pk for name in ("wrecked", "far"))
    assert chances == {stock["wrecked"].pk: 1}
    assert len(scenario.extensive_chances()) == 4


def test_a_line_or_a_loaded_fault_proposes_its_magnitude(building, admin, client_of):
    client = client_of(admin)
    drawn = finished(
        client, "/scenarios/new/", {"line": "19.8, 99.829; 20, 99.829", "mechanism": "strike_slip"}
    )
    load_layer(admin, "faults", (TRACE, GEM))
    [fault] = client.get("/scenarios/faults/?latitude=19.9&longitude=99.7").context["faults"]
    assert (fault["name"], fault["magnitude"], fault["mechanism"]) == ("Test fault", 6.3, "strike_slip")
    assert "If all 22 km" in client.get(f"/scenarios/new/?fault={fault['fault']}").text
    loaded = finished(client, "/scenarios/new/", fault)
    assert loaded.context["totals"]["deaths_day"] == pytest.approx(drawn.context["totals"]["deaths_day"])


@pytest.mark.skipif(not GEM_FILE.exists(), reason="GEM's file is not in the repository")
def test_gems_traces_load_as_they_come(building, admin, client_of):
    client = client_of(admin)
    layer = load_layer(
        admin,
        "faults",
        *((each["geometry"], each["properties"]) for each in json.loads(GEM_FILE.read_bytes())["features"]),
    )
    assert layer.size == 447
    nearest = client.get("/scenarios/faults/?latitude=19.66&longitude=99.67").context["faults"][0]
    assert finished(client, "/scenarios/new/", nearest).context["totals"]["estimated"] == 1


@pytest.mark.parametrize(
    ("path", "data", "words"),
    [
        ("", {"magnitude": 6, "mechanism": "unknown"}, "Click the map"),
        ("", {"line": "99.8, 19; 99.9, 20", "mechanism": "unknown"}, "latitude first"),
        ("spectrum/", {"points": "0 0.1\n1", "scale": 1}, "Line 2 is not two numbers"),
        ("spectrum/", {"points": "1 0.1\n0 0.1", "scale": 1}, "each longer than the one before"),
        ("shakemap/", {"file": SimpleUploadedFile("grid.xml", b"<html>")}, "not a whole ShakeMap"),
        ("", MAE_LAO_2014, "no buildings to shake"),
    ],
)
def test_what_cannot_run_is_refused_in_words(path, data, words, officer, client_of):
    reply = client_of(officer).post(f"/scenarios/new/{path}", data)
    assert reply.status_code == 400
    assert words in reply.text
    assert not Scenario.objects.exists()


def test_a_large_run_is_shared_among_jobs_with_the_same_answer(stock, officer, client_of, monkeypatch):
    whole = run_scenario(officer)
    monkeypatch.setattr(estimating, "PART_IDS", 1)
    monkeypatch.setattr(jobs, "BUILDINGS_PER_JOB", 2)
    client = client_of(officer)
    address = client.post(f"{whole.get_absolute_url()}again/").url
    first, _, last = Job.objects.filter(state="waiting").order_by("pk")
    run_here(first)
    cancel(last)
    finish_jobs()
    assert "stopped before it had an answer" in client.get(address).text
    client.post(f"{last.get_absolute_url()}retry/")
    finish_jobs()
    shared = client.get(address).context["scenario"]
    assert shared.results["inspect_first"] == whole.results["inspect_first"]
    assert shared.results["totals"]["high"] == pytest.approx(whole.results["totals"]["high"])

    monkeypatch.setattr(views, "MOST_WRITTEN_AT_ONCE", 1)
    job = client.post(f"{address}export/csv/").url
    finish_jobs()
    assert len(client.get(f"{job}download/").getvalue().splitlines()) == 1 + len(STOCK)


def test_ranges_of_ids_with_none_of_our_buildings_do_no_harm(organisation, officer, outsider, monkeypatch):
    for owner in (organisation, outsider.organisation, organisation):
        make_building(owner)
    monkeypatch.setattr(estimating, "PART_IDS", 1)
    assert run_scenario(officer).results["totals"]["buildings"] == 2


def test_a_plan_is_compared_with_the_buildings_as_they_stand(stock, manager, client_of):
    client, before = client_of(manager), run_scenario(manager)
    terms = {"aim": "lives", "value_of_life_baht": 20, "discount_percent": 3, "budget_baht": 500}
    client.post("/plans/", terms)
    page = finished(client, f"{before.get_absolute_url()}again/", {"plan": Plan.objects.get().uid})
    results = page.context["scenario"].results
    assert results["totals"] == before.results["totals"]
    assert results["with_plan"]["deaths_day"] < results["totals"]["deaths_day"]
    assert "With the plan" in page.text


def test_a_bridge_under_its_design_spectrum_has_its_design_dcr(building, organisation, officer):
    bridge = make_bridge(organisation)
    make_bridge(organisation, reference="far", district="1030", latitude=13.83, longitude=100.56)
    design = run("pier-dcr", bridge.piers.get().calculator_input)
    flat = {"periods_s": [0], "sa_g": [design["longitudinal"]["sa"]], "area": "57"}
    same, half = (run_scenario(officer, spectrum=flat | {"scale": scale}).results for scale in (1, 0.5))
    assert [row["dcr"] for row in same["bridges"]] == pytest.approx([design["dcr"]])
    assert half["bridges"][0]["dcr"] == pytest.approx(design["dcr"] / 2, rel=0.01)
    assert same["bridges_not_estimated"] == 1


def test_a_national_readers_run_is_hidden_from_colleagues(building, organisation, outsider, admin, client_of):
    make_building(outsider.organisation)
    scenario = run_scenario(make_user(organisation, Role.NATIONAL))
    assert scenario.results["totals"]["buildings"] == 2
    assert client_of(admin).get(scenario.get_absolute_url()).status_code == 404
    assert run_scenario(admin).results["totals"]["buildings"] == 1


def test_the_api_starts_a_run_and_gives_its_results(stock, officer, client_of):
    api = client_of(officer)
    _, waiting, listed, done, buildings = (each.json() for each in call_every_scenario_route(api))
    assert (waiting["state"], waiting["results"], listed["results"][0]["state"]) == ("running", None, "done")
    deaths = sum(row["deaths"] or 0 for row in buildings["results"])
    assert done["results"]["totals"]["deaths"] == pytest.approx(deaths, rel=1e-5)
    misspelt = {"name": "x", "earthquake": MAE_LAO_2014, "filter": "provnce=57"}
    assert "provnce" in api.post("/api/v1/scenarios/", misspelt, content_type="application/json").text
