import io

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from codes.errors import Refused
from codes.wording import render
from screening.bridges.models import Bridge, Pier
from screening.exchange.bridge_files import importing
from screening.exchange.bridge_files.columns import COLUMNS, VOCABULARY
from screening.exchange.bridge_files.exporting import WRITERS, pier_rows
from screening.exchange.bridge_files.template import BLANK
from screening.files.template import write_blank
from tests.screening.exchange.bridge_files.lists import (
    OWN,
    add,
    as_csv,
    assess_all,
    import_bytes,
    pier,
    row,
    stored,
)


@pytest.fixture
def load(tmp_path, organisation):
    return lambda content, **mapping: import_bytes(tmp_path, organisation, content, **mapping)


def reasons(report):
    return {each.number: why.summary() for each, why in report.refused}


def notes(report):
    return " ".join(render(note, "en") for note in report.notes)


def test_rows_become_the_bridge_that_the_form_would_store(load, organisation, outsider):
    later = row(pier="P2", height_m=6) | dict.fromkeys(OWN.keys() - {"reference"}, "")
    report = load(as_csv(row(), row(reference="B2"), later))
    add(outsider.organisation, pier(), pier("P2", height_m=6))
    add(outsider.organisation, reference="B2")
    assert not report.refused
    assert stored(organisation) == stored(outsider.organisation)


def test_a_thai_office_file_with_other_units(load, organisation):
    cells = {
        "รหัสสะพาน": "B1",
        "อำเภอ": "อ.แม่สาย",
        "ปีที่สร้าง": "๒๕๓๓",
        "ความสำคัญ": "สำคัญ",
        "ความยาวช่วงสะพาน": "(2x10,5)+(1x20)",
        "ตอม่อ": "P1",
        "ความสูงเสา": "๘,๕ ม.",
        "รูปหน้าตัด": "วงกลม",
        "เส้นผ่านศูนย์กลาง (ม.)": "1,5",
        "bars": "32",
        "ขนาดเหล็กยืน": "DB25",
        "bar_centre_cover_mm": "7,5 ซม.",
        "fc (ksc)": "240",
        "fy": "400 MPa",
        "tie": "RB9",
        "tie_spacing_cm": "15",
        "fyt_mpa": "240",
        "DC (ตัน)": "400",
        "dw_t": "10",
        "ll_kn": "1.200",
        "ผู้ตรวจ": "แขวง",
    }
    report = load(("บัญชีสะพาน\n\n" + as_csv(cells, separator=";").decode()).encode("cp874"))
    assert reasons(report) == {}
    assert "not read or stored: ผู้ตรวจ" in notes(report)
    [bridge] = stored(organisation)
    assert (bridge["province"], bridge["year_built"], bridge["span_lengths_m"]) == (
        "57",
        1990,
        [10.5, 10.5, 20],
    )
    [got] = bridge["piers"]
    assert (got["height_m"], got["dc_kn"], got["ll_kn"]) == (8.5, pytest.approx(3922.66), 1200)
    assert got["dw_kn"] == pytest.approx(98.0665)
    sizes = ("diameter_mm", "bar_mm", "bar_centre_cover_mm", "tie_mm", "tie_spacing_mm", "fc_mpa")
    assert [got["section"][key] for key in sizes] == pytest.approx([1500, 25, 75, 9, 150, 23.53596])


@pytest.mark.parametrize("header", ["dw (stone)", "dw_kn (m)"])
def test_a_header_in_a_unit_that_we_cannot_convert_stops_the_file(load, header):
    with pytest.raises(Refused, match="not in a unit"):
        load(as_csv(row(**{header: 5})))


def test_bad_piers_come_back_and_go_in_once_corrected(load, organisation):
    report = load(
        as_csv(
            row(),
            row(pier="P2", diameter_mm=1.5),
            row(pier="P3", bars="=many"),
            row(reference="", name="Another"),
        )
    )
    assert {number: why.partition(":")[0] for number, why in reasons(report).items()} == {
        3: "diameter_mm",
        4: "bars",
        5: "reference",
    }
    assert "with refused rows (1): B1" in notes(report)
    out = report.rejected
    assert b",'=many," in out.getvalue()
    again = load(out.getvalue().replace(b",1.5,", b",1500,").replace(b",'=many,", b",30,"))
    assert list(reasons(again)) == [4]
    assert [each["name"] for each in stored(organisation)[0]["piers"]] == ["P1", "P2", "P3"]


@pytest.mark.parametrize(
    ("soil", "why"), [("C", "row 2 says “D”, and row 3 says “C”"), ("Z", "Row 3 gives this")]
)
def test_a_doubt_about_the_bridge_refuses_all_its_rows(load, organisation, soil, why):
    report = load(as_csv(row(), row(pier="P2", soil=soil), row(reference="B2")))
    assert list(reasons(report)) == [2, 3]
    assert why in reasons(report)[2]
    assert [each["reference"] for each in stored(organisation)] == ["B2"]


def test_other_spellings_of_one_value_agree(load):
    assert not load(as_csv(row(), row(pier="P2", year_built=2533, province="Chiang Rai"))).refused


def test_a_repeated_pier_goes_in_only_if_the_rows_agree(load):
    report = load(as_csv(row(), row(), row(pier="P2"), row(pier="p2", bars=20)))
    assert list(reasons(report)) == [3, 4, 5]
    assert "repeats row 2" in reasons(report)[3]
    assert "Rows 4 and 5" in reasons(report)[4]
    assert [each.name for each in Pier.objects.all()] == ["P1"]


def test_importing_again_changes_only_what_the_file_says(load, organisation, engineer):
    load(as_csv(row(), row(pier="P2")))
    assess_all(engineer)
    assert load(as_csv(row(), row(pier="P2"))).bridges == {"unchanged": 1}
    report = load(as_csv({"reference": "B1", "pier": "P2", "fc_mpa": 30, "name": "", "year_built": "-"}))
    assert report.bridges == {"updated": 1}
    bridge = Bridge.objects.get()
    assert (bridge.name, bridge.year_built, bridge.version) == (OWN["name"], None, 2)
    piers = [
        (each.inputs["section"]["fc_mpa"], each.inputs["height_m"], each.state) for each in Pier.objects.all()
    ]
    assert piers == [(24, 8.5, "current"), (30, 8.5, "stale")]


@pytest.mark.parametrize("language", ["th", "en"])
@pytest.mark.parametrize("format", WRITERS)
def test_an_export_imports_back_unchanged(load, tmp_path, organisation, outsider, format, language):
    spans = pier("=P2", ll_kn=None, spans_m=[20.5, 30], lanes=2, height_m=7.123456789012345)
    add(organisation, pier(), spans, name="=1+1", notes='a,"b"\nc', span_lengths_m=[20.5, 30], invented=True)
    add(organisation, reference="007", latitude=None, longitude=None, district=None, ss=0.5, s1=0.2)
    out = io.BytesIO()
    WRITERS[format](out, pier_rows(Bridge.objects.all(), language))
    assert load(out.getvalue()).bridges == {"unchanged": 2}
    import_bytes(tmp_path, outsider.organisation, out.getvalue())
    assert stored(outsider.organisation) == stored(organisation)
    if format == "csv":
        assert b",'=1+1," in out.getvalue()
    if format == "xlsx":
        cell = openpyxl.load_workbook(out).active["B2"]
        assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_an_export_gives_only_current_results(load, engineer):
    load(as_csv(row(), row(pier="P2")))
    assess_all(engineer)
    load(as_csv(row(pier="P2", bars=20)))
    first, second = pier_rows(Bridge.objects.all(), "en")
    assert first["result_dcr"] == Pier.objects.first().result.dcr > 0
    assert (second["result_state"], second["result_dcr"], second["result_adequate"]) == ("stale", None, None)


@pytest.mark.parametrize("language", ["th", "en"])
def test_the_template_names_every_column_and_its_lists_can_be_read(load, language):
    out = io.BytesIO()
    write_blank(out, language, "xlsx", BLANK)
    book = openpyxl.load_workbook(out)
    sheet = book.worksheets[0]
    keys = [VOCABULARY.match(cell.value).key for cell in sheet[1]]
    assert sorted(keys) == sorted(COLUMNS)
    values = row(soil=None)
    for rule in sheet.data_validations.dataValidation:
        key = keys[min(rule.sqref.ranges, key=str).min_col - 1]
        if COLUMNS[key].kind in ("choice", "boolean") and key != "basin_zone":
            values[key] = book["lists"][rule.formula1.split("!")[1]][0][0].value
    assert values["shape"] == COLUMNS["shape"].choices[0].label.text(language)
    for at, key in enumerate(keys, 1):
        sheet.cell(2, at, values.get(key))
    book.save(filled := io.BytesIO())
    report = load(filled.getvalue())
    assert (reasons(report), report.bridges) == ({}, {"added": 1})


def test_a_file_past_the_limit_stores_nothing(load, monkeypatch):
    monkeypatch.setattr(importing, "MOST_ROWS", 1)
    with pytest.raises(Refused, match="more than 1 piers"):
        load(as_csv(row(), row(pier="P2")))
    assert not Bridge.objects.exists()


def test_the_commands(organisation, tmp_path, capsys):
    given, out = tmp_path / "in.csv", tmp_path / "out.csv"
    given.write_bytes(
        as_csv(row(), row(reference="B2", province="50", district=""), row(pier="P2", bars=999))
    )
    call_command("import_bridges", given, "--dry-run")
    said = capsys.readouterr()
    assert "2 added" in said.out
    assert "Row 4: bars" in said.err
    assert not Bridge.objects.exists()
    call_command("import_bridges", given, "--set", "route=1")
    call_command("export_bridges", out, "--filter", "province=50")
    assert [line.split(",")[:3] for line in out.read_text().splitlines()[1:]] == [["B2", OWN["name"], "1"]]
    with pytest.raises(CommandError, match="No filter is called provnce"):
        call_command("export_bridges", out, "--filter", "provnce=50")
    given.write_text("name,storeys\nHall,2\n")
    with pytest.raises(CommandError, match="Bridge reference"):
        call_command("import_bridges", given)


@pytest.mark.parametrize("remedy", ["import", "confirm"])
def test_a_bridge_is_not_adequate_while_a_refused_pier_is_missing(load, client, officer, remedy):
    sound = row(ss=0.1, s1=0.05, dc_kn=1000)
    load(as_csv(sound, sound | {"pier": "P2", "diameter_mm": 1.5}))
    assess_all(officer)
    bridge = Bridge.objects.get()
    assert (bridge.adequate, bridge.pending_count, bridge.pier_count) == (None, 1, 2)
    client.force_login(officer)
    assert "P2" in client.get(bridge.get_absolute_url()).text

    if remedy == "import":
        load(as_csv(sound | {"pier": "P2"}))
        assess_all(officer)
    else:
        client.post(f"{bridge.get_absolute_url()}confirm-piers/")
    bridge.refresh_from_db()
    assert (bridge.adequate, bridge.pending_count, bridge.left_out) == (True, 0, [])
