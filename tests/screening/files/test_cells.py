from datetime import date

import pytest

from codes.facts.dates import parse_date


def test_buddhist_years_are_converted_and_reported(read):
    result = read("name,built\nA,2540\nB,๒๕๔๐\nC,1997\nD,พ.ศ. 2540\nE,15 ม.ค. 2540\nF,1997-06-01T10:00\n")
    assert result.column("year_built") == [1997] * 6
    assert "Buddhist Era" in result.notes


def test_an_old_temples_year_is_buddhist_where_the_header_says_so(read):
    assert read("ชื่อวัด,ปีที่สร้าง (พ.ศ.)\nก,2325\nข,2540\n").column("year_built") == [1782, 1997]


def test_a_buddhist_leap_day_exists(read):
    assert parse_date("29/02/2567") == date(2024, 2, 29)
    result = read("name,built\nA,29/02/2567\nB,29/02/2568\nC,1/2/40\n")
    assert (result.column("year_built"), list(result.errors)) == ([2024], [3, 4])


def test_swapped_axes_and_values_that_are_none_name_their_row_and_column(read):
    errors = read("name,lat,lon,height\nA,99.83,19.91,\nB,0,0,\nC,,,NaN\nD,x,99.8,\n").errors
    assert "swapped" in errors[2]
    assert 3 not in errors
    assert errors[4] == "height_m: “NaN” is not a number."
    assert errors[5] == "latitude: “x” is not a number."


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("height", "12.5 ม.", "height_m", 12.5),
        ("height", "30 ft", "height_m", 9.144),
        ("ความสูง (ซม.)", "1250", "height_m", 12.5),
        ("height_ft", "9 m", "height_m", 9),
        ("พื้นที่ใช้สอย", "1 200 ตร.ว.", "floor_area_m2", 4800),
        ("จำนวนชั้น", "๓ ชั้น", "storeys", 3),
        ("storeys", "ไม่ทราบ", "storeys", None),
        ("SOFT STORY", "✓", "soft_storey", True),
        ("soft_storey", "-", "soft_storey", None),
        ("str_1", "N/A", "str_1", "na"),
        ("ประเภท", "โรงเรียน", "use", "school"),
        ("พิกัด", "19°54'36\"N 99°49'48\"E", "longitude", 99.83),
        ("พิกัด", "19.91, 99.83", "latitude", 19.91),
    ],
)
def test_a_cell_is_read_as_it_was_meant(read, header, cell, key, value):
    assert read(f"name\t{header}\nA\t{cell}\n").column(key) == [value]


@pytest.mark.parametrize(
    ("key", "cell"),
    [
        ("height_m", "9 ตร.ม."),
        ("floor_area_m2", "2 ไร่"),
        ("storeys", "2-3"),
        ("torsion", "x"),
        ("reference", "1.05E+11"),
    ],
)
def test_a_doubtful_cell_refuses_its_row(read, key, cell):
    assert read(f"name,{key}\nA,{cell}\n").errors[2].startswith(key)


def test_the_decimal_mark_comes_from_the_numbers_or_is_asked_for(read):
    assert read("height;floor area\n7,5;1.200\n3,25;1.200,5\n").column("floor_area_m2") == [1200, 1200.5]
    assert read("height;floor area\n7.5;1,200\n").column("floor_area_m2") == [1200]
    unclear = "name;floor area;occupants\nA;1,200;\nB;;1,200\n"
    result = read(unclear)
    assert "could be 1200 or 1.2" in result.errors[2]
    assert result.column("occupants") == [1200]
    assert read(unclear, decimal=",").column("floor_area_m2") == [1.2]


def test_one_stray_decimal_comma_does_not_shrink_the_thousands(read):
    result = read('name,height,floor area\nA,"7,5","1,200"\nB,3,"2,400"\n')
    assert (result.facts, list(result.errors)) == ([], [2, 3])
