"""A program written from the manual of release 0.1.0 still works. The calls are that manual's own."""

import csv
import io
import json
import re
import shlex
import zipfile
from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command, get_commands, load_command_class
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from pypdf import PdfReader

from tests.cast import ROOT, jpeg
from tests.evidence import kept
from tests.evidence.builder import signed_in

pytestmark = pytest.mark.sqlite_only

PUBLIC = json.loads((kept.RELEASE / "public.json").read_text())
SCHOOLS = "reference,ชื่อ รร.,district,storeys,building_type\nS1,บ้านดู่,แม่สาย,2,C3\nS2,ผิด,แม่สาย,many,C3\n"
DAMAGE = "reference,storeys,upper_floor_area_m2,column_area_m2,severe\nA,1,400,0.6,true\nB,1,400,4,false\n"


@pytest.fixture
def release(transactional_db, settings, tmp_path):
    kept.restore(kept.RELEASE_ARCHIVE, settings, tmp_path)


@pytest.fixture
def manage(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line):
        capsys.readouterr()
        call_command(*shlex.split(line))
        return capsys.readouterr().out

    return run


def csv_rows(name):
    return list(csv.DictReader(io.StringIO(Path(name).read_text("utf-8-sig"))))


def pdf_text(name):
    return " ".join(page.extract_text() for page in PdfReader(name).pages)


def test_commands_that_need_no_database(manage):
    Path("schools.csv").write_text("".join(SCHOOLS.splitlines(keepends=True)[:2]))
    assert "บ้านดู่" in manage('score schools.csv --map "ชื่อ รร.=name" --set use=school')
    Path("site.json").write_text('{"district": "แม่สาย", "soil": "C", "periods_s": [0.2, 1, 2]}')
    assert json.loads(manage("calc spectrum site.json --language th"))["sds"] > 0
    Path("fault.json").write_text(
        '{"mechanism": "normal", "length_km": 20, "width_km": 15, "slip_rate_mm_yr": 1}'
    )
    assert json.loads(manage("calc fault-zone fault.json --language th"))["steps"]
    Path("damage.csv").write_text(DAMAGE)
    assert "ncree" in manage("validate damage.csv --format json --language th --set use=school")


@pytest.mark.slow
def test_commands_on_stored_data(release, manage):
    Path("schools.csv").write_text(SCHOOLS)
    importing = 'import_inventory schools.csv --map "ชื่อ รร.=name" --set use=school --rejected refused.csv'
    manage(f"{importing} --dry-run")
    assert [row["reference"] for row in csv_rows("refused.csv")] == ["S2"]
    [import_id] = set(re.findall(r"[0-9a-f]{8}-[0-9a-f-]{27}", manage(importing)))
    manage("export_inventory all.csv --language en")
    assert "บ้านดู่" in [row["name"] for row in csv_rows("all.csv")]
    manage(f"undo_import {import_id}")
    manage("export_inventory high.csv --filter 'province=57&risk=high' --language th")
    assert {row["result_risk"] for row in csv_rows("high.csv")} == {"high"}
    assert set(PUBLIC["columns"]["export_inventory"]) <= csv_rows("all.csv")[0].keys()
    for ending in ("xlsx", "geojson", "kml", "zip"):
        manage(f"export_inventory out.{ending}")
    assert "S1" not in [
        each["properties"]["reference"] for each in json.loads(Path("out.geojson").read_text())["features"]
    ]
    manage("export_inventory openquake.zip --format openquake")
    assert {"exposure.csv", "exposure.xml", "left-out.csv"} <= set(
        zipfile.ZipFile("openquake.zip").namelist()
    )

    manage("export_bridges piers.csv --filter 'province=57&status=short'")
    assert set(PUBLIC["columns"]["export_bridges"]) <= csv_rows("piers.csv")[0].keys()
    manage("export_bridges piers.xlsx")
    assert manage("import_bridges piers.xlsx --dry-run --rejected refused-piers.csv")

    manage("report RAISED report.pdf")
    manage("report RAISED sheet.pdf --sheet fema")
    manage("area_report --province 'Chiang Rai' area.pdf")
    assert "RAISED" in pdf_text("report.pdf") and "RAISED" in pdf_text("sheet.pdf")
    assert PdfReader("area.pdf").pages

    assert "/accounts/" in manage('invite --organisation "Test municipality" --role admin --create')
    assert "/accounts/" in manage('invite --organisation "National office" --role national --create')
    assert "/accounts/" in manage("reset_link surveyor")
    users = kept.model_today("accounts.user").objects
    for change, active in (("disable", False), ("enable", True)):
        manage(f"national_reader {change} national")
        assert users.get(username="national").is_active == active
    manage("reset_two_step colleague")
    assert not users.get(username="colleague").totpdevice_set.exists()
    manage("axes_reset")
    assert "quakescreen_" in manage("metrics")
    manage("backup nightly.tar --overwrite")
    assert kept.losses(Path("nightly.tar")) == []


@pytest.mark.parametrize(
    "line",
    [
        "serve --lan",
        "worker --queue short --concurrency 2",
        "setup_link",
        "restore in.tar --replace",
        "calc pier-dcr pier.json",
        "calc frame frame.json",
    ],
)
def test_commands_that_other_tests_run_keep_their_arguments(line):
    name, *arguments = line.split()
    assert load_command_class(get_commands()[name], name).create_parser("", name).parse_args(arguments)


def keys_of(value, depth=3, prefix=""):
    if isinstance(value, list):
        return {key for each in value for key in keys_of(each, depth, prefix)}
    if not isinstance(value, dict) or not depth:
        return set()
    inner = (keys_of(each, depth - 1, f"{prefix}{name}.") for name, each in value.items())
    return {prefix + name for name in value}.union(*inner)


def test_api_calls(release):
    reader = Client(headers={"authorization": f"Bearer {PUBLIC['token']}"})
    for path, keys in PUBLIC["reply_keys"].items():
        assert set(keys.split()) - keys_of(reader.get(f"/api/v1/{path}").json()) == set(), path
    page = reader.get("/api/v1/buildings/?province=57&use=school&page_size=2").json()
    assert len(page["results"]) == len(reader.get(page["next"]).json()["results"]) == 2
    surveys = reader.get("/api/v1/surveys/?source=field&surveyed_from=2025-03-28").json()["results"]
    assert {each["source"] for each in surveys} == {"field"}
    results = reader.get("/api/v1/results/?current=true&risk=high").json()["results"]
    assert {(each["current"], each["risk"]["level"]) for each in results} == {(True, "high")}
    spectrum = "/api/v1/calculators/spectrum/"
    assert reader.get(spectrum, headers={"accept-language": "th"}).json()["inputs"]
    site = {"ss": 1.0, "s1": 0.3, "soil": "B"}
    assert reader.post(spectrum, site, "application/json").json()["sds"] == pytest.approx(2 / 3, abs=1e-3)

    surveyor = kept.model_today("accounts.user").objects.get(username="surveyor")
    secret = kept.model_today("api.token").objects.issue(surveyor, "program", True)
    sender = Client(headers={"authorization": f"Bearer {secret}"})
    survey, photo = f"/api/v1/surveys/{uuid4()}/", uuid4()
    facts = {"name": "อาคารเรียน 1", "province": "57", "district": "5701", "use": "school", "storeys": 2}
    facts |= {"latitude": 19.912, "longitude": 99.826}
    facts |= {"year_built": 1990, "building_type": "C3", "short_columns": True}
    body = {"building": str(uuid4()), "revision": str(uuid4()), "surveyed_on": "2025-03-28", "facts": facts}
    assert [sender.put(survey, body, "application/json").status_code for _ in range(2)] == [201, 200]
    upload = encode_multipart(BOUNDARY, {"image": SimpleUploadedFile("front.jpg", jpeg()), "tag": "front"})
    assert sender.put(f"{survey}photos/{photo}/", upload, MULTIPART_CONTENT).status_code == 201
    assert sender.get(f"/api/v1/photos/{photo}/image.jpg").getvalue().startswith(b"\xff\xd8")
    for path in ("docs", "schema", "tokens"):
        assert signed_in(surveyor).get(f"/api/v1/{path}/").status_code == 200


def test_python_examples():
    from codes.editions import BUILT_IN
    from codes.facts import read_facts
    from codes.frame.examples import shophouse
    from codes.ground.prefill import prefill
    from codes.retrofit import changed, least_walls
    from codes.screen import screen
    from codes.wording import localise

    given = {"province": "Chiang Rai", "district": "Mae Sai", "building_type": "C3", "storeys": 3}
    given |= {"use": "school", "soft_storey": True, "short_columns": False, "torsion": False}
    assert "evaluate it in detail" in localise(screen(read_facts(given).facts), "en")["risk"]["verdict"]

    areas = {"upper_floor_area_m2": 400, "column_area_m2": 0.6}
    facts = read_facts(given | areas | {"short_columns": True}).facts
    needs = list(least_walls(changed(facts, ["short_columns"])))
    assert needs and all(need.material and need.way and need.length_m > need.area_m2 > 0 for need in needs)

    table = (ROOT / "codes/methods/dpt_2563_provisional.csv").read_text()
    assert screen(facts, BUILT_IN.with_table("dpt", table))["risk"]["level"] == "high"
    assert prefill("base-shear", facts, None, None)
    assert len(shophouse()["storey_heights_m"]) == 3
