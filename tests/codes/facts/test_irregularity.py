import pytest

from codes.facts.irregularity import plan_irregularity, vertical_irregularity


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"soft_storey": False}, None),
        ({"soft_storey": False, "short_columns": False}, "none"),
        ({"split_level": True}, "moderate"),
        ({"split_level": True, "short_columns": True}, "severe"),
        ({"sloping_site": True, "building_type": "C3"}, "moderate"),
        ({"sloping_site": True, "building_type": "W1"}, "severe"),
        ({"vertical_irregularity": "moderate", "soft_storey": True}, "severe"),
        ({"vertical_irregularity": "none", "cripple_wall": True}, "moderate"),
        ({"vertical_irregularity": "severe", "split_level": True}, "severe"),
    ],
)
def test_vertical(facts, expected):
    assert vertical_irregularity(facts) == expected


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"non_parallel": False}, None),
        ({"torsion": False}, False),
        ({"torsion": False, "reentrant_corner": True}, True),
        ({"plan_irregularity": False, "torsion": True}, True),
    ],
)
def test_plan(facts, expected):
    assert plan_irregularity(facts) == expected
