import copy
import json
from statistics import NormalDist

import numpy as np
import pytest

from codes.calculators import run
from codes.dynamics.records import Record
from codes.dynamics.spectra import response_spectrum
from codes.errors import Refused
from codes.facts import read_facts
from codes.fragility.scaling import Suite
from codes.fragility.simulate import build_model, input_key, simulate, simulate_many
from codes.fragility.synthetic import shape_of, suite_for, synthetic_suite
from codes.fragility.target import Target
from codes.thailand.hazard import site_for
from codes.wording import localise

RAW = {
    "ss": 0.8,
    "s1": 0.23,
    "building_type": "C3",
    "storeys": 2,
    "upper_floor_area_m2": 500,
    "column_area_m2": 1.2,
    "infill_solid_x_m2": 1,
    "infill_solid_y_m2": 2,
}
BASIN = {"ss": None, "s1": None, "basin_zone": 5}


def facts(**changes):
    return read_facts(RAW | changes).facts


def severe_median(result):
    return result["curves"][2]["median"]


def said(messages):
    return " ".join(localise(messages, "en"))


@pytest.fixture(scope="module")
def plain():
    return simulate(facts())


def test_a_result_is_whole_and_agrees_with_itself(plain):
    ims = [stripe["im"] for stripe in plain["stripes"]]
    medians = [curve["median"] for curve in plain["curves"]]
    assert (len(ims), ims) == (8, sorted(set(ims) | {1, 1.5}))
    assert all(sum(stripe["counts"]) == 20 for stripe in plain["stripes"])
    assert [ims[0], *medians, ims[-1]] == sorted([ims[0], *medians, ims[-1]])
    dbe, mce = plain["chances"]["dbe"], plain["chances"]["mce"]
    assert sum(dbe["being_in"]) == pytest.approx(1)
    assert 0 < dbe["severe"] < mce["severe"] == pytest.approx(sum(mce["being_in"][3:]))
    assert "synthetic" in said([plain["suite"]["label"]])
    assert json.loads(json.dumps(plain, allow_nan=False)) == plain


def test_chances_are_wider_than_the_fitted_curves_by_the_models_uncertainty(plain):
    curve = plain["curves"][2]
    spread = NormalDist(np.log(curve["median"]), np.hypot(curve["beta"], 0.5))
    assert curve["beta"] < 0.3
    assert plain["chances"]["mce"]["severe"] == pytest.approx(spread.cdf(np.log(1.5)))


def test_the_pushover_of_a_bare_storey_is_its_columns_less_p_delta():
    bare = facts(storeys=1, infill_solid_x_m2=0)
    result = simulate(bare)
    push, limits = result["pushover"]["x"], result["model"]["x"]["drift_limits"][0]
    assert push["weight_kn"] == pytest.approx(11 * 500, rel=1e-3)
    assert push["peak_kn"] == pytest.approx(1200 - 5500 * limits["ds2"], rel=1e-3)
    assert [state["roof_drift"] for state in push["states"]] == pytest.approx(list(limits.values()))
    assert push["states"][3]["base_shear_kn"] == pytest.approx(0.8 * 1200 - 5500 * limits["ds4"], rel=2e-3)


@pytest.mark.parametrize(
    "change",
    [
        {"soft_storey": True},
        {"short_columns": True},
        {"torsion": True},
        {"pounding": True},
        {"deterioration": True},
        {"vertical_irregularity": "severe"},
        {"year_built": 1960},
        {"column_area_m2": 0.8},
        {"storeys": 4, "upper_floor_area_m2": 1000},
    ],
    ids=lambda value: ",".join(sorted(value)),
)
def test_a_weakness_lowers_the_median(plain, change):
    assert severe_median(simulate(facts(**change))) < severe_median(plain)


@pytest.mark.parametrize(
    "change",
    [
        {"seismic_design": "code"},
        {"infill_solid_x_m2": 2},
        {"rc_wall_solid_x_m2": 1, "rc_wall_solid_y_m2": 1},
    ],
    ids=lambda value: ",".join(sorted(value)),
)
def test_a_strength_raises_the_median(plain, change):
    assert severe_median(simulate(facts(**change))) > severe_median(plain)


def test_the_weaker_direction_decides_whichever_it_is(plain):
    assert simulate(facts(infill_solid_x_m2=2, infill_solid_y_m2=1))["curves"] == plain["curves"]


@pytest.mark.parametrize("times", [0.02, 4])
def test_the_stripes_find_the_curves_however_far_from_the_design_earthquake(times):
    on_rock = simulate(facts(soil="B"))
    moved = simulate(facts(soil="B", ss=0.8 * times, s1=0.23 * times))
    assert all(curve["identifiable"] for curve in moved["curves"])
    assert severe_median(moved) * times == pytest.approx(severe_median(on_rock), rel=0.08)


def test_a_batch_gives_what_single_runs_give_and_keeps_refusals_in_place(plain):
    taller = facts(storeys=3, column_area_m2=0, rc_wall_solid_x_m2=1, rc_wall_open_y_m2=1)
    first, refused, basin, last = simulate_many([facts(), facts(building_type="W1"), facts(**BASIN), taller])
    assert (first, last) == (plain, simulate(taller))
    assert list(refused.errors) == ["building_type"]
    assert basin["site"]["pga_g"] == pytest.approx(0.075)


def test_an_unedited_model_repeats_the_result_and_an_edit_changes_it(plain):
    site = {"ss": 0.8, "s1": 0.23}
    model = copy.deepcopy(plain["model"])
    assert run("fragility", site | {"model": model})["curves"] == plain["curves"]
    model["x"]["storeys"][1]["mass_t"] *= 2
    assert severe_median(run("fragility", site | {"model": model})) < severe_median(plain)


@pytest.mark.parametrize(
    ("edit", "field"),
    [
        (lambda x: x["drift_limits"].pop(), "model.x.drift_limits"),
        (lambda x: x["drift_limits"][1].update(ds2=0.09), "model.x.drift_limits.2"),
        (lambda x: x["drift_limits"][0].update(ds4=2), "model.x.drift_limits.1.ds4"),
        (lambda x: x["storeys"][0]["springs"][0]["points"].pop(), "model.x.storeys.1.springs.1.points"),
        (lambda x: x["storeys"][0].update(mass_t=1e6), "model.x.storeys"),
        (lambda x: x["storeys"][0]["springs"].append({"points": [[1e-6, 1e9], [1, 1], [2, 1]]}), "model"),
    ],
)
def test_a_bad_edit_is_refused_by_its_path(edit, field):
    model = build_model(facts())
    edit(model["x"])
    assert list(run("fragility", RAW | {"model": model})["errors"]) == [field]


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({"building_type": "S1"}, {"building_type"}),
        ({"storeys": 31}, {"storeys"}),
        ({"ss": None, "s1": None, "column_area_m2": None}, {"province", "column_area_m2"}),
        ({"infill_solid_x_m2": None, "infill_solid_y_m2": None}, {"infill_solid_x_m2", "infill_solid_y_m2"}),
        ({"column_area_m2": 0}, {"column_area_m2"}),
        ({"height_m": 60}, {"height_m"}),
        ({"s1": 0}, {"s1"}),
    ],
    ids=lambda value: ",".join(sorted(value)),
)
def test_refuses_by_fact(change, fields):
    assert set(run("fragility", RAW | change)["errors"]) == fields


def test_unknown_facts_are_named(plain):
    assert {"height_m", "soft_storey", "short_columns", "soil"} <= {each["fact"] for each in plain["assumed"]}


def test_the_key_follows_only_what_changes_the_result():
    key = input_key(facts())
    assert key == input_key(facts(name="Renamed", notes="Repainted", year_built=2001, infill_solid_x_m2=1.0))
    changed = [facts(column_area_m2=1.3), facts(soil="C"), facts(torsion=True), facts(building_type="W1")]
    assert len({key, input_key(facts(), build_model(facts())), *map(input_key, changed)}) == 6


def test_one_weak_record_runs_with_warnings():
    record = synthetic_suite(site_for(facts()))[0]
    result = simulate(facts(), [Record("weak", record.dt_s, record.acceleration_g / 100)])
    assert not result["suite"]["synthetic"]
    assert result["chances"]["dbe"]["basis"] == "counted"
    assert all(
        words in said(result["warnings"]) for words in ("No curve fits", "fewer than", "1 of 1 records")
    )


@pytest.mark.parametrize("records", [[], [Record("still", 0.01, np.zeros(100))]])
def test_a_suite_without_motion_is_refused(records):
    with pytest.raises(Refused, match="records"):
        simulate(facts(), records)


def test_records_are_scaled_to_the_spectrum_near_the_period():
    site = site_for(facts())
    records, band = synthetic_suite(site)[:3], np.geomspace(0.4, 1, 30)
    for record, scale in zip(records, Suite(records).scales(Target.of(site), 0.5), strict=True):
        ratios = scale * response_spectrum(record, band) / Target.of(site).sa_g(band)
        assert np.log(ratios).mean() == pytest.approx(0, abs=0.03)


@pytest.mark.parametrize("place", [{}, BASIN, {"ss": 0.3, "s1": 0.3, "soil": "E"}], ids=str)
def test_the_synthetic_suite_matches_the_site_on_average_and_scatters_about_it(place):
    site, periods = site_for(facts(**place)), np.geomspace(0.1, 4, 25)
    spectra = [response_spectrum(record, periods) for record in synthetic_suite(site)]
    departures = np.log(spectra / Target.of(site).sa_g(periods))
    assert np.abs(departures.mean(axis=0)).max() < 0.15
    assert 0.4 < departures.std(axis=0).min() < departures.std(axis=0).max() < 0.7


def test_the_synthetic_suite_is_the_same_when_made_again():
    shape = shape_of(Target.of(site_for(facts())))
    assert np.array_equal(
        suite_for(shape)[-1].acceleration_g, suite_for.__wrapped__(shape)[-1].acceleration_g
    )
