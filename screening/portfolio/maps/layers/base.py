"""What an optional layer of the map is made of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import shapely
from django.utils.functional import Promise

from screening.accounts.access import Action
from screening.buildings.filters import BuildingFilter
from screening.core.area import Area

Words = str | Promise
ON = "on"
# The colours of common/levels.css, and one between high and medium.
PURPLE, ORCHID, LILAC, SKY, GREY = "#7a1468", "#b055a5", "#d9a0d6", "#a9d0f0", "#c9ced6"
OUTLINES = {
    "triangle": "M12 2 23 21H1z",
    "diamond": "M12 1.5 22.5 12 12 22.5 1.5 12z",
    "square": "M4 4h16v16H4z",
    "circle": "M3.5 12a8.5 8.5 0 1 0 17 0 8.5 8.5 0 1 0-17 0z",
    "line": "M1 18 9 9l6 5 8-8",
    "area": "M1 3h22v18H1z",
}


@dataclass(frozen=True)
class Key:
    """One line of a legend, and the look of every mark that names it."""

    name: str
    label: Words
    colour: str
    shape: Literal["triangle", "diamond", "square", "circle", "line", "area"] = "circle"
    dashed: bool = False

    @property
    def outline(self) -> str:
        return OUTLINES[self.shape]


class Popup(NamedTuple):
    """Shown as text, never as HTML."""

    title: Words
    lines: Sequence[Words] = ()
    url: str = ""


class Mark(NamedTuple):
    where: tuple[float, float] | shapely.Geometry  # (longitude, latitude), lines or polygons
    key: str
    # A function is called only for the few marks that are sent. It must not query.
    popup: Popup | Callable[[], Popup]
    stands_for: int = 1  # how many things are at this point


class Row(NamedTuple):
    cells: Sequence[Words]  # the first heads the row
    url: str = ""


class Table(NamedTuple):
    title: Words
    columns: Sequence[Words]
    rows: Sequence[Row]
    note: Words = ""


class Asked(NamedTuple):
    filters: BuildingFilter  # valid; it has `user`, `chosen`, `buildings()` and `query()`
    choice: str  # one of the layer's `choices`, or ON


class View(NamedTuple):
    area: Area  # what is visible, widened to whole cells
    zoom: int
    cell_degrees: float  # points in one cell become one marker


@dataclass(frozen=True)
class Layer:
    name: str
    title: Words
    legend: tuple[Key, ...]  # worst first: a group takes the look of its worst member
    caveat: Words
    marks: Callable[[Asked, View], Iterable[Mark]]
    tables: Callable[[Asked], Sequence[Table]]
    choices: tuple[tuple[str, Words], ...] = ()  # with none, the layer is just on or off
    needs: Action = Action.READ
    replaces_buildings: bool = False  # its points stand where the risk markers would

    @property
    def parameter(self) -> str:
        return f"layer_{self.name}"
