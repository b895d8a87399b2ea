from datetime import date

import orjson
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.errors import Refused
from codes.facts import FACTS, read_facts
from codes.wording import LANGUAGES, localise

FLOOR = {"upper_floor_area_m2": 100}


def refusal(raw):
    with pytest.raises(Refused) as caught:
        read_facts(raw)
    return caught.value.by_field()


def warnings(raw, language="en"):
    return localise(read_facts(raw).warnings, language)


def test_values_are_cleaned_and_read_the_same_again():
    raw = {"name": " อาคาร 1 ", "district": "อ.แม่สาย", "storeys": 3.0, "year_built": 2540, "torsion": False}
    facts = read_facts(raw | {"notes": " ", "soil": None}).facts
    assert facts == raw | {"name": "อาคาร 1", "province": "57", "district": "5709", "year_built": 1997}
    assert type(facts["storeys"]) is int
    assert read_facts(facts) == (facts, [])


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *[
            ("storeys", value)
            for value in (0, 0.5, 200.5, True, "3", [3], float("nan"), float("inf"), 10**400)
        ],
        *[("year_built", value) for value in (40, 1997.5, 2200, date.today().year + 2, 3000)],
        *[("name", value) for value in (71, "a\x00b", "\ud83d", "ก" * 501)],
        *[("level2", value) for value in ("torsion", ["tortion"], [["torsion"]], [None])],
        *[("torsion", value) for value in (1, "true")],
        ("occupants", 2.5),
        ("height_m", -3),
        ("upper_floor_area_m2", 0),
        ("upper_floor_area_m2", 1e-300),
        ("building_type", "C9"),
        ("province", True),
        ("province", "Atlantis"),
        ("str_1", 4),
        ("structural_index", 1.01),
        ("ruggieri_hazard", 0.9),
        ("basin_zone", 11),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_bad_value_is_refused_by_its_key(key, value):
    assert list(refusal({key: value})) == [key]


@pytest.mark.parametrize(
    ("raw", "keys"),
    [
        ({"province": "เชียงราย", "district": "บางรัก"}, {"district"}),
        ({"ss": 0.8}, {"ss", "s1"}),
        ({"ss": 0, "s1": 0.2}, {"ss"}),
        ({"ss": 0.8, "s1": 0.2, "basin_zone": 5}, {"basin_zone"}),
        ({"longitude": 99.8, "latitude": None}, {"latitude", "longitude"}),
        ({"latitude": 0, "longitude": 0}, {"latitude"}),
        ({"province": "57", "latitude": 37.1, "longitude": 37.3}, {"latitude", "longitude"}),
        ({"column_area_m2": 0, "short_column_area_m2": 0.1}, {"short_column_area_m2"}),
        (FLOOR | {"column_area_m2": 15.001}, {"column_area_m2"}),
        (FLOOR | {"rc_wall_open_y_m2": 30.001}, {"rc_wall_open_y_m2"}),
        ({"building_type": "W1", "level2": ["sloping_site_other"]}, {"level2"}),
    ],
)
def test_facts_that_contradict_are_refused(raw, keys):
    assert set(refusal(raw)) == keys


def test_every_bad_key_is_named_at_once():
    errors = refusal({"storeys": 0, "soft_story": True, "column_area_m2": 50, "name": "fine"} | FLOOR)
    assert set(errors) == {"storeys", "soft_story", "column_area_m2"}
    assert "soft_storey" in errors["soft_story"][0]


def test_a_swap_is_suggested():
    assert (
        "latitude 19.91, longitude 99.83" in refusal({"latitude": 99.83, "longitude": 19.91})["latitude"][-1]
    )


def test_a_cap_is_explained():
    assert "not a finding" in refusal({"level2": ["plan_cap"]})["level2"][0]


def test_a_position_abroad_needs_no_province():
    raw = {"latitude": 37.07, "longitude": 37.34, "ss": 1.2, "s1": 0.4}
    assert read_facts(raw).facts == raw


def test_level2_keeps_an_empty_list_and_counts_an_item_once():
    assert read_facts({"level2": []}).facts == {"level2": []}
    assert read_facts({"level2": ["retrofit", "retrofit"]}).facts == {"level2": ["retrofit"]}


def test_rounding_and_conversion_are_reported():
    assert read_facts({"storeys": 2.1}).facts == {"storeys": 3}
    assert "2.1 storeys are screened as 3" in warnings({"storeys": 2.1})[0]
    assert warnings({"year_built": 2540}, "th") == ["ปีที่ก่อสร้าง 2540 ถือเป็นปี พ.ศ. ตรงกับ ค.ศ. 1997"]


def test_a_value_on_a_limit_is_within_it():
    for tenths in range(1, 3000):
        raw = {
            "upper_floor_area_m2": tenths / 10,
            "column_area_m2": tenths * 15 / 1000,
            "infill_solid_x_m2": tenths * 30 / 1000,
        }
        assert "over 3%" in warnings(raw)[0]
        assert warnings(raw | {"column_area_m2": tenths * 3 / 1000}) == []


any_text = st.text(st.characters(exclude_categories=()))
scalars = st.none() | st.booleans() | st.integers() | st.floats() | any_text
keys = st.sampled_from([key for key in FACTS if not key.startswith(("str_", "nst_", "org_"))]) | any_text


@given(st.dictionaries(keys, scalars | st.lists(scalars, max_size=2), max_size=4) | scalars)
def test_any_json_is_read_or_refused_in_words_that_can_be_stored(raw):
    try:
        facts = read_facts(raw).facts
    except Refused as refused:
        for language in LANGUAGES:
            assert b"\x00" not in refused.summary(language).encode()
    else:
        assert read_facts(orjson.loads(orjson.dumps(facts))).facts == facts
