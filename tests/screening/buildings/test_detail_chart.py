import pytest

from codes.facts import read_facts
from codes.screen import screen
from screening.buildings.presenter import BOTTOM, LEFT, RIGHT, TOP, index_chart
from tests.cast import SCHOOL


@pytest.mark.parametrize(("columns", "walls"), [(0.5, 0), (1.5, 2), (2.16, 1.8), (9, 60)])
def test_the_point_is_drawn_in_the_zone_that_was_scored(columns, walls):
    areas = {"column_area_m2": columns, "infill_solid_x_m2": walls, "infill_solid_y_m2": walls}
    result = screen(read_facts(SCHOOL | areas | {"upper_floor_area_m2": 313.2}).facts)["methods"]["tohoku"]
    chart = index_chart(result["chart"])
    point = chart["points"]["x"]

    def beyond(zone):
        line = chart["lines"][zone]
        return (point["x"] - LEFT) / (line["x"] - LEFT) + (BOTTOM - point["y"]) / (BOTTOM - line["y"]) >= 1

    assert ("C" if beyond("C") else "B" if beyond("B") else "A") == result["zone"]
    assert LEFT <= point["x"] < RIGHT
    assert TOP < point["y"] <= BOTTOM
