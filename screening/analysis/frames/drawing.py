"""Plans and elevations, laid out for `analysis/frames/drawing.html`. Those that are alike are drawn once."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from codes.frame import geometry
from codes.frame.geometry import Shape

WIDTH, MOST_HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 400, 380, 60, 24, 16, 62
# In pixels: the thinnest that a member is drawn, and the least gap that has room for its length.
_THINNEST, _ROOM_ACROSS, _ROOM_UP = 2.5, 28, 14


class Sheet:
    """From metres, upward, to the picture. Positions are text, which a template does not localise."""

    def __init__(self, across: Sequence[float], up: Sequence[float]) -> None:
        self.across, self.up = across, up
        self.scale = min((WIDTH - LEFT - RIGHT) / across[-1], MOST_HEIGHT / up[-1], 45)
        self.bottom = round(TOP + self.scale * up[-1])

    def x(self, metres: float) -> float:
        return LEFT + self.scale * metres

    def y(self, metres: float) -> float:
        return self.bottom - self.scale * metres

    def box(self, shape: Shape, kind: str) -> dict[str, str]:
        width, height = (max(self.scale * shape[side], _THINNEST) for side in ("width", "height"))
        x, y = self.x(shape["left"] + shape["width"] / 2), self.y(shape["bottom"] + shape["height"] / 2)
        sides = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
        return {name: f"{value:.1f}" for name, value in sides.items()} | {"kind": kind}

    def frame(self, title: str, way: str, boxes: list[dict[str, str]], is_plan: bool) -> dict[str, Any]:
        rows = self.up if is_plan else [(low + high) / 2 for low, high in pairwise(self.up)]
        return {
            "title": title,
            "way": way,
            "is_plan": is_plan,
            "boxes": boxes,
            "height": self.bottom + BOTTOM,
            "bottom": self.bottom,
            "right": round(self.x(self.across[-1])),
            "lines": [f"{self.x(each):.1f}" for each in self.across],
            "rows": [f"{self.y(each):.1f}" for each in rows],
            "spans": [(f"{self.x(at):.1f}", size) for at, size in self._gaps(self.across, _ROOM_ACROSS)],
            "heights": [(f"{self.y(at):.1f}", size) for at, size in self._gaps(self.up, _ROOM_UP)],
        }

    def _gaps(self, lines: Sequence[float], room: float) -> list[tuple[float, str]]:
        gaps = [((low + high) / 2, high - low) for low, high in pairwise(lines)]
        return [(at, f"{round(size, 2):g}") for at, size in gaps if size * self.scale >= room]


def drawings(frame: dict[str, Any]) -> list[dict[str, Any]]:
    plans = [geometry.plan(frame, storey + 1) for storey in range(len(frame["storey_heights_m"]))]
    return [
        *(_plan(*each) for each in _alike(plans, "storey")),
        *(_elevation(*each) for each in _alike(geometry.elevations(frame), "line")),
    ]


def _alike(views: list[Shape], key: str) -> list[tuple[Shape, str]]:
    """Each different view, with the storeys or lines that share it."""
    shapes = [view | {key: None} for view in views]
    numbers: dict[int, list[str]] = {}
    for view, shape in zip(views, shapes, strict=True):
        numbers.setdefault(shapes.index(shape), []).append(str(view[key]))
    return [(views[first], ", ".join(shared)) for first, shared in numbers.items()]


def _plan(plan: Shape, storeys: str) -> dict[str, Any]:
    sheet = Sheet(plan["lines"]["x"], plan["lines"]["y"])
    boxes = [
        sheet.box(each, "low" if each["part_height"] else "pierced" if each["pierced"] else "panel")
        for each in plan["panels"]
    ]
    boxes += [sheet.box(each, "column") for each in plan["columns"]]
    return sheet.frame(_("Plan, storey %(storeys)s") % {"storeys": storeys}, "x", boxes, is_plan=True)


def _elevation(view: Shape, lines: str) -> dict[str, Any]:
    sheet, panels = Sheet(view["lines"], view["levels"]), view["panels"]
    boxes = [
        *(
            sheet.box(each, "low" if each["part_height"] else "pierced" if each["opening"] else "panel")
            for each in panels
        ),
        *(sheet.box(each["opening"], "opening") for each in panels if each["opening"]),
        *(sheet.box(each, "beam") for each in view["beams"]),
        *(sheet.box(each, "short" if each["short"] else "column") for each in view["columns"]),
    ]
    title = _("Elevation along %(way)s, line %(lines)s") % {"way": view["direction"], "lines": lines}
    return sheet.frame(title, view["direction"], boxes, is_plan=False)
