"""The geometry of Tohoku's column index and wall index chart, in the units of its SVG."""

import math
from typing import Any

LEFT, RIGHT, TOP, BOTTOM = 52, 344, 14, 214
HEADROOM = 1.15
MOST_TICKS = 5


def index_chart(chart: dict[str, Any]) -> dict[str, Any]:
    """Wall index across, column index up. `chart` is the method's: two points and each line's intercepts."""
    drawn = [chart["x"], chart["y"], *chart["lines"]]
    across = _ticks(max(each["wall_index"] for each in drawn))
    up = _ticks(max(each["column_index"] for each in drawn))

    def x(wall_index: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * wall_index / across[-1], 1)

    def y(column_index: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * column_index / up[-1], 1)

    return {
        "left": LEFT,
        "right": RIGHT,
        "top": TOP,
        "bottom": BOTTOM,
        "across": [{"at": x(tick), "label": f"{tick:g}"} for tick in across],
        "up": [{"at": y(tick), "label": f"{tick:g}"} for tick in up],
        "lines": {
            line["zone"]: {"x": x(line["wall_index"]), "y": y(line["column_index"])}
            for line in chart["lines"]
        },
        "points": {
            way: {**chart[way], "x": x(chart[way]["wall_index"]), "y": y(chart[way]["column_index"])}
            for way in ("x", "y")
        },
    }


def _ticks(largest: float) -> list[float]:
    """Round numbers from 0 to just past `largest`."""
    span = largest * HEADROOM or 1
    power = 10 ** math.floor(math.log10(span / MOST_TICKS))
    interval = next(size * power for size in (1, 2, 5, 10, 20) if size * power * MOST_TICKS >= span)
    return [round(count * interval, 12) for count in range(math.ceil(span / interval) + 1)]
