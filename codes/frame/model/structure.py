"""The frame in OpenSees. Joints lie at floor level, with rigid zones to the faces of the members."""

import math
from itertools import pairwise
from typing import NamedTuple

import openseespy.opensees as ops

from codes.frame.model.layout import CLOSED_GAP_M, WAYS, Bay, Frame, Layout, Point, Row
from codes.frame.model.sections import (
    TAGS,
    beam_section,
    column_integration,
    column_section,
    material,
    shear_rigidity_kn,
    with_shear_springs,
)
from codes.frame.model.strength import hinge_length_m, panel_struts, shear_strength_kn

GRAVITY = 9.81
MEMBER_ITERATIONS = ("-iter", 20, 1e-6)


class Column(NamedTuple):
    """A whole column, or its part between the tops of part-height panels."""

    element: int
    point: Point
    section: Row
    shear_strengths_kn: list[float]  # along x and y
    shear_rigidity_kn: float
    axial_kn: float
    swaying_shares: dict[str, float]  # of the storey's height, over which it takes the storey's sway
    short: bool


class Structure:
    def __init__(self, frame: Frame) -> None:
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.frame = frame
        self.layout = layout = Layout(frame)
        self.joints = {
            (level, point): self._node(*layout.position(point), height)
            for level, height in enumerate(layout.levels)
            for point in layout.points
        }
        for point in layout.points:
            ops.fix(self.joints[0, point], 1, 1, 1, 1, 1, 1)
        self.floors = [self._floor(storey) for storey in layout.storeys]
        self.columns: dict[int, list[Column]] = {storey: [] for storey in layout.storeys}
        self._stops: dict[tuple[int, Point], dict[float, int]] = {}
        self._sections = {id(row): column_section(frame, row) for row in frame["columns"]}
        self._sections |= {id(row): beam_section(frame, row) for row in frame["beams"]}
        for storey, point in layout.columns:
            self._column(storey, point)
        for bay in layout.beams:
            self._beam(bay)

    def load_gravity(self) -> None:
        new_pattern()
        for storey, point in self.layout.columns:
            ops.load(
                self.joints[storey, point], 0.0, 0.0, -self.layout.joint_kn(storey, point), 0.0, 0.0, 0.0
            )

    def add_infill(self, both_diagonals: bool = True) -> None:
        """Panels are laid once the frame carries its weight, so they take none of it."""
        for bay in self.layout.panels:
            storey, ends = bay[1], self.layout.ends(bay)
            for foot, head in (ends, ends[::-1]) if both_diagonals else (ends,):
                stops, height = self._stops[storey, head], self.layout.panel_height(bay)
                stop = min(stops, key=lambda each: abs(each - height))
                self._struts(bay, self.joints[storey - 1, foot], stops[stop])

    def drifts(self, way: str) -> list[float]:
        """Each storey's drift ratio at whichever edge moves more, with its sign."""
        half_width = self.layout.lines["y" if way == "x" else "x"][-1] / 2
        moved = [[0.0] * 6, *(ops.nodeDisp(floor) for floor in self.floors)]
        drifts = []
        for (below, above), height in zip(pairwise(moved), self.layout.heights, strict=True):
            sway = above[WAYS.index(way)] - below[WAYS.index(way)]
            drifts.append((sway + math.copysign(half_width * (above[5] - below[5]), sway)) / height)
        return drifts

    def _node(self, *place: float) -> int:
        tag = next(TAGS)
        ops.node(tag, *map(float, place))
        return tag

    def _floor(self, storey: int) -> int:
        x, y = (self.layout.lines[way][-1] for way in WAYS)
        centre, mass = (
            self._node(x / 2, y / 2, self.layout.levels[storey]),
            self.layout.floor_kn(storey) / GRAVITY,
        )
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.mass(centre, mass, mass, 0.0, 0.0, 0.0, mass * (x * x + y * y) / 12)
        ops.rigidDiaphragm(3, centre, *(self.joints[storey, point] for point in self.layout.points))
        return centre

    def _column(self, storey: int, point: Point) -> None:
        layout, row = self.layout, self.layout.columns[storey, point]
        clear, axial = layout.column_height(storey, point), layout.axial_kn(storey, point)
        braces = {way: layout.braced_at(way, storey, point) for way in WAYS}
        stops = {0.0: self.joints[storey - 1, point]}
        for height in sorted(braces["x"] + braces["y"]):
            if height - max(stops) >= CLOSED_GAP_M:
                stops[height] = self._node(*layout.position(point), layout.levels[storey - 1] + height)
        stops[clear] = self.joints[storey, point]
        self._stops[storey, point] = stops
        rigidity = shear_rigidity_kn(self.frame, row)
        for foot, head in pairwise(stops):
            free = [free_height(braces[way], (foot + head) / 2, clear) for way in WAYS]
            strengths = [
                shear_strength_kn(self.frame, row, way, height, axial)
                for way, height in zip(WAYS, free, strict=True)
            ]
            section = with_shear_springs(self._sections[id(row)], rigidity, strengths)
            points = column_integration(section, head - foot, hinge_length_m(self.frame, row, min(free) / 2))
            joint = clear - layout.heights[storey - 1] if head == clear else 0.0
            axes, element = next(TAGS), next(TAGS)
            ops.geomTransf("PDelta", axes, 0.0, 1.0, 0.0, "-jntOffset", 0.0, 0.0, 0.0, 0.0, 0.0, joint)
            ops.element(
                "forceBeamColumn", element, stops[foot], stops[head], axes, points, *MEMBER_ITERATIONS
            )
            shares = {way: (clear - max(braces[way], default=0)) / layout.heights[storey - 1] for way in WAYS}
            column = Column(element, point, row, strengths, rigidity, axial, shares, len(stops) > 2)
            self.columns[storey].append(column)

    def _beam(self, bay: Bay) -> None:
        x, y = (1.0, 0.0) if bay[0] == "x" else (0.0, 1.0)
        start, end = self.layout.half_columns(bay)
        axes, points, element = next(TAGS), next(TAGS), next(TAGS)
        ops.geomTransf(
            "Linear", axes, y, -x, 0.0, "-jntOffset", x * start, y * start, 0.0, -x * end, -y * end, 0.0
        )
        ops.beamIntegration("Lobatto", points, self._sections[id(self.layout.beams[bay])], 3)
        joints = (self.joints[bay[1], point] for point in self.layout.ends(bay))
        ops.element("forceBeamColumn", element, *joints, axes, points, *MEMBER_ITERATIONS)

    def _struts(self, bay: Bay, foot: int, head: int) -> None:
        """Of unit area, and scaled so that their slope between the joints gives the panel's own sway law."""
        length = math.dist(ops.nodeCoord(foot), ops.nodeCoord(head))
        cosine = self.layout.span(bay) / length
        to_strain = self.layout.panel_height(bay) * cosine / length
        laws = [
            material(
                "Concrete01",
                -strut.peak_kn / cosine,
                -strut.peak_drift * to_strain,
                -strut.residual_kn / cosine,
                -strut.residual_drift * to_strain,
            )
            for strut in panel_struts(self.layout, bay)
        ]
        if laws:
            both = next(TAGS)
            ops.uniaxialMaterial("Parallel", both, *laws)
            ops.element("Truss", next(TAGS), foot, head, 1.0, both)


def free_height(braces: list[float], at: float, clear: float) -> float:
    above = min((each for each in braces if each > at), default=clear)
    return above - max((each for each in braces if each <= at), default=0.0)


def new_pattern() -> int:
    tag = next(TAGS)
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    return tag
