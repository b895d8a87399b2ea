"""Layers, accelerograms and photos as offices have them. The files in tests/misread are invented."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from codes.dynamics.records import read_record
from codes.errors import Refused
from codes.ground.geometry.attributes import read_figures
from codes.ground.geometry.files import read_layer
from codes.wording import localise
from screening.analysis.models import MotionSuite
from screening.buildings.surveys.images import prepare_photo
from screening.hazards.models import HazardLayer
from tests.geodata import TRACE, geojson, shapefile_parts, zipped
from tests.screening.analysis.motions.files import upload

FILES = Path(__file__).parents[1] / "misread"
VALUES = [0.01, -0.0025, 0.1, 0, -0.1, 0.03]


@pytest.fixture
def layer_of(admin, client_of):
    def load(name):
        file = SimpleUploadedFile(name, (FILES / name).read_bytes())
        page = client_of(admin).post("/hazards/", {"kind": "faults", "file": file}, follow=True)
        layer = HazardLayer.objects.get()
        return page, [(each.figures(layer), each.geometry) for each in layer.features.order_by("number")]

    return load


def test_a_shapefile_follows_its_code_page(layer_of):
    _, [(figures, _)] = layer_of("layer-latin1.zip")
    assert figures["name"] == "Sông Mã sample"


def test_left_slip_and_right_slip_are_strike_slip(layer_of):
    _, features = layer_of("layer-mechanism-words.geojson")
    assert [figures["mechanism"] for figures, _ in features] == ["strike-slip"] * 2


def test_a_label_pin_is_named_and_left_out(layer_of):
    page, [(figures, _)] = layer_of("layer-label-pin.kml")
    assert figures["name"] == "Sample fault"
    assert "(Its label)" in page.text


def test_indian_1975_is_moved_to_wgs_84(layer_of):
    _, [(_, trace)] = layer_of("layer-indian-1975.zip")
    assert trace.geoms[0].coords[0] == pytest.approx((99.569, 20.079), abs=0.0005)


def test_a_null_geometry_metadata_and_heights_do_not_stop_a_layer():
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4979"}}
    layer = geojson((None, {"name": "Unmapped"}), (TRACE, {}), crs=crs)
    reading = read_layer(zipped({"metadata.json": json.dumps({"by": "x"}), "faults.json": layer}), "faults")
    assert [(each.number, each.geometry.bounds[0]) for each in reading.shapes] == [(2, pytest.approx(99.829))]
    assert localise(reading.left_out, "en") == [
        "metadata.json: It holds no features.",
        "Feature 1 (Unmapped): It has no geometry.",
    ]
    with pytest.raises(Refused, match="several layers"):
        read_layer(zipped({"a.json": layer, "b.json": layer}), "faults")


@pytest.mark.parametrize(
    ("cpg", "why"), [("UTF-8", "cannot be read"), ("System", "“System”, which is not known")]
)
def test_a_code_page_that_does_not_fit_is_named(cpg, why):
    parts = shapefile_parts((TRACE, {"name": "รอยเลื่อนแม่จัน"}), encoding="cp874")
    with pytest.raises(Refused, match=why):
        read_layer(zipped(parts | {"data/Layer.cpg": cpg}), "faults", "4326")


def test_an_attribute_named_for_another_unit_is_not_read():
    columns = {"length_km": "length_m", "slip_rate_mm_yr": "slip (cm/yr)"}
    assert read_figures({"length_m": "1500", "slip (cm/yr)": "2"}, columns) == ({}, list(columns))


@pytest.mark.parametrize(
    ("name", "unit", "dt", "pga"),
    [
        ("record-one-column.asc", "cm/s2", 0.005, 0.139),
        ("record-extra-columns.csv", "g", 0.01, 0.182),
        ("record-unit-in-header.csv", "m/s2", 0.01, 0.185),
    ],
)
def test_records_in_columns(engineer, client_of, name, unit, dt, pga):
    upload(client_of(engineer), {name: (FILES / name).read_bytes()}, unit=unit)
    [record] = MotionSuite.objects.get().records()
    assert (len(record.acceleration_g), record.dt_s, round(record.pga_g, 3)) == (40, dt, pga)


def test_a_record_whose_header_names_another_unit_is_refused(engineer, client_of):
    page = upload(
        client_of(engineer), {"a.csv": (FILES / "record-unit-in-header.csv").read_bytes()}, unit="g"
    )
    assert "acceleration_ms2" in page.text and not MotionSuite.objects.exists()


def test_a_vertical_component_is_named_and_left_out(engineer, client_of):
    page = upload(client_of(engineer), {"a.zip": (FILES / "record-vertical.zip").read_bytes()}, unit="g")
    assert [each.name[-7:] for each in MotionSuite.objects.get().records()] == ["000.AT2", "090.AT2"]
    assert "RSN9001_SAMPLE_DAM-UP.AT2" in page.text


def table(heading, row="{t},{a}"):
    return "\n".join([heading, *(row.format(t=at / 100, a=value) for at, value in enumerate(VALUES))])


@pytest.mark.parametrize(
    "text",
    [
        table("DT = 0.01", "{a}"),
        table("# Sampling rate: 100 Hz\nacc (g)", "{a}"),
        table("NPTS: 6\nTime step (s): 0.01\nUnits: g", "{a}"),
        table("VS30_M/S: 400\nPGA_CM/S^2: 98\nSAMPLING_INTERVAL_S: 0.01\nUNITS: g", "{a}"),
        table("Time (s)  Disp (cm)  Vel (cm/s)  Acc (g)", "{t} 5 7 {a}"),
        table("No,Time,Velocity,Acceleration\n-,s,cm/s,g", "1,{t},7,{a}"),
        table("ความเร่ง (g),เวลา (วินาที)", "{a},{t}"),
        table("time (s),acc (NS)"),
    ],
)
def test_other_layouts_give_the_same_record(text):
    record = read_record(text)
    assert (record.dt_s, record.acceleration_g.tolist()) == (0.01, VALUES)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        *(
            (table(f"time,{heading}"), "to be read in g")
            for heading in ("acc_mps2", "a_cms2", "acc m s-2", "acc_mg", "a (furlongs)", "ความเร่ง ม./วินาที²")
        ),
        (table("time,acc\ns,m/s/s"), "to be read in g"),
        (table("UNITS: nm/s2\nDT: 0.01", "{a}"), "to be read in g"),
        (table("acceleration", "{a}"), "needs one time step"),
        (table("DT = 0.01\nSampling rate: 200 Hz", "{a}"), "needs one time step"),
        (table("NDATA: 9\nDT: 0.01", "{a}"), "promises 9 values"),
        (table("time,acc NS,acc EW", "{t},{a},{a}"), "3 columns"),
        (table("time,acc_UD"), "vertical"),
        (table("STREAM: HNZ\nDT: 0.01", "{a}"), "vertical"),
        (table("Quake, 5/5/2014, Dam, DWN\nNPTS= 6, DT= .01 SEC", "{a}"), "vertical"),
    ],
)
def test_a_record_is_never_read_on_a_guess(text, why):
    with pytest.raises(Refused, match=why):
        read_record(text)


def test_a_photo_without_its_end_marker_is_whole():
    prepared = prepare_photo(io.BytesIO((FILES / "photo-no-end-marker.jpg").read_bytes()))
    assert (prepared.width, prepared.height) == (160, 48)


@pytest.mark.parametrize("options", [{}, {"restart_marker_blocks": 1}, {"progressive": True}])
def test_a_photo_that_lacks_pixels_is_still_refused(options):
    saved = io.BytesIO()
    Image.fromarray(np.random.default_rng(1).integers(0, 255, (32, 48, 3), "uint8")).save(
        saved, "JPEG", **options
    )
    content = saved.getvalue()
    for end in range(content.index(b"\xff\xda"), len(content) - 20):
        with pytest.raises(Refused):
            prepare_photo(io.BytesIO(content[:end]))
