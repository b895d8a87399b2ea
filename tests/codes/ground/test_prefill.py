import pytest

from codes.calculators import run
from codes.facts import read_facts
from codes.ground.prefill import prefill
from codes.wording import localise

SCHOOL = {
    "district": "5709",
    "use": "school",
    "occupants": 400,
    "storeys": 3,
    "height_m": 10.5,
    "floor_area_m2": 1200,
    "building_type": "C3",
    "soil": "C",
}
FAULT = {
    "name": "A",
    "mechanism": "normal",
    "slip_rate_mm_yr": 1,
    "length_km": 10,
    "width_km": 12,
    "distance_m": 300.7,
}
ZONE = {"name": "B", "force_kpa": 60, "debris_height_m": 0.8}


def filled(name, fault=FAULT, **facts):
    inputs, notes = prefill(name, read_facts(SCHOOL | facts).facts, fault, ZONE)
    return inputs, " ".join(localise(notes, "en"))


@pytest.mark.parametrize(
    ("name", "outcome"), [("fault-zone", "unknown"), ("landslide", "unknown"), ("base-shear", None)]
)
def test_prefilled_inputs_run_but_never_pass(name, outcome):
    assert run(name, filled(name)[0])["outcome"] == outcome


@pytest.mark.parametrize(
    ("name", "inputs"), [("fault-zone", {"building": {}}), ("landslide", {}), ("base-shear", {})]
)
def test_nothing_is_made_up_from_nothing(name, inputs):
    found, notes = prefill(name, {})
    assert found == inputs
    assert localise(notes, "th")


def test_a_school_by_a_fault():
    inputs, notes = filled("fault-zone", storeys=2.5)
    assert inputs["building"] == {"importance": "high", "storeys": 3, "distance_to_trace_m": 300}
    assert "basements" in notes
    hospital, _notes = filled("fault-zone", FAULT | {"distance_m": 100}, use="hospital")
    assert run("fault-zone", hospital)["failed"] == ["importance"]


def test_a_map_value_that_the_check_cannot_use_is_left_out_and_named():
    inputs, notes = filled("fault-zone", FAULT | {"slip_rate_mm_yr": 0, "mechanism": None})
    assert set(inputs) == {"length_km", "width_km", "building"}
    assert "Slip rate: the map gives no usable value" in notes


def test_the_map_cannot_clear_a_building_that_is_near_or_on_the_trace():
    assert "distance_to_trace_m" not in filled("fault-zone", FAULT | {"distance_m": 12})[0]["building"]
    assert filled("fault-zone", fault_rupture=True)[0]["building"]["distance_to_trace_m"] == 0


def test_a_schools_base_shear():
    inputs, notes = filled("base-shear")
    assert inputs == {
        "area": "2",
        "importance": "assembly",
        "system": "other",
        "soil": "stiff",
        "width_m": 20,
        "storeys": [{"height_m": 3.5, "dead_kn": 4400}] * 3,
    }
    assert "11 kPa (our own decision)" in notes


def test_the_watch_area_has_no_force():
    inputs, notes = filled("base-shear", district="8301")
    assert "area" not in inputs
    assert "sets no force" in notes
