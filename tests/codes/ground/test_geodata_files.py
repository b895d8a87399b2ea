import numpy as np
import pytest
import shapely
from pyproj import CRS, Transformer

from codes.errors import Refused
from codes.ground.geometry import files
from codes.ground.geometry.attributes import mechanism_of, read_figures, suggest_columns
from codes.ground.geometry.files import read_layer
from tests.geodata import GEM, TRACE, ZONE, geojson, shapefile_parts, zipped

GEM_FIGURES = {"name": "Test fault", "mechanism": "strike-slip", "slip_rate_mm_yr": 1.5, "width_km": 24}
KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><Placemark><name>แม่ลาว</name>{}
</Placemark></Folder></Document></kml>"""
KML_LINE = "<LineString><coordinates>99.829, 19.8,0\n 99.829,20.0,0</coordinates></LineString>"


def figures(reading, kind="faults"):
    return read_figures(reading.shapes[0].attributes, suggest_columns(kind, reading.attributes))[0]


def in_utm(code):
    transformer = Transformer.from_crs(4326, code, always_xy=True)
    return {"type": "LineString", "coordinates": [transformer.transform(*at) for at in TRACE["coordinates"]]}


def prj(code):
    return {"data/Layer.PRJ": CRS.from_epsg(code).to_wkt("WKT1_ESRI")}


def crs(code):
    return {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}


def refusal(content, kind="faults", chosen=""):
    with pytest.raises(Refused) as refused:
        read_layer(content, kind, chosen)
    assert refused.value.summary("th") != refused.value.summary("en")
    return refused.value.summary()


@pytest.mark.parametrize("code", [4326, 32647, 32648, 4240, 24047, 24048])
def test_each_way_to_name_a_projection_gives_the_same_trace(code):
    feature = (in_utm(code), GEM)
    for content, chosen in [
        (geojson(feature, crs=crs(code)), ""),
        (geojson(feature), str(code)),
        (zipped(shapefile_parts(feature) | prj(code)), ""),
        (zipped(shapefile_parts(feature)), str(code)),
    ]:
        reading = read_layer(content, "faults", chosen)
        assert reading.shapes[0].geometry.bounds == pytest.approx((99.829, 19.8, 99.829, 20), abs=1e-6)
        assert figures(reading) == GEM_FIGURES


def test_a_projection_is_never_guessed():
    utm, parts = (in_utm(32647), GEM), shapefile_parts((in_utm(32647), GEM))
    assert "Indian 1975 / UTM 47N, not WGS 84 / UTM 47N" in refusal(
        zipped(parts | prj(24047)), chosen="32647"
    )
    assert "is not supported" in refusal(zipped(parts | prj(32646)))
    assert "is not supported" in refusal(zipped(parts | {"data/Layer.prj": "UTM"}))
    assert "no .prj" in refusal(zipped(parts))
    assert "46N” is not supported" in refusal(geojson(utm, crs=crs(32646)))
    assert "(Test fault): The file says that it is in Indian 1975" in refusal(
        geojson((TRACE | {"crs": crs(4240)}, GEM))
    )
    assert "UTM 47N, not WGS 84 / UTM 48N" in refusal(geojson(utm, crs=crs(32647)), chosen="32648")
    assert "choose the zone" in refusal(geojson(utm))
    assert "not an easting" in refusal(geojson((TRACE, GEM)), chosen="32647")


@pytest.mark.parametrize(
    ("encoding", "cpg"),
    [
        *(("cp874", name) for name in ("", "874", "ANSI 874", "windows-874", "TIS-620", "885911")),
        *(("utf-8", name) for name in ("", "UTF-8\r\n", "65001")),
    ],
)
def test_thai_attributes_are_read_with_or_without_a_code_page(encoding, cpg):
    parts = shapefile_parts((TRACE, {"NAME": "รอยเลื่อนแม่จัน", "FAULT_TYPE": "รอยเลื่อนปกติ"}), encoding=encoding)
    reading = read_layer(zipped(parts | ({"data/Layer.cpg": cpg} if cpg else {})), "faults", "4326")
    assert figures(reading) == {"name": "รอยเลื่อนแม่จัน", "mechanism": "normal"}


def test_a_deleted_row_takes_its_own_shape_with_it():
    parts = shapefile_parts((in_utm(32647), {"name": "gone"}), (TRACE, {"name": "kept"}))
    parts["data/Layer.dbf"] = parts["data/Layer.dbf"].replace(b" gone", b"*gone")
    [shape] = read_layer(zipped(parts), "faults", "4326").shapes
    assert shape.attributes == {"name": "kept"}


@pytest.mark.parametrize(
    "data",
    [
        '<ExtendedData><Data name="slip_type"><value>Reverse</value></Data></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="slip_type">Reverse</SimpleData>'
        "</SchemaData></ExtendedData>",
        "<description><![CDATA[<table><tr><td>slip_type</td>\n<td>Reverse</td></tr></table>]]></description>",
    ],
)
def test_kml_and_kmz(data):
    text = KML.format(data + KML_LINE)
    for content in (text.encode(), text.encode("utf-16"), zipped({"doc.kml": text, "icon.png": "x"})):
        reading = read_layer(content, "faults")
        assert figures(reading) == {"name": "แม่ลาว", "mechanism": "reverse"}
        assert reading.shapes[0].geometry.bounds == pytest.approx((99.829, 19.8, 99.829, 20))


def test_a_zone_keeps_its_hole_in_every_format():
    zone = shapely.box(99, 19, 100, 20).difference(shapely.box(99.4, 19.4, 99.6, 19.6))
    rings = [
        f"<{side}><LinearRing><coordinates>{' '.join(f'{x},{y}' for x, y in ring.coords)}"
        f"</coordinates></LinearRing></{side}>"
        for side, ring in [("outerBoundaryIs", zone.exterior), ("innerBoundaryIs", zone.interiors[0])]
    ]
    feature = (zone.__geo_interface__, {"name": "a"})
    kml = KML.format(f"<Polygon>{''.join(rings)}</Polygon>").encode()
    for content in (geojson(feature), zipped(shapefile_parts(feature)), kml):
        assert read_layer(content, "zones", "4326").shapes[0].geometry.equals(zone)


@pytest.mark.parametrize(
    ("kind", "geometry", "why"),
    [
        ("faults", ZONE, "must be a line"),
        ("zones", TRACE, "must be a polygon"),
        ("faults", TRACE | {"coordinates": [[99, 19], [99, 19]]}, "two different points"),
        ("faults", TRACE | {"coordinates": [[19, 99], [20, 99]]}, "in that order"),
        ("faults", TRACE | {"coordinates": [[99, 19], [np.nan, 19]]}, "in that order"),
        ("faults", TRACE | {"coordinates": [[99, 19], [0, 0]]}, "misplaced point"),
        *(
            ("faults", TRACE | {"coordinates": bad}, "not pairs of numbers")
            for bad in (None, 5, [99, 19], [[99, 19], [99]], [[99, 19], [99, None]], [["a", "b"]], [{}])
        ),
        ("zones", ZONE | {"coordinates": [ZONE["coordinates"][0][:-1]]}, "end where it starts"),
        ("zones", ZONE | {"coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}, "crosses itself"),
    ],
)
def test_a_broken_geometry_is_refused_by_name(kind, geometry, why):
    sound = TRACE if kind == "faults" else ZONE
    said = refusal(geojson((sound, {}), (geometry, {"name": "Bad"})), kind)
    assert said.startswith("file: Feature 2 (Bad): ")
    assert why in said


def test_unusable_files_are_refused_with_the_reason(monkeypatch):
    parts = shapefile_parts((TRACE, GEM)) | prj(4326)
    for content, why in [
        (b"name,x,y", "not GeoJSON"),
        (geojson(), "no features"),
        (geojson((TRACE, GEM))[:-9], "damaged at line 1"),
        (b'{"a":' + b"[" * 100_000, "not GeoJSON"),
        (b"<kml><a></kml>", "damaged at line 1"),
        (b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (b"<kml><NetworkLink/></kml>", "links to other files"),
        (zipped(parts)[:-30], "cannot be unpacked"),
        (zipped(parts | {"other.shp": ""}), "several layers"),
        (zipped({"a.shp": ""}), "lacks"),
        (zipped(parts | {"data/Layer.shp": parts["data/Layer.shp"][:120]}), "shapefile is damaged"),
        (geojson(*[(None, {})] * 25), "with a fault: 5."),
    ]:
        assert why in refusal(content)
    monkeypatch.setattr(files, "MEGABYTE", 100)
    monkeypatch.setattr(files, "MOST_CORNERS", 5)
    assert "Unpacked, the file is larger" in refusal(zipped({"doc.kml": " " * 20_000}))
    assert "larger than 50 MB" in refusal(b" " * 5_001)
    assert "at most" in refusal(geojson((TRACE, GEM)))


def test_gem_slip_types():
    for mechanism, names in {
        "strike-slip": "Dextral Sinistral_Transform Strike-Slip Dextral-Reverse Dextral-Oblique",
        "reverse": "Reverse Subduction_Thrust Reverse-Strike-Slip Reverse-Sinistral",
        "normal": "Normal Normal-Dextral Normal-Strike-Slip",
        None: "Anticline Syncline Spreading_Ridge",
    }.items():
        assert {mechanism_of(name) for name in names.split()} == {mechanism}


def test_a_doubtful_number_stays_unknown():
    def rate(text, **others):
        given = {"net_slip_rate": text, **others}
        return read_figures(given, suggest_columns("faults", given))

    for text in ("2", "(2.0,,)", "(2, 1, 3)", "2 mm/yr", "๒"):
        assert rate(text) == ({"slip_rate_mm_yr": 2}, [])
    for text in ("1,5", "1-2", "(,1,3)", "0", "-9999", "9999", "2 cm/yr", "inf"):
        assert rate(text) == ({}, ["slip_rate_mm_yr"])
    assert rate("", strike_slip_rate="(-3,,)", dip_slip_rate="(4,,)")[0] == {"slip_rate_mm_yr": 5}
    assert rate("", slip_type="Reverse", strike_slip_rate="(3,,)")[0] == {"mechanism": "reverse"}
