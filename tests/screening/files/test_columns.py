import csv

import pytest

from codes.errors import Refused
from codes.screen import screen
from screening.files.escaping import as_text
from screening.files.reading import Mapping, open_inventory
from tests.cast import SHARED
from tests.screening.files.files import Read

HOSPITALS = SHARED / "data/inventories/bangkok_hospitals.csv"
OFFICE_LIST = """\
บัญชีอาคารเรียน,,,,,,
ข้อมูล ณ 1 ตุลาคม 2567,,,,,,

ลำดับ,ชื่อโรงเรียน,ที่ตั้ง,,,จำนวนชั้น,ความสูง
,,อำเภอ,จังหวัด,,,(ซม.)
1,บ้านป่าเหมือด,อ.แม่สาย,จ.เชียงราย,,2,750
,,,,,,
ลำดับ,ชื่อโรงเรียน,ที่ตั้ง,,,จำนวนชั้น,ความสูง
2,รวมใจวิทยา,เมือง,เชียงราย,,3,1050
3,,,,,,
,รวม 2 แห่ง,,,,5,1800
หมายเหตุ: สำรวจโดยกองช่าง,,,,,,
"""


def test_an_office_list_reads_as_the_clean_one_does(read):
    result = read(OFFICE_LIST)
    clean = read("name,district,storeys,height_m\nบ้านป่าเหมือด,5709,2,7.5\nรวมใจวิทยา,5701,3,10.5\n")
    assert (result.facts, result.errors) == (clean.facts, {})
    assert [row.number for row in result.rows] == [6, 9]
    assert "(4): 8, 10, 11, 12" in result.notes


@pytest.mark.parametrize("second", ["ชื่ออาคาร,ความสูง", ",m", "-,[m]", "(text),(m)"])
def test_a_second_header_row_is_not_a_building(read, second):
    assert read(f"name,height\n{second}\nA,9\n").facts == [{"name": "A", "height_m": 9}]


@pytest.mark.parametrize("first", ["Campus,school,", "Total,,พาน", "M,hospital,", "G,,"])
def test_a_building_is_not_taken_for_a_header_or_a_total(read, first):
    assert len(read(f"name,use,district\n{first}\nB,school,พาน\n").facts) == 2


def test_an_unlabelled_total_is_not_a_building(read):
    assert "looks like a total" in read("name,storeys\nA,2\nB,3\n,5\n").errors[4]


def test_a_loose_header_counts_only_where_its_values_fit(read):
    result = read("id,ชื่อโรงเรียน,ชื่ออาคาร,เขต,อำเภอ,ประเภท,x,y\n1,ก,ข,12,พาน,รัฐ,587000,2200000\n")
    assert result.facts == [{"campus": "ก", "name": "ข", "province": "57", "district": "5705"}]
    assert list(result.rows[0].extra_columns) == ["id", "เขต", "ประเภท", "x", "y"]
    assert "“ประเภท” is not read as" in result.notes
    assert read("name,x,y\nA,19.9,99.8\n").rows[0].extra_columns == {"x": "19.9", "y": "99.8"}


def test_a_district_is_settled_by_its_code_its_title_or_the_address(read):
    coded = read("อำเภอ,รหัสอำเภอ\nจอมทอง,5002\nแม่สายย,5709\nพาน,5709\n")
    assert coded.column("district") == ["5002", "5709"]
    assert "The code 5709 is Mae Sai" in coded.errors[4]
    assert read("เขต\nจอมทอง\nราษฏร์บูรณะ\nป้อมปราบฯ\n").column("district") == ["1035", "1024", "1008"]
    assert "more than one district" in read("district\nจอมทอง\n").errors[2]
    assert read("จังหวัด,อำเภอ\n57-เชียงราย,01-เมือง\n").column("district") == ["5701"]
    addresses = read("ที่อยู่\n9 ต.เวียง อ.เมือง จ.เชียงราย 57000\nแขวงบางมด เขตจอมทอง กทม.\n12 ถนนพหลโยธิน\n")
    assert addresses.column("district") == ["5701", "1035", None]


def test_the_users_mapping_decides(read):
    result = read(
        "Tag,Lv,name,use\n7,2,x,shop\n",
        columns={"tag": "reference", "Lv": "storeys", "name": ""},
        fixed={"use": "โรงเรียน", "record_of": "campus"},
    )
    assert result.facts == [{"reference": "7", "storeys": 2, "use": "school"}]
    assert (result.rows[0].extra_columns, result.rows[0].whole_campus) == ({"name": "x", "use": "shop"}, True)


@pytest.mark.parametrize(
    ("text", "mapping", "why"),
    [
        ("a,b\nโรงเรียน,2\n", {}, "No header"),
        ("storeys,Storeys\n2,3\n", {}, "More than one column"),
        ("name\nA\n", {"columns": {"nmae": "name"}}, "no column"),
        ("name\nA\n", {"columns": {"name": "title"}}, "not the key"),
        ("name\nA\n", {"fixed": {"storeys": "900"}}, "outside the range"),
        ("plot (ไร่)\n2\n", {"columns": {"plot (ไร่)": "floor_area_m2"}}, "not in a unit"),
    ],
)
def test_a_wrong_mapping_is_refused_but_can_be_previewed(read, tmp_path, text, mapping, why):
    with pytest.raises(Refused, match=why):
        read(text, **mapping)
    with open_inventory(tmp_path / "inventory", Mapping(**mapping), lenient=True) as inventory:
        assert inventory.problems
        assert inventory.columns[0].samples


def test_no_column_is_lost_and_results_are_ignored(read):
    (row,) = read("name,,tel,tel,result_risk\nA,x,1,2,high\n").rows
    assert row.extra_columns == {"Column B": "x", "tel": "1", "tel (D)": "2"}


def test_guarded_text_reads_back(read):
    names = ["=2+3", "'=2+3", "'quoted'", "-5", "@home"]
    assert read("\n".join(["name", *map(as_text, names)])).column("name") == names


def test_a_repeated_reference_and_a_shifted_row_are_refused(read):
    errors = read("reference,name,storeys\nA,x,1\nA,y,1\nB,Hall, east,2\nC,3\n").errors
    assert "Row 2 has the same reference" in errors[3]
    assert "4 cells" in errors[4]
    assert "2 cells" in errors[5]


@pytest.mark.skipif(not HOSPITALS.exists(), reason="the real hospital list is not here")
def test_every_real_hospital_gets_its_district_and_hazard():
    result = Read(HOSPITALS)
    with HOSPITALS.open(encoding="utf-8") as file:
        assert result.column("district") == [row["รหัสเขต"] for row in csv.DictReader(file)]
    assert all(facts["name"] and screen(facts)["site"]["basin_zone"] for facts in result.facts)
    assert len(Read(HOSPITALS, columns={"id_hos": "reference"}).errors) == 1
