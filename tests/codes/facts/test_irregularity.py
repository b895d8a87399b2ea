import pytest

from codes.facts.irregularity import irregularity_warnings, plan_irregularity, vertical_irregularity


@pytest.mark.parametrize(
    ("facts", "expected", "warnings"),
    [
        ({"soft_storey": False}, None, 0),
        ({"soft_storey": False, "short_columns": False}, "none", 0),
        ({"split_level": True}, "moderate", 0),
        ({"split_level": True, "short_columns": True}, "severe", 0),
        ({"sloping_site": True, "building_type": "C3"}, "moderate", 0),
        ({"sloping_site": True, "building_type": "W1"}, "severe", 0),
        ({"vertical_irregularity": "moderate", "soft_storey": True}, "moderate", 1),
        ({"vertical_irregularity": "none", "cripple_wall": True}, "none", 1),
        ({"vertical_irregularity": "severe", "split_level": True}, "severe", 0),
    ],
)
def test_vertical(facts, expected, warnings):
    assert (vertical_irregularity(facts), len(irregularity_warnings(facts))) == (expected, warnings)


@pytest.mark.parametrize(
    ("facts", "expected", "warnings"),
    [
        ({"non_parallel": False}, None, 0),
        ({"torsion": False}, False, 0),
        ({"torsion": False, "reentrant_corner": True}, True, 0),
        ({"plan_irregularity": False, "torsion": True}, False, 1),
    ],
)
def test_plan(facts, expected, warnings):
    assert (plan_irregularity(facts), len(irregularity_warnings(facts))) == (expected, warnings)
