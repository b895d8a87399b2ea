import pytest

from codes.calculators import run
from codes.ground.landslide_inputs import example_landslide

FRAME = {
    "storey_height_m": 3,
    "column_mm": 300,
    "column_bars": 4,
    "column_steel_pct": 0.44,
    "tie_mm": 10,
    "tie_spacing_mm": 100,
    "beam_depth_mm": 350,
    "stirrup_pct": 0.2,
    "beam_steel_pct": 0.7,
    "foundation_depth_mm": 500,
    "slab_mm": 200,
    "upstand_mm": 800,
    "upstand_steel_pct": 0.4,
}


def check(wall=None, **changes):
    inputs = example_landslide() | {"force_kpa": 50} | changes
    inputs["wall"] |= wall or {}
    return run("landslide", inputs)


def framed(force, height, **frame):
    return check(force_kpa=force, debris_height_m=height, buttress=None, footing=None, frame=FRAME | frame)


def test_a_failed_check_says_what_to_change_and_to_what():
    assert (
        check(force_kpa=90)["advice"][0]
        == "Wall's vertical steel: raise from 452 mm²/m to at least 567 mm²/m."
    )


@pytest.mark.parametrize(
    ("height", "areas"),
    [
        (1.0, [50 / 0.159, 50 / 1.291 / 0.8, 50 / 1.07]),
        (1.001, [None, 50 / 0.18 / 0.8, 50 / 0.15]),
        (2.0, [None, 50 / 0.18 / 0.8, 50 / 0.15]),
        (2.001, [None] * 3),
    ],
)
def test_steel_by_debris_height(height, areas):
    result = check(debris_height_m=height)
    assert list(result["required"].values()) == pytest.approx(areas)
    assert [result["checks"][name] for name in result["required"]] == [
        "pass" if area else "unknown" for area in areas
    ]


def test_the_gap_in_our_copy_is_named_and_can_be_filled():
    assert "missing from our copy" in check(debris_height_m=1.5)["advice"][0]
    assert check(debris_height_m=1.5, wall_divisor=0.05)["required"]["wall_vertical_steel"] == 1000
    too_high = check(debris_height_m=2.1, wall_divisor=0.05)
    assert too_high["verdict"] == "unknown"
    assert "structural calculation" in too_high["advice"][0]


@pytest.mark.parametrize(
    ("area", "bar", "status"),
    [
        (0, None, "pass"),
        (100, 12, "pass"),
        (100, 11, "fail"),
        (101, 12, "fail"),
        (50, None, "unknown"),
        (None, 12, "unknown"),
    ],
)
def test_openings(area, bar, status):
    assert check({"opening_cm2": area, "opening_bar_mm": bar})["checks"]["wall_openings"] == status


@pytest.mark.parametrize(("thickness", "status"), [(149, "fail"), (150, "unknown"), (200, "pass")])
def test_thickness_when_the_layers_are_unknown(thickness, status):
    assert check({"thickness_mm": thickness, "double_layer": None})["checks"]["wall_thickness"] == status


@pytest.mark.parametrize(
    ("force", "height", "column", "beam"),
    [
        (78, 0.9, "pass", "pass"),
        (79, 0.5, "pass", "fail"),
        (20, 1.0, "pass", "fail"),
        (150, 1.1, "fail", "fail"),
        (151, 0.5, "unknown", "unknown"),
        (20, 1.11, "unknown", "unknown"),
    ],
)
def test_the_frame_table_covers_both_force_and_height(force, height, column, beam):
    result = framed(force, height)
    assert (result["checks"]["frame_column"], result["checks"]["frame_beam"]) == (column, beam)
    assert result["provisional"] is True


def test_a_fixed_minimum_fails_beyond_the_table():
    assert framed(200, 0.5, column_mm=250)["checks"]["frame_column"] == "fail"


def test_a_buttress_and_a_frame_together_are_refused():
    assert list(check(frame=FRAME)["errors"]) == ["frame"]
