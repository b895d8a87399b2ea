import pytest

from codes.methods import METHODS
from tests.codes.methods.buildings import assumed, result_of

MEMBERS = {"upper_floor_area_m2": 500, "column_area_m2": 2}


@pytest.mark.parametrize(("share", "zone"), [(0.0066, "C"), (0.00396, "B")])
def test_tohoku_on_a_line_is_in_the_safer_zone(share, zone):
    for floors in range(100, 400, 7):
        assert result_of("tohoku", upper_floor_area_m2=floors, column_area_m2=floors * share)["zone"] == zone


def test_tohokus_chart_agrees_with_its_scores():
    result = result_of("tohoku", **MEMBERS, infill_open_x_m2=3, rc_wall_solid_y_m2=1)
    line = next(line for line in result["chart"]["lines"] if line["zone"] == "C")
    for way in "xy":
        point = result["chart"][way]
        assert sum(point[axis] / line[axis] for axis in point) == pytest.approx(result[way])


def test_only_the_weaker_directions_walls_are_assumed():
    names = assumed(result_of("tohoku", **MEMBERS, infill_solid_x_m2=3))
    assert names == {"infill_solid_y_m2", "infill_open_y_m2", "rc_wall_solid_y_m2", "rc_wall_open_y_m2"}


@pytest.mark.parametrize(("area", "q4"), [(None, 0.5), (0.4, 0.8), (2, 0.5)])
def test_ncree_short_columns(area, q4):
    result = result_of("ncree", **MEMBERS, short_columns=True, short_column_area_m2=area)
    assert result["score"] == pytest.approx(q4 * result_of("ncree", **MEMBERS)["score"])


def test_ncree_scores_a_building_of_walls_alone():
    walls = {"column_area_m2": 0, "short_column_area_m2": 0, "rc_wall_solid_x_m2": 3}
    result = result_of("ncree", **MEMBERS | walls)
    assert result["x"] > result["y"] == 0


def test_the_priority_index_needs_neither_site_nor_storeys():
    result = result_of("priority_index", **MEMBERS, ss=None, s1=None, storeys=None)
    assert (result["score"], result["level"], result["provisional"]) == (0.2, None, True)


def test_a_score_is_never_shown_as_the_threshold_that_it_misses():
    assert [METHODS["ncree"].shown(score) for score in (0.9962, 1.0, 0.79999, 0.712)] == [
        "0.996",
        "1.00",
        "0.79999",
        "0.71",
    ]
