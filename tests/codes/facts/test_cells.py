import pytest

from codes.errors import Refused
from codes.facts import FACTS, display_value, fact_for_header, parse_cell
from codes.wording import LANGUAGES


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("storeys", "  ", None),
        ("storeys", "2.5", 2.5),
        ("storeys", "ชั้นเดียว", 1),
        ("year_built", "๒๕๔๐", 2540),
        ("floor_area_m2", "12,500.5", 12500.5),
        ("column_area_m2", "9E-2", 0.09),
        ("reference", "0071", "0071"),
        ("torsion", "TRUE", True),
        ("torsion", "มี", True),
        ("torsion", "ไม่ใช่", False),
        ("building_type", "c3", "C3"),
        ("use", "Care Home", "care_home"),
        ("vertical_irregularity", "none", "none"),
        ("level2", "None", []),
        ("level2", "torsion; พื้นเล่นระดับ;", ["torsion", "split_level"]),
    ],
)
def test_a_cell_is_read(key, text, value):
    parsed = parse_cell(key, text)
    assert (parsed, type(parsed)) == (value, type(value))


@pytest.mark.parametrize(
    ("key", "text"),
    [
        *[
            ("height_m", text)
            for text in ("2,5", "0,500", "NaN", "inf", "1e999", "1_0", "10²", "3 4", "30 kg", "9 m2")
        ],
        *[("level2", text) for text in (";", "none; torsion")],
        ("torsion", "maybe"),
        ("torsion", "2"),
        ("building_type", "C"),
    ],
)
def test_a_doubtful_cell_is_refused(key, text):
    with pytest.raises(Refused) as caught:
        parse_cell(key, text)
    assert list(caught.value.errors) == [key]


def test_every_key_and_label_names_its_own_fact():
    for key, fact in FACTS.items():
        for header in (key, fact.label.th, f" {fact.label.en.upper()} "):
            assert fact_for_header(header) == key


def test_a_header_may_carry_its_own_unit_only():
    assert fact_for_header("Total floor area (m2)") == "floor_area_m2"
    assert fact_for_header("Height (ft)") is None


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_choice_reads_back_from_its_label(language):
    for key, fact in FACTS.items():
        values = [choice.value for choice in fact.choices]
        for value in [values, []] if fact.kind == "choices" else values:
            assert parse_cell(key, display_value(key, value, language)) == value
