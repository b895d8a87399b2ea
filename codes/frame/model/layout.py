"""Which section and panel stands where. Storeys, lines and bays count from 1; a later row overrides."""

from itertools import accumulate, product
from typing import Any

Frame = dict[str, Any]
Row = dict[str, Any]
Point = tuple[int, int]  # x line, y line
Bay = tuple[str, int, int, int]  # direction, storey, line, bay

WAYS = ("x", "y")
ACROSS = {"x": "y", "y": "x"}
# A panel that stops this close to the beam reaches it.
CLOSED_GAP_M = 0.1


class Layout:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.heights: list[float] = frame["storey_heights_m"]
        self.levels = [0.0, *accumulate(self.heights)]
        self.lines = {way: [0.0, *accumulate(frame[f"spans_{way}_m"])] for way in WAYS}
        self.storeys = range(1, len(self.heights) + 1)
        self.points = list(product(self._lines_of("x"), self._lines_of("y")))
        self.columns: dict[tuple[int, Point], Row] = {
            (storey, (x, y)): row
            for row in frame["columns"]
            for storey in self._storeys_of(row)
            for x, y in product(*(self._lines_of(way, row.get(f"{way}_line")) for way in WAYS))
        }
        self.beams = {bay: row for row in frame["beams"] for bay in self.bays_of(row)}
        panels = {bay: row for row in frame.get("panels", []) for bay in self.bays_of(row)}
        self.panels = {bay: row for bay, row in panels.items() if row["thickness_mm"]}

    def bays_of(self, row: Row) -> list[Bay]:
        return [
            (way, storey, line, bay)
            for way in ([row["direction"]] if "direction" in row else WAYS)
            for storey in self._storeys_of(row)
            for line in self._lines_of(ACROSS[way], row.get("line"))
            for bay in ([row["bay"]] if "bay" in row else range(1, len(self.lines[way])))
        ]

    def position(self, point: Point) -> tuple[float, float]:
        return self.lines["x"][point[0] - 1], self.lines["y"][point[1] - 1]

    def ends(self, bay: Bay) -> tuple[Point, Point]:
        way, _, line, number = bay
        return ((number, line), (number + 1, line)) if way == "x" else ((line, number), (line, number + 1))

    def bays_at(self, way: str, storey: int, point: Point) -> list[Bay]:
        along, line = point if way == "x" else point[::-1]
        return [(way, storey, line, bay) for bay in (along - 1, along) if 0 < bay < len(self.lines[way])]

    def span(self, bay: Bay) -> float:
        return float(self.frame[f"spans_{bay[0]}_m"][bay[3] - 1])

    def half_columns(self, bay: Bay) -> list[float]:
        return [self.columns[bay[1], end][f"size_{bay[0]}_mm"] / 2000 for end in self.ends(bay)]

    def clear_span(self, bay: Bay) -> float:
        return self.span(bay) - sum(self.half_columns(bay))

    def clear_height(self, bay: Bay) -> float:
        return float(self.heights[bay[1] - 1] - self.beams[bay]["depth_mm"] / 1000)

    def column_height(self, storey: int, point: Point) -> float:
        """From the floor to the underside of the deepest beam."""
        return min(self.clear_height(bay) for way in WAYS for bay in self.bays_at(way, storey, point))

    def panel_height(self, bay: Bay) -> float:
        clear = self.clear_height(bay)
        height: float = self.panels[bay].get("height_m", clear)
        return clear if height > clear - CLOSED_GAP_M else height

    def braced_at(self, way: str, storey: int, point: Point) -> list[float]:
        """The heights at which part-height panels stop against a column."""
        heights = (self.panel_height(bay) for bay in self.bays_at(way, storey, point) if bay in self.panels)
        top = self.column_height(storey, point) - CLOSED_GAP_M
        return sorted(height for height in heights if height <= top)

    def floor_kpa(self, storey: int) -> float:
        floor: float = self.frame["floor_kpa"]
        return float(self.frame.get("roof_kpa", floor) if storey == self.storeys[-1] else floor)

    def floor_kn(self, storey: int) -> float:
        return self.floor_kpa(storey) * self.lines["x"][-1] * self.lines["y"][-1]

    def weight_kn(self) -> float:
        return sum(map(self.floor_kn, self.storeys))

    def joint_kn(self, storey: int, point: Point) -> float:
        x, y = (sum(self.span(bay) for bay in self.bays_at(way, storey, point)) / 2 for way in WAYS)
        return self.floor_kpa(storey) * x * y

    def axial_kn(self, storey: int, point: Point) -> float:
        return sum(self.joint_kn(above, point) for above in self.storeys[storey - 1 :])

    def _storeys_of(self, row: Row) -> range:
        return range(row.get("from_storey", 1), row.get("to_storey", len(self.heights)) + 1)

    def _lines_of(self, way: str, only: int | None = None) -> list[int]:
        return [only] if only else list(range(1, len(self.lines[way]) + 1))
