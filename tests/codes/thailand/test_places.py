import csv
from collections import Counter
from pathlib import Path

import pytest

from codes.errors import Refused
from codes.thailand.places import DISTRICTS, PROVINCES, districts_of, resolve_place

INVENTORIES = Path(__file__).parents[4] / "shared" / "data" / "inventories"


def codes_of(province, district):
    return tuple(place and place.code for place in resolve_place(province, district))


def inventory(name):
    if not (INVENTORIES / name).exists():
        pytest.skip("the real inventories are not beside this checkout")
    with (INVENTORIES / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_whole_country_is_listed():
    assert (len(PROVINCES), len(DISTRICTS), len(districts_of("10"))) == (77, 928, 50)


def test_every_district_resolves_from_its_code_and_names():
    for code, district in DISTRICTS.items():
        province = PROVINCES[district.province_code]
        assert resolve_place(None, int(code)) == (province, district)
        assert resolve_place(f"จังหวัด{province.name_th}", f"อ.{district.name_th}") == (province, district)
        if code not in ("1404", "1413"):  # both are Bang Sai in English
            assert resolve_place(province.name_en.upper(), district.name_en.lower()) == (province, district)


def test_a_name_alone_resolves_only_when_one_district_has_it():
    counts = Counter(district.name_th for district in DISTRICTS.values())
    for district in DISTRICTS.values():
        if counts[district.name_th] == 1:
            assert resolve_place(None, district.name_th)[1] == district
        else:
            with pytest.raises(Refused, match=PROVINCES[district.province_code].name_en):
                resolve_place(None, district.name_th)


@pytest.mark.parametrize(
    ("province", "district", "expected"),
    [
        (None, " \u200b", (None, None)),
        (57, "", ("57", None)),
        (57.0, "5701.0", ("57", "5701")),
        ("๕๗", "๕๗๐๙", ("57", "5709")),
        ("TH-57", None, ("57", None)),
        ("จ. เชียงราย", "อำเภอ เมือง", ("57", "5701")),
        ("\ufeffเชียง\u200bราย\xa0", "เเม่สาย", ("57", "5709")),
        ("ChiangRai Province", "Amphoe Muang", ("57", "5701")),
        ("chiang  rai", "Mueang District", ("57", "5701")),
        (None, "Muang Chiang Rai", ("57", "5701")),
        ("ลําปาง", "อําเภอเมืองลําปาง", ("52", "5201")),
        (None, "บางนํ้าเปรี้ยว", ("24", "2403")),
        ("อยุธยา", "เมือง", ("14", "1401")),
        (None, "เมืองพระนครศรีอยุธยา", ("14", "1401")),
        ("กทม.", "เขตบางรัก", ("10", "1004")),
        ("กรุงเทพฯ", "จอมทอง", ("10", "1035")),
        ("เชียงใหม่", "จอมทอง", ("50", "5002")),
        ("สุราษฎร์ฯ", "เมืองฯ", ("84", "8401")),
        ("จ.อุบลฯ", "อ.วารินฯ", ("34", "3415")),
        (None, "เมืองประจวบฯ", ("77", "7701")),
        ("นครศรีฯ", None, ("80", None)),
        ("Phang Nga", None, ("82", None)),
        (None, "Amphawa", ("75", "7503")),
        (None, "เมืองปาน", ("52", "5213")),
    ],
)
def test_spellings(province, district, expected):
    assert codes_of(province, district) == expected


@pytest.mark.parametrize(
    ("province", "district", "fields", "why"),
    [
        ("Atlantis", "แม่สาย", ["province"], "Atlantis"),
        ("Atlantis", "Nowhere", ["province", "district"], "Nowhere"),
        ("นครฯ", None, ["province"], "นครฯ"),
        ("อุบล", None, ["province"], "อุบล"),
        ("เชียงราย", "แม่ฯ", ["district"], "แม่ฯ"),
        (-57, None, ["province"], "-57"),
        (5.7, None, ["province"], r"5\.7"),
        (True, None, ["province"], "not a Thai province"),
        ("จังหวัด", None, ["province"], "not a Thai province"),
        ("เชียงราย", "บางรัก", ["district"], "not a district of Chiang Rai.*Bangkok"),
        ("เชียงราย", 1004, ["district"], "not a district of Chiang Rai"),
        (None, "เมือง", ["district"], "Give the province"),
        ("Bangkok", "Mueang", ["district"], "Bangkok has no"),
        (None, "จอมทอง", ["district"], "Bangkok.*Chiang Mai"),
        ("Ayutthaya", "Bang Sai", ["district"], "1404.*1413"),
    ],
)
def test_refusals_name_the_field_and_the_way_out(province, district, fields, why):
    with pytest.raises(Refused, match=why) as refusal:
        resolve_place(province, district)
    assert list(refusal.value.errors) == fields


def test_real_school_list():
    rows = inventory("chiang_rai_schools.csv")
    found = {resolve_place(row["province"], row["district"])[1] for row in rows}
    assert found == set(districts_of("57"))


def test_real_hospital_list_names_agree_with_its_codes():
    rows = inventory("bangkok_hospitals.csv")
    assert [codes_of("กทม.", row["เขต"])[1] for row in rows] == [row["รหัสเขต"] for row in rows]
