"""A first frame from a survey, for an engineer to correct."""

import math
from typing import Any

from codes.facts import Facts
from codes.fragility.constants import VALUES
from codes.frame.checks import MOST_MEMBERS, MOST_SPANS, MOST_STOREYS, THINNEST_PANEL_MM, members
from codes.frame.inputs import SITE_KEYS
from codes.frame.model.layout import ACROSS, WAYS, Frame, Row
from codes.frame.model.strength import round_area
from codes.frame.wording import NOTES
from codes.methods.assumptions import fact_label
from codes.methods.ground_storey import walls_of
from codes.thailand.regulation import regulation_for, seismic_design_for
from codes.wording import Message

_SPAN_M, _PLAN_RATIO, _FLOOR_M2, _STOREYS = 4.0, 1.5, 96.0, 2
_COLUMN_SHARE = 0.003  # of the floors carried
_BAR_MM, _STEEL_SHARE, _PANEL_MM, _BEAM_MM = 16, 0.012, 100, 400
# Diameter and spacing, as in the storey model.
_TIES_MM = {"pre_code": (6, 200), "code": (9, 150), "post_benchmark": (9, 100)}
_NOT_SHOWN = ("torsion", "plan_irregularity", "reentrant_corner", "out_of_plane_setback", "in_plane_setback",
    "split_level", "sloping_site", "pounding", "deterioration")  # fmt: skip


def from_survey(facts: Facts) -> tuple[dict[str, Any], list[Message]]:
    """Input that `read_frame` accepts, from any clean facts, and notes on what was guessed. Never refuses."""
    notes = [NOTES["guessed"]()]
    if facts.get("building_type", "C1") not in ("C1", "C3") or any(walls_of(facts, way).rc for way in WAYS):
        notes.append(NOTES["not_a_frame"]())
    raw = {key: facts[key] for key in SITE_KEYS if key in facts} | _grid(facts, notes)
    if facts.get("year_built", math.inf) < VALUES["old_before_year"]:
        raw["concrete_mpa"] = VALUES["old_concrete_mpa"]
    raw["columns"] = [_column(facts, raw, notes)]
    raw["beams"] = [
        {"width_mm": 200, "depth_mm": _BEAM_MM, "top_bars": 4, "bottom_bars": 3, "bar_mm": _BAR_MM}
    ]
    raw["panels"] = [row for way in WAYS for row in _panels(facts, raw, way, notes)]
    if facts.get("soft_storey") and len(raw["storey_heights_m"]) > 1:
        above = raw["panels"] or [{"direction": way, "thickness_mm": _PANEL_MM} for way in WAYS]
        raw["panels"] = [row | {"from_storey": 2} for row in above]
        notes.append(NOTES["soft"]())
    if facts.get("short_columns") or facts.get("short_column_area_m2"):
        height = round(0.6 * (raw["storey_heights_m"][0] - _BEAM_MM / 1000), 1)
        raw["panels"].append({"direction": "x", "line": 1, "thickness_mm": _PANEL_MM, "height_m": height})
        notes.append(NOTES["short"]())
    return raw, notes + [NOTES["left_out"](fact=fact_label(key)) for key in _NOT_SHOWN if facts.get(key)]


def _within(key: str, value: float, least: float, most: float, notes: list[Message]) -> float:
    if not least <= value <= most and (note := NOTES["changed"](fact=fact_label(key))) not in notes:
        notes.append(note)
    return min(max(value, least), most)


def _grid(facts: Facts, notes: list[Message]) -> Frame:
    needed = ("storeys", "height_m", "upper_floor_area_m2", "column_area_m2")
    notes += [NOTES["unknown"](fact=fact_label(key)) for key in needed if key not in facts]
    surveyed = facts.get("storeys") or _STOREYS
    storeys = math.ceil(_within("storeys", surveyed, 1, MOST_STOREYS, notes))
    height = _within(
        "height_m", facts.get("height_m", VALUES["storey_height_m"] * surveyed) / surveyed, 2, 8, notes
    )
    floor = (
        facts.get("upper_floor_area_m2") or facts.get("floor_area_m2") or _FLOOR_M2 * surveyed
    ) / surveyed
    bays_y = min(max(round(math.sqrt(floor / _PLAN_RATIO) / _SPAN_M), 1), MOST_SPANS)
    bays_x = min(max(round(floor / _SPAN_M**2 / bays_y), 1), MOST_SPANS)
    while True:
        span = math.sqrt(floor / (bays_x * bays_y))
        grid = {"spans_x_m": [span] * bays_x, "spans_y_m": [span] * bays_y}
        if members(grid | {"storey_heights_m": [height] * storeys}) <= MOST_MEMBERS:
            break
        bays_x, bays_y = (bays_x - 1, bays_y) if bays_x > bays_y else (bays_x, bays_y - 1)
    span = round(_within("upper_floor_area_m2", span, 2.5, 15, notes), 2)
    return {
        "spans_x_m": [span] * bays_x,
        "spans_y_m": [span] * bays_y,
        "storey_heights_m": [round(height, 2)] * storeys,
    }


def _floor_m2(grid: Frame) -> float:
    return float(sum(grid["spans_x_m"]) * sum(grid["spans_y_m"]))


def _column(facts: Facts, grid: Frame, notes: list[Message]) -> Row:
    count = math.prod(len(grid[f"spans_{way}_m"]) + 1 for way in WAYS)
    usual = max(_COLUMN_SHARE * _floor_m2(grid) * len(grid["storey_heights_m"]), 0.2**2 * count)
    side = 1000 * math.sqrt(facts.get("column_area_m2", usual) / count)
    side = round(_within("column_area_m2", side, 150, 1500, notes))
    bar = 12 if side < 200 else _BAR_MM if side < 500 else 25
    bars = min(max(round(_STEEL_SHARE * side**2 / round_area(bar) / 4) + 1, 2), 12)
    tie, spacing = _TIES_MM[seismic_design_for(facts, regulation_for(facts))]
    steel = {"bars_x": bars, "bars_y": bars, "bar_mm": bar, "tie_mm": tie, "tie_spacing_mm": spacing}
    return {"size_x_mm": side, "size_y_mm": side, **steel}


def _panels(facts: Facts, grid: Frame, way: str, notes: list[Message]) -> list[Row]:
    """Whole lines of wall, outermost first, as thick as gives the surveyed area."""
    keys = [f"infill_{kind}_{way}_m2" for kind in ("solid", "open")]
    if not any(key in facts for key in keys):
        notes.append(NOTES["no_walls"](way=way))
    spans, count = grid[f"spans_{way}_m"], len(grid[f"spans_{ACROSS[way]}_m"]) + 1
    free = sorted(range(1, count + 1), key=lambda line: min(line - 1, count - line))
    length = sum(spans) - len(spans) * grid["columns"][0]["size_x_mm"] / 1000
    window = {
        "opening_width_m": round(length / len(spans) / 2, 2),
        "opening_height_m": round((grid["storey_heights_m"][0] - _BEAM_MM / 1000) / 2, 2),
    }
    present = [key for key in keys if facts.get(key)]
    rows = []
    for index, key in enumerate(present, start=1):
        on_one_line_mm = 1000 * facts[key] / length
        # Two lines where the area allows, since one alone would twist the frame.
        wanted = max(round(on_one_line_mm / _PANEL_MM), 2 if on_one_line_mm >= 2 * THINNEST_PANEL_MM else 1)
        taken = min(wanted, len(free) - (len(present) - index))
        lines, free = free[:taken], free[taken:]
        thickness = round(_within(key, on_one_line_mm / taken, THINNEST_PANEL_MM, 500, notes))
        opening = window if "open" in key else {}
        rows += [
            {"direction": way, "line": line, "thickness_mm": thickness, **opening} for line in sorted(lines)
        ]
    return rows
