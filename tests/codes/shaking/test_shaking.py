"""Shaking and damage, against pygmm, a separate implementation, and USGS's own files."""

import gzip
import io
import json

import numpy as np
import pytest
from pyproj import Geod

from codes.calculators import run
from codes.errors import Refused
from codes.facts import read_facts
from codes.shaking import shakemap
from codes.shaking.calculators import stock_of
from codes.shaking.damage import estimate
from codes.shaking.ruptures import Rupture, magnitude_of
from codes.shaking.shakemap import Grid, read_shakemap
from codes.shaking.sources import MAE_LAO_2014, read_shaking, source_of
from codes.shaking.spectra import one_site
from tests.cast import ROOT, SCHOOL, SHARED
from tests.codes.shaking.grids import grid_xml
from tests.geodata import zipped

SUITES = [
    json.loads((ROOT / f"tests/cases/{name}.json").read_bytes()) for name in ("ground-motion", "scenario")
]
REAL = SHARED / "data/earthquakes"
needs_real_files = pytest.mark.skipif(not REAL.exists(), reason="USGS's files are not in the repository")


def sa_at(source, latitude, longitude, *periods):
    return np.exp(source.at(one_site(latitude, longitude, "D", False, None), np.array([periods])).log_sa[0])


@pytest.mark.parametrize(
    ("suite", "case"),
    [pytest.param(suite, case, id=case["name"][:30]) for suite in SUITES for case in suite["cases"]],
)
def test_worked_case(suite, case):
    got = run(suite["calculator"], case["input"])
    if "refuse" in case:
        assert case["refuse"] in got["errors"]
    for key, want in case.get("expect", {}).items():
        assert got[key] == pytest.approx(want, **suite["tolerance"]), key


def test_distance_is_to_the_nearest_part_and_nothing_inside():
    square = {"type": "Polygon", "coordinates": [[[99, 19], [100, 19], [100, 20], [99, 20], [99, 19]]]}
    found = Rupture(square).distance_km(np.array([99.5, 102, np.nan]), np.array([19.5, 21, np.nan]), 300)
    to_corner = Geod(a=6371e3, f=0).inv(100, 20, 102, 21)[2] / 1000
    assert found == pytest.approx([0, to_corner, np.inf], rel=1e-3)


def test_a_line_under_the_building_shakes_it_more_than_its_far_end_does():
    line = {"type": "LineString", "coordinates": [[99.826, 19.912], [99.5, 19.3]]}
    along, end = (
        run("scenario", {"building": SCHOOL, "earthquake": {"magnitude": 6.5, **place}})
        for place in ({"geometry": line}, {"latitude": 19.3, "longitude": 99.5})
    )
    on_top = run("ground-motion", {"magnitude": 6.5, "rjb_km": 0, "vs30": 270, "periods_s": [0]})
    assert along["pga_g"] == pytest.approx(on_top["sa"][0])
    assert end["pga_g"] < along["pga_g"] / 3


def test_a_hundred_km_of_fault_proposes_magnitude_7_4():
    assert magnitude_of(100) == 7.4


def test_a_wrecked_building_is_never_undamaged():
    slight = {"periods_s": [0], "sa_g": [0.001]}
    got = run("scenario", {"building": SCHOOL | {"damage_state": "severe"}, "spectrum": slight})
    assert got["reaching"] == pytest.approx([1, 1, 1, 0], abs=1e-6)
    assert "already damaged" in got["warnings"][-1]


def test_a_range_moves_all_shaking_by_one_tau():
    stock = stock_of(read_facts(SCHOOL).facts)
    plain, raised = (
        estimate(source_of(read_shaking({"spectrum": {"periods_s": [0], "sa_g": [sa]}})), stock)
        for sa in (0.3, 0.3 * np.exp(0.3))
    )
    assert plain.high == pytest.approx(raised.expected)
    assert plain.expected == pytest.approx(raised.low)


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({}, "earthquake"),
        ({"earthquake": {"magnitude": 6}}, "earthquake"),
        ({"earthquake": MAE_LAO_2014, "spectrum": {"periods_s": [0], "sa_g": [1]}}, "earthquake"),
        ({"spectrum": {"periods_s": [1, 0.5], "sa_g": [1, 1]}}, "spectrum.periods_s"),
        ({"spectrum": {"periods_s": [1], "sa_g": [1, 1]}}, "spectrum.sa_g"),
        ({"spectrum": {"periods_s": [1], "sa_g": [1], "area": "basin"}}, "spectrum"),
        (
            {"earthquake": {"magnitude": 6, "geometry": {"type": "Point", "coordinates": [19, 99]}}},
            "earthquake.geometry",
        ),
        ({"earthquake": MAE_LAO_2014, "building": {"province": "57"}}, "building.latitude"),
    ],
)
def test_bad_input_is_refused_by_name(given, field):
    assert list(run("scenario", {"building": SCHOOL} | given)["errors"]) == [field]


@pytest.mark.parametrize("version", [3, 4])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda xml: zipped({"grid.xml": xml})])
def test_a_grid_is_read_by_its_columns_names(version, pack):
    grid = Grid.unpack(read_shakemap(io.BytesIO(pack(grid_xml(version)))).grid.packed())
    assert sa_at(grid, 20, 99, 0, 0.3, 1, 3, 6) == pytest.approx([0.1, 0.2, 0.08, 0.02, 0.01])
    assert sa_at(grid, 19.25, 99.5, 0) == pytest.approx([0.1 * (1 + 0.5 + 2 * 0.75)])
    assert np.isnan(sa_at(grid, 20.01, 99, 0))
    assert grid.values[0, 0, -1] == pytest.approx(0.4 if version == 3 else 0.5)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"PSA10", b"PSA11", "lacks these columns: PSA10"),
        (b'nlon="2"', b'nlon="9000000"', "18,000,000 points"),
        (b'nlon="2"', b'nlon="3"', "not 6 evenly spaced"),
        (b"pctg", b"g", "not in percent of g"),
        (b"99 20 10", b"99 20 nan", "Row 1 of the grid has an impossible PGA"),
        (b"100 20 20", b"99 20 20", "evenly spaced"),
        (b"</shakemap_grid>", b"", "not a whole ShakeMap"),
    ],
)
def test_a_bad_grid_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(Refused, match=cause):
        read_shakemap(io.BytesIO(grid_xml().replace(old, new)))


def test_a_small_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(shakemap, "LARGEST_MB", 1)
    with pytest.raises(Refused, match="more than 1 MB"):
        read_shakemap(io.BytesIO(gzip.compress(b" " * 2**21)))


@needs_real_files
def test_loma_prietas_grid_and_mandalays_rupture():
    with (REAL / "shakemap_loma_prieta_1989_grid.xml.gz").open("rb") as file:
        name, _, grid = read_shakemap(file)
    assert name == "Loma Prieta, California"
    assert sa_at(grid, 39.434, -125.38, 0, 1) == pytest.approx([0.0052, 0.027])
    with (REAL / "mandalay_2025_rupture.json").open("rb") as file:
        mandalay = source_of(read_shakemap(file).shaking)
    assert mandalay.magnitude == 7.7
    to_bangkok = mandalay.place.distance_km(np.array([100.55]), np.array([13.8]), 1000)
    assert to_bangkok == pytest.approx([666], rel=0.02)
