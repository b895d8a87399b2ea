import pytest

from codes.errors import Refused
from codes.facts.members import sum_members

COLUMN = {"count": 12, "width_cm": 30, "depth_cm": 30, "short": False}
WALL = {"direction": "x", "material": "infill", "openings": False, "length_m": 8, "thickness_cm": 10}


def test_members_are_summed_by_kind_and_direction():
    concrete = WALL | {"direction": "y", "material": "rc", "openings": True, "count": 3}
    areas = sum_members(
        {"columns": [COLUMN, COLUMN | {"count": 2, "short": True}], "walls": [WALL, concrete]}
    )
    assert {key: area for key, area in areas.items() if area} == {
        "column_area_m2": 1.26,
        "short_column_area_m2": 0.18,
        "infill_solid_x_m2": 0.8,
        "rc_wall_open_y_m2": 2.4,
    }


def test_what_was_not_counted_stays_unknown():
    assert sum_members({"columns": [], "walls": []}) == {}
    assert sum_members({"columns": [COLUMN]}) == {"column_area_m2": 1.08}


def test_every_bad_row_is_named():
    with pytest.raises(Refused) as caught:
        sum_members({"columns": [COLUMN, COLUMN | {"width_cm": 0.3}], "walls": [WALL | {"direction": None}]})
    assert caught.value.by_field() == {
        "members": [
            "Columns, row 2, width (cm): 0.3 is outside the range 5 to 1000.",
            "Walls, row 1, direction: This is needed.",
        ]
    }


@pytest.mark.parametrize("members", [[], {"beams": []}, {"columns": 3}, {"walls": [3]}])
def test_the_wrong_shape_is_refused(members):
    with pytest.raises(Refused) as caught:
        sum_members(members)
    assert list(caught.value.errors) == ["members"]
