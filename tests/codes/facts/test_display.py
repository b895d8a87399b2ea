import re

import pytest

from codes.facts import FACTS, GROUPS, describe, display_value


@pytest.mark.parametrize(
    ("key", "value", "en", "th"),
    [
        ("year_built", 1997, "1997", "พ.ศ. 2540"),
        ("province", "57", "Chiang Rai", "เชียงราย"),
        ("floor_area_m2", 1200.0, "1,200 m²", "1,200 ตร.ม."),
        ("structural_index", 0, "0", "0"),
        ("torsion", False, "No", "ไม่ใช่"),
        ("torsion", None, "Unknown", "ไม่ทราบ"),
    ],
)
def test_a_value_is_shown_in_each_language(key, value, en, th):
    assert (display_value(key, value, "en"), display_value(key, value, "th")) == (en, th)


def test_facts_come_in_the_order_of_their_groups():
    assert list(dict.fromkeys(fact.group for fact in FACTS.values())) == list(GROUPS)


def test_every_question_and_type_is_offered():
    questions = {"str": 21, "nst": 47, "org": 12}
    assert {f"{name}_{n + 1}" for name, count in questions.items() for n in range(count)} <= FACTS.keys()
    assert len(FACTS["building_type"].choices) == 17


def test_the_thai_form_is_in_thai():
    for fact in describe("th")["facts"]:
        for item in (fact, *fact["choices"]):
            assert re.search("[ก-๙]", item["label"])
            assert item["help"] is None or re.search("[ก-๙]", item["help"])


def test_level2_items_say_where_they_fit_and_what_suggests_them():
    (level2,) = (fact for fact in describe("en")["facts"] if fact["key"] == "level2")
    items = {item["value"]: item for item in level2["choices"]}
    assert items["beam_column_offset"]["building_types"] == ["C1", "C2"]
    assert items["beam_column_offset"]["suggested_by"] == ["beams_off_columns"]
    assert items["torsion"]["building_types"] is None
    assert {FACTS[key].kind for item in items.values() for key in item["suggested_by"]} == {"boolean"}
