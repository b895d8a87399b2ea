"""Small valid files for the fuzzer to spoil. All are invented."""

import base64
import csv
import io
import json
import math
import re
from datetime import UTC, datetime
from types import SimpleNamespace
from uuid import UUID

import openpyxl
from pyproj import CRS

from codes.calculators import CALCULATORS
from codes.editions import BUILT_IN
from screening.buildings.tables.files import write_table
from tests.cast import SCHOOL, jpeg
from tests.fuzzing.mutation import unzipped, zipped
from tests.geodata import GEM, SLOPE, TRACE, ZONE, geojson, shapefile_parts
from tests.inspecting import inspection_body
from tests.screening.exchange.bridge_files.lists import as_csv, row

BUILDINGS = [SCHOOL | {"reference": f"S{n}", "height_m": 7.5, "damage_date": "2014-05-05"} for n in (1, 2)]
PIERS = [row(span_lengths_m="2x20;30"), row(pier="P2", span_lengths_m="2x20;30")]
POINT = {"type": "Point", "coordinates": [99.826, 19.912]}
OWNER, RESPONSE = UUID(int=7), UUID(int=8)
STRUCK_AT = datetime(2025, 3, 28, 6, 20, tzinfo=UTC)
CALLS = [
    {"ticket": f"T{n}", "date": "28/3/2568", "time": "14.30", "building": "คอนโดตัวอย่าง ตึก B"}
    | {"address": "9/1 ถ.ตัวอย่าง อ.เมืองเชียงราย จ.เชียงราย", "coords": f"19.912{n}, 99.826", "people": 40}
    | {"complaint": "เสาร้าว ไม่ถล่ม", "collapse": "no", "caller": f"Caller {n}", "phone": "080-000-0009"}
    for n in (1, 2)
]


def workbook(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for cells in [list(rows[0]), *(list(each.values()) for each in rows)]:
        book.active.append(cells)
    book.save(out)
    parts = unzipped(out.getvalue())
    undated = re.sub(rb"[\d-]{10}T[\d:]{8}", b"2025-03-28T00:00:00", parts["docProps/core.xml"])
    return zipped(parts | {"docProps/core.xml": undated})


def texts(rows):
    return [as_csv(*rows), as_csv(*rows, separator=";"), b"Title\n\n" + as_csv(*rows, separator="\t")]


def features(rows):
    return geojson(*((POINT, each) for each in rows))


def at2():
    return CALCULATORS["record"].example()["at2"].encode()


def two_columns(separator=","):
    rows = (f"{n / 50:.2f}{separator}{0.3 * math.sin(n):.4f}\n" for n in range(12))
    return f"time (s){separator}acceleration (g)\n{''.join(rows)}".encode()


def counts():
    return [b"im\tDS0\tDS1\tDS2\n0.5\t9\t9\t2\n1\t1\t12\t7\n2\t0\t4\t16\n", b"0.5,9,1\n1,5,5\n2,1,9\n"]


def outlines():
    return geojson((ZONE, {"ADM1_EN": "Chiang Rai", "ADM2_EN": "Mueang Chiang Rai", "ADM2_PCODE": "TH5701"}))


def layer_geojson(kind):
    crs = {"type": "name", "properties": {"name": "EPSG:4326"}}
    return geojson((TRACE, GEM) if kind == "faults" else (ZONE, SLOPE), crs=crs)


def layer_kml(kind):
    points = TRACE["coordinates"] if kind == "faults" else ZONE["coordinates"][0]
    line = f"<coordinates>{' '.join(f'{x},{y},0' for x, y in points)}</coordinates>"
    ring = f"<Polygon><outerBoundaryIs><LinearRing>{line}</LinearRing></outerBoundaryIs></Polygon>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n<Placemark>'
        '<name>Test</name>\n<ExtendedData><Data name="average_dip"><value>30</value></Data></ExtendedData>\n'
        f"{f'<LineString>{line}</LineString>' if kind == 'faults' else ring}\n</Placemark></kml>"
    ).encode()


def layer_shapefile(kind):
    parts = shapefile_parts((TRACE, GEM) if kind == "faults" else (ZONE, SLOPE))
    return zipped(parts | {"data/Layer.prj": CRS(4326).to_wkt("WKT1_ESRI"), "data/Layer.cpg": "UTF-8"})


def outbox():
    uid, revision, building, photo = (str(UUID(int=n)) for n in range(1, 5))
    body = {"uid": uid, "revision": revision, "building": building, "surveyed_on": "2025-03-28"}
    picture = {
        "uid": photo,
        "tag": "front",
        "caption": "",
        "data": base64.b64encode(jpeg(size=(8, 8))).decode(),
    }
    entry = {"uid": uid, "body": body | {"facts": SCHOOL}, "earlier_revisions": [], "finished": True}
    header = {"format": "quakescreen-outbox", "version": 1, "owner": {"uid": str(OWNER), "name": "Fuzz"}}
    fixed = {"code": "c" * 22, "inspected_at": "2025-03-29T09:00:00+07:00"}
    inspected = inspection_body(SimpleNamespace(uid=RESPONSE), {"uid": building}, "yellow", **fixed)
    entries = [entry, {"kind": "inspection", "uid": uid, "body": inspected, "finished": True}]
    return json.dumps(header | {"surveys": [each | {"photos": [picture]} for each in entries]}).encode()


def manifest():
    tables = {"app.model": {"columns": ["id"], "rows": 1}}
    stated = {"created_at": "2025-03-28T00:00:00Z", "migrations": {"app": ["0001_initial"]}, "tables": tables}
    return json.dumps(stated | {"database_only": False, "file_problems": []}).encode()


def table_rows(table):
    """Its first rows, with no provenance, which vouches for them."""
    out = io.BytesIO()
    write_table(out, BUILT_IN, table)
    rows = list(csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig"))))[:4]
    return [each | {"provenance": ""} for each in rows]
