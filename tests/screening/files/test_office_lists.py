"""Lists as offices write them give the right value, or name what was not understood.

The files in office/ are invented. Each stands for a kind, whose other forms follow it here.
"""

from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

from codes.errors import Refused
from codes.text import decoded
from codes.wording import render
from screening.analysis.validation.reading import read_sample
from screening.exchange.bridge_files.reading import BridgeFile
from screening.files.mapping import Mapping
from screening.files.reading import open_inventory
from tests.screening.files.files import Read, write_workbook

OFFICE = Path(__file__).parent / "office"
TONNES = {"dc_kn": pytest.approx(2451.66, abs=0.01), "ll_kn": pytest.approx(784.53, abs=0.01)}
WAT = pytest.approx((19.5501, 99.7399), abs=1e-4)


def position(result):
    (facts,) = result.facts
    return (facts["latitude"], facts["longitude"]) if "latitude" in facts else None


def piers(path, **mapping):
    with open_inventory(path, Mapping(**mapping), path.name, kind=BridgeFile) as file:
        return list(file.rows())


@pytest.fixture
def pier(tmp_path):
    def only_pier(text, **mapping):
        (path := tmp_path / "piers.csv").write_text(text, encoding="utf-8")
        (row,) = piers(path, **mapping)
        if row.refusal:
            raise row.refusal
        return row.reading.facts

    return only_pier


def left_out(name):
    return [render(each, "en") for each in read_sample(OFFICE / name).left_out]


@pytest.mark.parametrize("name", ["pier-group-unit.csv", "pier-units-row-t.csv"])
def test_loads_in_tonnes_are_converted(name):
    (row,) = piers(OFFICE / name)
    assert row.refusal is None
    assert {key: row.reading.facts[key] for key in TONNES} == TONNES


@pytest.mark.parametrize(
    "text",
    [
        ",,Loads (ton),\nreference,pier,DC,LL\nB,P,250,80\n",
        "reference,pier,Loads [t],Loads [t]\n,,DC,LL\nB,P,250,80\n",
        "reference,pier,น้ำหนัก (หน่วย: ตัน),\n,,DC,LL\nB,P,250,80\n",
        "reference,pier,น้ำหนัก (ตัน) ต่อเสา,\n,,DC,LL\nB,P,250,80\n",
        "reference,pier,,Loads (ton)\n,,DC,LL\nB,P,250,80\n",
        "reference,pier,Loads in tonnes,\n,,DC,LL\nB,P,250,80\n",
        "reference,pier,Loads,\n,,DC,LL\n,,t,t\nB,P,250,80\n",
        ",,Loads (kN),\nreference,pier,DC,LL\n,,ton,ton\nB,P,250,80\n",
        "reference,pier,DC,LL\nUnit,-,kgf,kg\nB,P,250000,80000\n",
        "reference,pier,DC,LL\n,,kip,MN\nB,P,551.155,0.78453\n",
        "Piers (loads in ton),,,\nreference,pier,DC,LL\nB,P,250,80\n",
        "หน่วย : ตัน,,,\nreference,pier,DC,LL\nB,P,250,80\n",
        "reference,pier,DC,LL\nB,P,250 t,80 ตัน\n",
    ],
)
def test_a_unit_applies_wherever_the_heading_gives_it(pier, text):
    facts = pier(text)
    assert {key: facts[key] for key in TONNES} == TONNES


@pytest.mark.parametrize(
    "heading",
    [
        "reference,pier,Loads (หาบ),\n,,DC,LL",
        "reference,pier,DC,LL\n,,หาบ,หาบ",
        "reference,pier,DC,LL\n,,m,m",
        "reference,pier,Loads (ton),\n,,dc_kn,ll_kn",
    ],
)
def test_a_unit_that_is_unknown_or_in_doubt_refuses_the_file(pier, heading):
    with pytest.raises(Refused, match="is not in a unit of"):
        pier(f"{heading}\nB,P,250,80\n")


def test_a_groups_unit_reaches_only_the_measures_that_it_suits(read):
    assert Read(OFFICE / "list-group-unit.csv").column("floor_area_m2") == [400]
    assert read("name,Size (ft),\n,storeys,height\nA,3,30\n").facts == [
        {"name": "A", "storeys": 3, "height_m": 9.144}
    ]
    land = read("name,พื้นที่ (ไร่),\n,พื้นที่อาคาร,ที่ดิน\nA,2,9\n")
    assert (land.facts, "พื้นที่อาคาร (ไร่)" in land.notes) == ([{"name": "A"}], True)


def test_a_cost_in_millions_is_converted(read):
    assert read("name,Replacement cost (ล้านบาท)\nA,2.5\n").column("replacement_baht") == [2_500_000]


def test_a_bare_number_among_others_in_feet_is_refused(read):
    result = read("name,height\nA,30 ft\nB,40\n")
    assert (result.column("height_m"), "has no unit" in result.errors[3]) == ([9.144], True)


def test_a_unit_shown_by_a_number_format_counts(tmp_path):
    def in_feet(book, sheet):
        sheet.write(1, 1, 30, book.add_format({"num_format": '0.0" ft"'}))

    path = write_workbook(tmp_path / "a.xlsx", [["name", "height"], ["A"]], in_feet)
    assert Read(path).column("height_m") == [9.144]


def test_square_metres_survive_excels_thai_csv():
    (facts,) = Read(OFFICE / "list-m2-saved-by-excel.csv").facts
    assert [facts[key] for key in ("floor_area_m2", "upper_floor_area_m2", "column_area_m2")] == [600, 400, 2]


@pytest.mark.parametrize(
    "text",
    [
        (OFFICE / "list-dms-columns.csv").read_text(encoding="utf-8"),
        "name,Latitude,,,Longitude,,\n,D,M,S,D,M,S\nA,19,54,36,99,49,48\n",
        'name,Lat,,,Long,,\n,°,\',"""",°,\',""""\nA,19,54,36,99,49,48\n',
        "name,lat,,,lon,,,x\nA,19,54,36,99,49,48,\n",
        "name,lat_deg,lon_deg,lat_min,lon_min,lat_sec,lon_sec\nA,19,99,54,49,36,48\n",
        "Schools,,,,,,\nname,lat,,,lon,,\n,deg,min,sec,deg,min,sec\nA,19.0,54.0,36.0,๙๙,49,48\n",
        "name,lat,min,lon,min\nA,19,54.6,99,49.8\n",
        "name,lat,lon\nA,19 54 36,99-49-48\n",
        "name,lat,lon\nA,19d54m36s,99:49:48\n",
        "name,lat,lon\nA,19 องศา 54 ลิปดา 36 ฟิลิปดา,99° 49.8'\n",
    ],
)
def test_degrees_minutes_and_seconds_are_one_angle(read, text):
    assert position(read(text)) == (19.91, 99.83)


def test_whole_degrees_beside_unnamed_parts_are_no_position(read):
    result = read("name,lat,a,b,lon,c,e2\nA,19,54,36,99,49,48\n")
    assert (position(result), "whole degrees" in result.notes) == (None, True)
    assert "whole degrees" in read("name,lat,min,lon,min\nA,19,54,99,49\nB,19,,99,49\n").errors[3]


def test_utm_waits_for_its_datum():
    asked = Read(OFFICE / "list-utm.csv")
    assert (position(asked), "--datum" in asked.notes) == (None, True)
    assert position(Read(OFFICE / "list-utm.csv", datum="wgs84")) == WAT
    # Indian 1975 puts the same figures to the north-west.
    assert position(Read(OFFICE / "list-utm.csv", datum="indian1975")) == pytest.approx(
        (19.553, 99.736), abs=0.0015
    )


@pytest.mark.parametrize(
    ("text", "mapping"),
    [
        ("name,พิกัด UTM (WGS84) โซน 47,\n,E,N\nA,577620,2161860\n", {}),
        ('name,Easting (m),Northing (m),zone,datum\nA,"577,620","2,161,860",47Q,WGS 84\n', {}),
        ("name,UTM\nA,47Q 577620 2161860\n", {"datum": "wgs84"}),
        ("name,lat,lon\nA,2161860,577620\n", {"datum": "wgs84", "fixed": {"utm_zone": "47"}}),
    ],
)
def test_utm_is_read_in_its_usual_forms(read, text, mapping):
    assert position(read(text, **mapping)) == WAT


def test_a_utm_zone_is_never_guessed(read):
    assert "no zone" in read("name,x,y\nA,577620,2161860\n", datum="wgs84").notes
    # 500,000 m east is the zone's central meridian.
    assert position(read("name,zone,x,y\nA,48,500000,1700000\n", datum="wgs84"))[1] == 105
    assert "outside Thailand" in read("name,zone,x,y\nA,47,2161860,577620\n", datum="wgs84").errors[2]


def test_degrees_on_indian_1975_are_converted(read):
    result = read("name,lat (Indian 1975),lon (Indian 1975)\nA,20.0,99.5\n")
    assert position(result) == pytest.approx((20.0014, 99.496), abs=0.0012)


def test_a_bridge_may_be_placed_in_utm(pier):
    facts = pier("reference,pier,zone,x,y\nB,P,47,577620,2161860\n", datum="wgs84")
    assert (facts["latitude"], facts["longitude"]) == WAT


def test_zero_is_unknown_where_it_cannot_be_meant(read):
    assert Read(OFFICE / "list-zero-unknown.csv").column("latitude") == [None, 19.55]
    assert read("name,built,height\nA,0,0\n").facts == [{"name": "A"}]


def test_a_ditto_mark_takes_the_cell_above(read):
    schools = ["โรงเรียนตัวอย่างหนึ่ง"] * 2 + ["โรงเรียนตัวอย่างสอง"] * 2
    assert Read(OFFICE / "list-ditto.csv").column("campus") == schools
    assert read("name,campus,storeys\nA,S,2\nB,”,〃\nC,-do-,ditto\n").column("storeys") == [2, 2, 2]
    assert "ditto mark" in read("name,campus\nA,”\n").errors[2]
    with pytest.raises(Refused, match="Row 3 has a quotation mark"):
        read('campus,name\nS,A\n",B\nT,C\n",D\n')


@pytest.mark.parametrize(
    "name", ["?????????? 1", "อาคาร".encode("cp874").decode("cp1252"), "อาคาร".encode().decode("cp1252")]
)
def test_a_name_whose_thai_was_lost_is_refused(read, name):
    assert "lost its Thai" in Read(OFFICE / "list-thai-lost.csv").errors[2]
    result = read(f"name,owner\n{name},\nWhich hall??,{name}\n")
    assert (list(result.errors), "“owner”" in result.notes) == ([2], True)


def test_a_row_of_dashes_is_no_building(read):
    assert read("name,storeys\n-,-\nA,2\n").facts == [{"name": "A", "storeys": 2}]


def test_invisible_characters_are_dropped():
    (facts,) = Read(OFFICE / "list-zero-width.csv").facts
    assert (facts["reference"], facts["storeys"], facts["year_built"]) == ("ZW-1", 2, 1997)


def test_the_only_column_of_names_gives_the_names(read):
    assert Read(OFFICE / "list-market-name.csv").column("name") == ["ตลาดตัวอย่างหนึ่ง", "ตลาดตัวอย่างสอง"]
    assert read("park_name,owner_name,storeys\nA,B,2\n").column("name") == ["A"]


@pytest.mark.parametrize("code", ["bbbb", "ว/ด/ปปปป", '"พ.ศ. "bbbb', "[$-107041E]d mmmm yyyy;@", "e"])
def test_a_date_in_a_thai_format_is_a_date(tmp_path, code):
    def dated(book, sheet):
        sheet.write(1, 1, 35494, book.add_format({"num_format": code}))

    path = write_workbook(tmp_path / "a.xlsx", [["name", "built"], ["A"]], dated)
    for each in (path, OFFICE / "list-thai-date-format.xlsx"):
        assert Read(each).column("year_built") == [1997]


def test_one_date_decides_the_order_of_its_whole_column(read):
    assert Read(OFFICE / "damage-month-first.csv").column("damage_date") == ["2014-05-06", "2014-05-25"]
    late = read("name,damage_date\n" + "A,5/6/2014\n" * 600 + "B,5/25/2014\n")
    assert set(late.column("damage_date")) == {"2014-05-06", "2014-05-25"}
    mixed = read("name,damage_date\nA,5/6/2014\nB,5/25/2014\nC,25/5/2014\n")
    assert (mixed.column("damage_date"), list(mixed.errors)) == (["2014-05-25"] * 2, [2])


def test_an_order_that_nothing_proves_is_named_and_can_be_stated(read):
    text = "name,damage_date\nA,5/6/2557\n"
    assert "read day first" in read(text).notes
    assert read(text, date_order="mdy").column("damage_date") == ["2014-05-06"]
    assert "did not swap" in read("name,damage_date\nA,2014-06-05\nB,25/5/2014\n").notes


def test_a_survey_names_its_surveyor_and_day(read):
    (row,) = read("name,ผู้สำรวจ,วันที่สำรวจ\nA,Team 1,25/5/2567\n").rows
    assert (row.surveyor, row.surveyed_on, len(row.extra_columns)) == ("Team 1", "2024-05-25", 2)
    assert list(read("name,surveyor,survey date\nA,Team 1,soon\nB,,soon\n").errors) == [2]


def test_damage_that_cannot_be_is_left_out(read):
    assert "Buddhist year typed with two digits" in left_out("damage-before-built.xlsx")[0]
    assert "before the year built" in read("name,built,damage_date\nA,2020,5/5/2557\n").errors[2]
    assert ["contradicts" in each for each in left_out("damage-contradiction.csv")] == [True, True]


def test_damage_is_read_in_the_words_of_other_scales(read):
    assert Read(OFFICE / "damage-words.csv").column("damage_state") == ["severe", "light", "light"]
    words = read("name,damage_state\nA,เสียหายหนัก\nB,Partial collapse\nC,slightly damaged\n")
    assert words.column("damage_state") == ["severe", "collapsed", "light"]


def test_a_pier_is_read_in_the_words_of_its_drawing(pier):
    (row,) = piers(OFFICE / "pier-drawing-words.csv")
    wanted = {"shape": "circular", "fy_mpa": 390, "fyt_mpa": 235, "tie_spacing_mm": 150, "bar_mm": 25}
    assert wanted.items() <= row.reading.facts.items()
    other = pier("reference,pier,fy (ksc),bar (cm),tie_spacing,diameter\nB,P,SD-40T,DB25,@0.15 m,Ø1000\n")
    assert [other[key] for key in ("fy_mpa", "bar_mm", "tie_spacing_mm", "diameter_mm")] == [
        390,
        25,
        150,
        1000,
    ]


@pytest.mark.parametrize(
    ("text", "spans"),
    [("3x20", [20] * 3), ("20 m x 3", [20] * 3), ("20.0x3", [20] * 3), ("(12x10)", [10] * 12)],
)
def test_a_count_of_spans_is_told_from_their_length(pier, text, spans):
    assert pier(f"reference,pier,span_lengths_m\nB,P,{text}\n")["span_lengths_m"] == spans
    (doubtful,) = piers(OFFICE / "pier-span-length-first.csv")
    assert "20 spans of 3, or 3 spans of 20" in doubtful.refusal.summary()


@pytest.mark.parametrize("mapping", [{}, {"sheet": "buildings"}])
def test_kobos_repeat_gives_each_building_its_school_and_place(mapping):
    result = Read(OFFICE / "kobo-repeat.xlsx", **mapping)
    assert (result.column("name"), result.column("storeys")) == (["อาคาร 1", "อาคาร 2"], [3, 2])
    shared = {"campus": "โรงเรียนตัวอย่าง", "district": "5705", "latitude": 19.55, "longitude": 99.74}
    assert all(shared.items() <= facts.items() for facts in result.facts)
    assert len(set(result.column("reference"))) == 2


def test_a_repeat_takes_no_totals_from_its_visit_and_loses_no_visit_silently(tmp_path):
    sheets = {
        "visit": [["name", "occupants", "_id", "_index"], ["S", 900, 7, 1], ["T", 50, 8, 2]],
        "blocks": [["name", "storeys", "_index", "_parent_index"], ["A", 2, 1, 1]],
        "photos": [["photo", "_index", "_parent_index"], ["a.jpg", 1, 1]],
    }
    with xlsxwriter.Workbook(path := tmp_path / "kobo.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    result = Read(path)
    assert (result.column("name"), result.column("campus"), result.column("occupants")) == (
        ["A"],
        ["S"],
        [None],
    )
    assert "no row in “blocks” (1): 3" in result.notes


def test_an_xls_workbook_reads_as_an_xlsx_does(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Cover").write(0, 0, "บัญชีอาคาร")
    sheet = book.add_sheet("List")
    for at, header in enumerate(["reference", "ชื่อโรงเรียน", "ชื่ออาคาร", "ปีที่สร้าง", "จำนวนชั้น"]):
        sheet.write(0, at, header)
    sheet.write_merge(1, 3, 1, 1, "โรงเรียนตัวอย่าง")
    for row in (1, 2, 3):
        sheet.write(row, 0, row, xlwt.easyxf(num_format_str="0000"))
        sheet.write(row, 2, f"อาคาร {row}")
    sheet.write(1, 3, datetime(1997, 3, 5), xlwt.easyxf(num_format_str="bbbb"))
    sheet.write(2, 4, 3)
    sheet.row(3).set_cell_error(4, "#DIV/0!")
    book.save(path := tmp_path / "list.xls")
    result = Read(path)
    assert result.facts == [
        {"reference": "0001", "campus": "โรงเรียนตัวอย่าง", "name": "อาคาร 1", "year_built": 1997},
        {"reference": "0002", "campus": "โรงเรียนตัวอย่าง", "name": "อาคาร 2", "storeys": 3},
    ]
    assert "#DIV/0!" in result.errors[4]
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(Refused, match="damaged"):
        Read(path)


@pytest.mark.parametrize("name", ["สุวรรณภูมิ", "ภูมิ", "ก", "charset=windows-874 สุ", "★★★"])
def test_valid_utf8_is_always_read_as_utf8(read, name):
    assert decoded(name.encode()) == name
    assert read(f"name\n{name}\n").column("name") == [name]
