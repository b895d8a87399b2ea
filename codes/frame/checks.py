"""What makes a frame impossible, though each of its values is allowed."""

from collections.abc import Iterator

from codes.frame.model.layout import ACROSS, WAYS, Frame, Layout, Row
from codes.frame.model.strength import bar_inset_mm
from codes.frame.wording import SAY
from codes.wording import Message

MOST_SPANS = 20
MOST_STOREYS = 12
MOST_MEMBERS = 1200
THINNEST_PANEL_MM = 40

_LEAST_CLEAR_M = 0.6
_Faults = Iterator[tuple[str, Message]]


def members(frame: Frame) -> int:
    """How many columns and beams: the measure of an analysis's cost."""
    x, y = (len(frame[f"spans_{way}_m"]) for way in WAYS)
    return len(frame["storey_heights_m"]) * ((x + 1) * (y + 1) + x * (y + 1) + y * (x + 1))


def faults(frame: Frame) -> dict[str, list[Message]]:
    """The first fault of each field. Each stage relies on those before it."""
    for stage in (_size, _rows, _gaps, _fit):
        errors: dict[str, list[Message]] = {}
        for path, why in stage(frame):
            errors.setdefault(path, [why])
        if errors:
            return errors
    return {}


def _size(frame: Frame) -> _Faults:
    for key, most in (
        ("spans_x_m", MOST_SPANS),
        ("spans_y_m", MOST_SPANS),
        ("storey_heights_m", MOST_STOREYS),
    ):
        if not 1 <= len(frame[key]) <= most:
            yield key, SAY["count"](most=most)
    if members(frame) > MOST_MEMBERS:
        yield "spans_x_m", SAY["too_many_members"](count=members(frame), most=MOST_MEMBERS)


def _rows(frame: Frame) -> _Faults:
    for kind, check in (("columns", _column), ("beams", _beam), ("panels", _panel)):
        for number, row in enumerate(frame.get(kind, []), start=1):
            for key, why in (*_place(frame, row), *check(row)):
                yield f"{kind}.{number}.{key}", why


def _place(frame: Frame, row: Row) -> _Faults:
    bays = {way: len(frame[f"spans_{way}_m"]) for way in WAYS}
    most = dict.fromkeys(("from_storey", "to_storey"), len(frame["storey_heights_m"]))
    most |= {f"{way}_line": bays[way] + 1 for way in WAYS}
    if way := row.get("direction"):
        most |= {"line": bays[ACROSS[way]] + 1, "bay": bays[way]}
    elif "line" in row or "bay" in row:
        yield "direction", SAY["needs_direction"]()
    yield from ((key, SAY["beyond"](most=limit)) for key, limit in most.items() if row.get(key, 0) > limit)
    if row.get("to_storey", MOST_STOREYS) < row.get("from_storey", 1):
        yield "to_storey", SAY["reversed"]()


def _fits(row: Row, bars: float, size_mm: float) -> bool:
    return bool(size_mm - 2 * bar_inset_mm(row) >= (bars - 1) * row["bar_mm"])


def _column(row: Row) -> _Faults:
    for way in WAYS:
        if not _fits(row, row[f"bars_{way}"], row[f"size_{way}_mm"]):
            yield f"bars_{way}", SAY["bars_do_not_fit"]()


def _beam(row: Row) -> _Faults:
    for key in ("top_bars", "bottom_bars"):
        # They may lie in two layers.
        if not _fits(row, max(row[key] / 2, 2), row["width_mm"]):
            yield key, SAY["bars_do_not_fit"]()
    if not _fits(row, 2, row["depth_mm"]):
        yield "depth_mm", SAY["bars_do_not_fit"]()


def _panel(row: Row) -> _Faults:
    if 0 < row["thickness_mm"] < THINNEST_PANEL_MM:
        yield "thickness_mm", SAY["too_thin"](least=THINNEST_PANEL_MM)
    if bool(row.get("opening_width_m")) != bool(row.get("opening_height_m")):
        yield "opening_height_m" if row.get("opening_width_m") else "opening_width_m", SAY["half_opening"]()


def _gaps(frame: Frame) -> _Faults:
    layout = Layout(frame)
    for storey in layout.storeys:
        for x, y in layout.points:
            if (storey, (x, y)) not in layout.columns:
                yield "columns", SAY["no_column"](storey=storey, x=x, y=y)
    for bay in layout.bays_of({}):
        if bay not in layout.beams:
            yield "beams", SAY["no_beam"](way=bay[0], storey=bay[1], line=bay[2], bay=bay[3])


def _fit(frame: Frame) -> _Faults:
    layout = Layout(frame)
    numbers = {
        id(row): n for kind in ("beams", "panels") for n, row in enumerate(frame.get(kind, []), start=1)
    }
    for bay, beam in layout.beams.items():
        if layout.clear_span(bay) < _LEAST_CLEAR_M:
            yield f"spans_{bay[0]}_m", SAY["no_room"](least=_LEAST_CLEAR_M)
        if layout.clear_height(bay) < _LEAST_CLEAR_M:
            yield f"beams.{numbers[id(beam)]}.depth_mm", SAY["no_room"](least=_LEAST_CLEAR_M)
    for bay, panel in layout.panels.items():
        room = {
            "height_m": layout.heights[bay[1] - 1],
            "opening_width_m": layout.clear_span(bay),
            "opening_height_m": layout.panel_height(bay),
        }
        for key, most in room.items():
            if panel.get(key, 0) > round(most, 6):
                yield f"panels.{numbers[id(panel)]}.{key}", SAY["too_big"](most=most)
