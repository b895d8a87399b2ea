import json
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from codes.calculators import run
from codes.errors import Refused
from codes.frame.examples import shophouse, tiny
from codes.frame.geometry import elevations, plan
from codes.frame.inputs import read_frame
from codes.frame.model.layout import Layout
from codes.frame.starting import from_survey
from codes.wording import localise

COLUMN, BEAM = tiny()["columns"][0], tiny()["beams"][0]
PANEL = {"direction": "x", "thickness_mm": 100}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"spans_x_m": []}, "spans_x_m"),
        ({"storey_heights_m": [3] * 13}, "storey_heights_m"),
        ({"spans_x_m": [4] * 20, "spans_y_m": [4] * 20}, "spans_x_m"),
        ({"spans_y_m": [1], "columns": [COLUMN | {"size_y_mm": 900}], "panels": []}, "spans_y_m"),
        ({"columns": [COLUMN | {"x_line": 1}]}, "columns"),
        ({"columns": [COLUMN, COLUMN | {"y_line": 3}]}, "columns.2.y_line"),
        ({"columns": [COLUMN | {"bars_x": 12}]}, "columns.1.bars_x"),
        ({"beams": [BEAM | {"direction": "x"}]}, "beams"),
        ({"beams": [BEAM | {"line": 1}]}, "beams.1.direction"),
        ({"storey_heights_m": [2], "beams": [BEAM | {"depth_mm": 1500}], "panels": []}, "beams.1.depth_mm"),
        ({"panels": [PANEL | {"bay": 2}]}, "panels.1.bay"),
        ({"panels": [PANEL | {"thickness_mm": 0.1}]}, "panels.1.thickness_mm"),
        ({"panels": [PANEL | {"height_m": 3.5}]}, "panels.1.height_m"),
        ({"panels": [PANEL | {"opening_width_m": 1}]}, "panels.1.opening_height_m"),
        ({"panels": [PANEL | {"opening_width_m": 3.9, "opening_height_m": 1}]}, "panels.1.opening_width_m"),
        (
            {"storey_heights_m": [3, 3], "panels": [PANEL | {"from_storey": 2, "to_storey": 1}]},
            "panels.1.to_storey",
        ),
        ({"district": "Nowhere"}, "district"),
    ],
)
def test_an_impossible_frame_is_refused_by_field(change, field):
    with pytest.raises(Refused) as refused:
        read_frame(tiny() | change)
    assert list(refused.value.by_field("th")) == [field]


def test_half_a_site_is_refused():
    with pytest.raises(Refused, match="s1"):
        read_frame(tiny() | {"ss": 0.8})


def test_a_clean_frame_has_the_studys_materials_and_reads_again_unchanged():
    frame = read_frame(tiny())
    assert [frame[f"{name}_mpa"] for name in ("concrete", "bar", "tie", "masonry")] == [24, 300, 240, 6]
    assert read_frame(json.loads(json.dumps(frame))) == frame


def test_later_rows_override_and_the_drawings_show_it():
    raw = shophouse()
    raw["panels"] += [
        PANEL | {"line": 4, "bay": 2, "thickness_mm": 0},
        PANEL | {"line": 1, "bay": 1, "height_m": 1.5},
    ]
    frame = read_frame(raw)
    front, _, _, back, *sides = elevations(frame)
    assert len(sides) == 5
    assert {panel["bay"] for panel in back["panels"]} == {1, 3, 4}
    assert [column["short"] for column in front["columns"][:5]] == [True, True, False, False, False]
    assert [front["panels"][1][key] for key in ("left", "bottom", "width", "height")] == [0.14, 3, 3.72, 1.5]
    assert sum(each["width"] * each["height"] for each in plan(frame)["columns"]) == pytest.approx(1.68)


def test_a_frame_started_from_a_survey_keeps_its_areas():
    areas = {
        "column_area_m2": 1.68,
        "infill_solid_x_m2": 2.4,
        "infill_solid_y_m2": 6,
        "infill_open_y_m2": 2.4,
    }
    frame = read_frame(from_survey({"storeys": 3, "upper_floor_area_m2": 576} | areas)[0])
    drawn = plan(frame)
    shapes = [
        drawn["columns"],
        *([each for each in drawn["panels"] if each["direction"] == way] for way in "xy"),
    ]
    found = [sum(each["width"] * each["height"] for each in group) for group in shapes]
    assert found == pytest.approx([1.68, 2.4, 8.4], rel=0.02)
    assert Layout(frame).weight_kn() == pytest.approx(11 * 576, rel=0.01)


def test_a_surveyed_soft_storey_is_left_open_and_what_is_not_modelled_is_said():
    raw, notes = from_survey({"storeys": 3, "soft_storey": True, "building_type": "C2", "pounding": True})
    assert {bay[1] for bay in Layout(read_frame(raw)).panels} == {2, 3}
    said = " ".join(localise(notes, "en"))
    assert "no concrete walls" in said and "does not show it" in said


AREAS = ("upper_floor_area_m2", "column_area_m2", "infill_solid_x_m2", "infill_open_x_m2", "infill_open_y_m2")


@settings(max_examples=60, deadline=None)
@given(
    st.fixed_dictionaries(
        {},
        optional={key: st.sampled_from([0, 0.01, 0.7, 9, 300, 1e5]) for key in AREAS}
        | {"storeys": st.sampled_from([1, 2.5, 4, 60]), "height_m": st.floats(1, 300)}
        | dict.fromkeys(("soft_storey", "short_columns"), st.booleans()),
    )
)
def test_any_survey_starts_a_frame_that_can_be_read(facts):
    assert read_frame(from_survey(facts)[0])["columns"]


def test_the_calculator_points_long_work_to_the_job():
    assert "as a job" in run("frame", shophouse() | {"records": 1})["errors"]["records"][0]
    assert "as a job" in run("frame", shophouse() | {"storey_heights_m": [3] * 8})["errors"]["input"][0]


def test_without_opensees_the_calculator_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "openseespy", None)
    assert "pip install openseespy" in run("frame", tiny())["errors"]["input"][0]


def test_opensees_is_never_loaded_into_the_caller():
    check = "import sys, codes.frame as frame; frame.available(); sys.exit('openseespy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
