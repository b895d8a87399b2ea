"""The frame as rectangles to draw: {left, bottom, width, height} in metres, with y or height upward."""

from typing import Any

from codes.frame.model.layout import ACROSS, WAYS, Bay, Frame, Layout, Point

Shape = dict[str, Any]


def elevations(frame: Frame) -> list[Shape]:
    """One for each line, those along x first:

    {direction, line, width, height, lines (where the columns stand), levels, columns, beams, panels}.
    Every rectangle has its `storey`. A column has `short` (a part-height panel in this plane braces it).
    A panel has `bay`, `part_height` and `opening` (a rectangle, drawn centred, or None).
    """
    layout = Layout(frame)
    return [
        _elevation(layout, way, line + 1) for way in WAYS for line in range(len(layout.lines[ACROSS[way]]))
    ]


def plan(frame: Frame, storey: int = 1) -> Shape:
    """{storey, width, height, lines: {x, y}, columns, panels}.

    A column has `x_line` and `y_line`; a panel has `direction`, `line`, `bay`, `part_height` and `pierced`.
    """
    layout = Layout(frame)
    columns = []
    for point in layout.points:
        (x, y), row = layout.position(point), layout.columns[storey, point]
        wide, deep = (row[f"size_{way}_mm"] / 1000 for way in WAYS)
        columns.append(_box(x - wide / 2, y - deep / 2, wide, deep, x_line=point[0], y_line=point[1]))
    return {
        "storey": storey,
        "width": layout.lines["x"][-1],
        "height": layout.lines["y"][-1],
        "lines": layout.lines,
        "columns": columns,
        "panels": [_panel_in_plan(layout, bay) for bay in sorted(layout.panels) if bay[1] == storey],
    }


def _box(left: float, bottom: float, width: float, height: float, **more: Any) -> Shape:
    sides = {"left": left, "bottom": bottom, "width": width, "height": height}
    return {name: round(value, 4) for name, value in sides.items()} | more


def _start(layout: Layout, bay: Bay) -> float:
    return layout.lines[bay[0]][bay[3] - 1] + layout.half_columns(bay)[0]


def _part_height(layout: Layout, bay: Bay) -> bool:
    return layout.panel_height(bay) < layout.clear_height(bay)


def _elevation(layout: Layout, way: str, line: int) -> Shape:
    bays = layout.bays_of({"direction": way, "line": line})
    points = [point for point in layout.points if point[WAYS.index(ACROSS[way])] == line]
    return {
        "direction": way,
        "line": line,
        "width": layout.lines[way][-1],
        "height": layout.levels[-1],
        "lines": layout.lines[way],
        "levels": layout.levels,
        "columns": [_column(layout, way, storey, point) for storey in layout.storeys for point in points],
        "beams": [_beam(layout, bay) for bay in bays],
        "panels": [_panel(layout, bay) for bay in bays if bay in layout.panels],
    }


def _column(layout: Layout, way: str, storey: int, point: Point) -> Shape:
    size = layout.columns[storey, point][f"size_{way}_mm"] / 1000
    left, short = (
        layout.position(point)[WAYS.index(way)] - size / 2,
        bool(layout.braced_at(way, storey, point)),
    )
    return _box(left, layout.levels[storey - 1], size, layout.heights[storey - 1], storey=storey, short=short)


def _beam(layout: Layout, bay: Bay) -> Shape:
    depth = layout.beams[bay]["depth_mm"] / 1000
    return _box(
        _start(layout, bay), layout.levels[bay[1]] - depth, layout.clear_span(bay), depth, storey=bay[1]
    )


def _panel(layout: Layout, bay: Bay) -> Shape:
    left, bottom = _start(layout, bay), layout.levels[bay[1] - 1]
    width, height = layout.clear_span(bay), layout.panel_height(bay)
    wide, high = (layout.panels[bay].get(key, 0) for key in ("opening_width_m", "opening_height_m"))
    opening = _box(left + (width - wide) / 2, bottom + (height - high) / 2, wide, high) if wide else None
    more = {"storey": bay[1], "bay": bay[3], "part_height": _part_height(layout, bay), "opening": opening}
    return _box(left, bottom, width, height, **more)


def _panel_in_plan(layout: Layout, bay: Bay) -> Shape:
    way, _, line, number = bay
    thickness, length = layout.panels[bay]["thickness_mm"] / 1000, layout.clear_span(bay)
    along, across = _start(layout, bay), layout.lines[ACROSS[way]][line - 1] - thickness / 2
    sides = (along, across, length, thickness) if way == "x" else (across, along, thickness, length)
    pierced, low = bool(layout.panels[bay].get("opening_width_m")), _part_height(layout, bay)
    return _box(*sides, direction=way, line=line, bay=number, part_height=low, pierced=pierced)
