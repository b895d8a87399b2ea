"""Whole frames, as `read_frame` takes them. Their dimensions are ours."""

from typing import Any

_SITE = {"province": "Chiang Rai", "district": "Mueang Chiang Rai"}


def tiny() -> dict[str, Any]:
    """One bay and one storey, walled along y."""
    column = {
        "size_x_mm": 200,
        "size_y_mm": 200,
        "bars_x": 2,
        "bars_y": 2,
        "bar_mm": 16,
        "tie_spacing_mm": 200,
    }
    return _SITE | {
        "spans_x_m": [4],
        "spans_y_m": [4],
        "storey_heights_m": [3],
        "columns": [column],
        "beams": [{"width_mm": 200, "depth_mm": 400, "top_bars": 3, "bottom_bars": 2, "bar_mm": 16}],
        "panels": [{"direction": "y", "thickness_mm": 100, "opening_width_m": 2, "opening_height_m": 1.2}],
    }


def shophouse() -> dict[str, Any]:
    """The study's floors, columns and walls: 576 m², 1.68 m², and 2.4 and 8.4 m² between column centres."""
    column = {
        "size_x_mm": 280,
        "size_y_mm": 300,
        "bars_x": 3,
        "bars_y": 3,
        "bar_mm": 16,
        "tie_spacing_mm": 200,
    }
    return _SITE | {
        "spans_x_m": [4, 4, 4, 4],
        "spans_y_m": [4, 4, 4],
        "storey_heights_m": [3, 3, 3],
        "columns": [column],
        "beams": [{"width_mm": 200, "depth_mm": 400, "top_bars": 4, "bottom_bars": 3, "bar_mm": 16}],
        "panels": [
            {"direction": "x", "line": 4, "thickness_mm": 150},
            {"direction": "y", "thickness_mm": 140},
        ],
    }
