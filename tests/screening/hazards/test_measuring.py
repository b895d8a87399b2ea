from contextlib import contextmanager

import pytest
from django.db import transaction
from django.http import QueryDict

from codes.facts import read_facts
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import
from screening.hazards import jobs
from screening.hazards.exposure import exposure_of
from screening.hazards.remeasuring import measure_all
from tests.cast import SCHOOL, add_revision, make_building
from tests.geodata import GEM, SLOPE, TRACE, ZONE, finish_jobs, load_layer

pytestmark = pytest.mark.both_databases

FAR_TRACE = TRACE | {"coordinates": [[100.5, 19], [100.5, 21]]}


def selected(user, query):
    """By the database and by the figures, which must agree."""
    filters = BuildingFilter(QueryDict(query), user)
    names = sorted(filters.buildings().values_list("name", flat=True))
    assert filters.figures().totals().buildings == len(names)
    return names


@pytest.fixture
def layers(admin):
    return load_layer(admin, "faults", (FAR_TRACE, {}), (TRACE, GEM)), load_layer(
        admin, "zones", (ZONE, SLOPE)
    )


@pytest.fixture
def three(organisation):
    make_building(organisation, name="near")
    make_building(organisation, name="far", longitude=99.7)
    make_building(organisation, name="nowhere", latitude=None, longitude=None)


def test_filters_follow_the_layers_and_unknown_is_never_far(three, admin, outsider):
    theirs = make_building(outsider.organisation)
    assert selected(admin, "fault_within=500000") == selected(admin, "landslide_zone=outside") == []
    faults, zones = load_layer(admin, "faults", (TRACE, GEM)), load_layer(admin, "zones", (ZONE, SLOPE))
    assert selected(admin, "landslide_zone=unknown") == ["far", "near", "nowhere"]
    finish_jobs()
    assert selected(admin, "fault_within=315") == selected(admin, "landslide_zone=inside") == ["near"]
    assert selected(admin, "fault_within=313") == []
    assert selected(admin, "fault_within=500000") == ["far", "near"]
    assert selected(admin, "landslide_zone=outside") == ["far"]
    assert selected(admin, "landslide_zone=unknown") == ["nowhere"]
    assert selected(outsider, "landslide_zone=unknown") == [theirs.name]
    assert exposure_of(theirs).fault is None

    load_layer(admin, "faults", (FAR_TRACE, {}), replaced=faults)
    assert selected(admin, "fault_within=500000") == []
    finish_jobs()
    assert selected(admin, "fault_within=500") == []
    assert selected(admin, "fault_within=75000") == ["near"]
    jobs.remove(admin, zones)
    finish_jobs()
    assert selected(admin, "landslide_zone=unknown") == ["far", "near", "nowhere"]


def test_exposure_gives_what_the_checks_need(building, layers, admin):
    exposure = exposure_of(building)
    assert exposure.fault == {
        "name": "Test fault",
        "mechanism": "strike-slip",
        "slip_rate_mm_yr": 1.5,
        "length_km": pytest.approx(22.14, abs=0.01),
        "width_km": 24,
        "distance_m": pytest.approx(314.1, abs=0.2),
    }
    assert (exposure.zone, exposure.applicable_checks) == (SLOPE, ["fault-zone", "landslide"])
    load_layer(admin, "zones", (ZONE, {"name": "Deep", "force_kpa": 20, "debris_height_m": 2}))
    assert exposure_of(building).zone == {"name": "Test slope, Deep", "force_kpa": 60, "debris_height_m": 2}
    building.longitude = 100.4
    assert exposure_of(building).fault.keys() == {"name", "length_km", "distance_m"}
    assert exposure_of(building).applicable_checks == []


def test_a_building_is_measured_when_made_moved_or_unplaced(layers, organisation, admin):
    building = make_building(organisation, name="hall")
    assert selected(admin, "fault_within=500&landslide_zone=inside") == ["hall"]
    for longitude, metres, zone in [(99.83, pytest.approx(104.7, abs=0.2), "outside"), (None, None, "")]:
        place = {"longitude": longitude, "latitude": longitude and 19.912}
        add_revision(building.survey, read_facts(SCHOOL | place))
        building.refresh_from_db()
        assert (building.fault_distance_m, building.landslide_zone) == (metres, zone)


def test_an_import_is_measured_and_so_is_a_move_by_import(
    layers, admin, tmp_path, django_capture_on_commit_callbacks
):
    for a, b, near in [(99.826, 99.7, "A"), (99.7, 99.826, "B")]:
        rows = f"1,A,เชียงราย,19.912,{a}\n2,B,เชียงราย,19.912,{b}\n3,C,เชียงราย,,\n"
        (path := tmp_path / "list.csv").write_text("reference,name,province,latitude,longitude\n" + rows)
        with django_capture_on_commit_callbacks(execute=True):
            run_import(Import.objects.create(organisation=admin.organisation, name=path.name), path, None)
        assert selected(admin, "fault_within=500") == selected(admin, "landslide_zone=inside") == [near]
        assert selected(admin, "landslide_zone=unknown") == ["C"]


@pytest.mark.parametrize("change", ["move", "layer"])
def test_a_change_while_the_job_measures_is_not_overwritten(building, layers, admin, change):
    waiting = [change]

    @contextmanager
    def writing():
        if waiting and waiting.pop() == "move":
            building.longitude = 99.7
            building.save(update_fields=["longitude"])
        elif change == "layer" and layers[0].features.exists():
            load_layer(
                admin, "faults", (FAR_TRACE, {}), replaced=type(layers[0]).objects.get(pk=layers[0].pk)
            )
        with transaction.atomic():
            yield

    measure_all(admin.organisation_id, writing, lambda done, total: None)
    assert Building.objects.get().fault_distance_m > 10_000
