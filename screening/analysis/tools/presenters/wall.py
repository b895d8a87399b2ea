"""A section through a landslide wall and its support. Sizes that were given are to scale."""

from django.utils.translation import gettext as _

from codes.ground.findings import STATUS, worst
from screening.analysis.tools.presenters.shown import Values, rounded
from screening.core.language import current_language

GROUND, FACE, TALLEST, WIDEST = 200, 170, 165, 190
THINNEST = 6
FILLS = {"pass": "#a9d0f0", "fail": "#7a1468", "unknown": "#e1e6ec"}
# In metres, for drawing a member whose size was not given. Such a size is never printed.
USUAL = {"wall": 2.4, "storey": 3.0, "projection": 0.8, "thickness": 0.2, "slab": 0.3, "bay": 2.5}

Box = tuple[float, float, float, float]  # left and bottom, from the wall's foot; width; height


def wall_drawing(diagram: Values, checks: dict[str, str]) -> Values:
    wall, debris = diagram["wall"] or {}, diagram["debris_height_m"]
    height = wall.get("height_m") or USUAL["wall"]
    thickness = _metres(wall, "thickness_mm", "thickness")
    if diagram["support"] == "frame":
        members = _frame(diagram["frame"] or {}, thickness)
    else:
        members = _buttress(diagram["buttress"] or {}, diagram["footing"] or {}, thickness, height)
    members.insert(0, (_("Wall"), ("wall", "concrete"), [(0, 0, thickness, height)]))
    boxes = [box for _name, _checks, each in members for box in each]
    scale = min(
        TALLEST / max(debris, *(bottom + up for _left, bottom, _across, up in boxes)),
        WIDEST / max(left + across for left, _bottom, across, _up in boxes),
        45 / max(-bottom for _left, bottom, _across, _up in boxes),
    )
    drawn = []
    for name, prefixes, each in members:
        status = worst(status for check, status in checks.items() if check.startswith(prefixes))
        outline = "".join(_outline(box, scale) for box in each)
        said = STATUS[status].text(current_language())
        drawn.append({"name": name, "status": said, "fill": FILLS[status], "outline": outline})
    top = GROUND - debris * scale
    return {
        "members": drawn,
        "debris_top": f"{top:.1f}",
        "arrow": f"{(top + GROUND) / 2:.1f}",
        "force": rounded(diagram["force_kpa"]),
        "height": rounded(debris),
    }


def _metres(member: Values, key: str, usual: str) -> float:
    return float(member.get(key) or 0) / 1000 or USUAL[usual]


def _buttress(
    buttress: Values, footing: Values, wall: float, height: float
) -> list[tuple[str, tuple[str, ...], list[Box]]]:
    projection, slab = (
        buttress.get("projection_m") or USUAL["projection"],
        _metres(footing, "slab_mm", "slab"),
    )
    return [
        (_("Buttress"), ("buttress",), [(wall, 0, projection, height)]),
        (_("Footing"), ("footing",), [(-slab, -slab, wall + projection + 2 * slab, slab)]),
    ]


def _frame(frame: Values, wall: float) -> list[tuple[str, tuple[str, ...], list[Box]]]:
    storey, bay = frame.get("storey_height_m") or USUAL["storey"], USUAL["bay"]
    column, beam = _metres(frame, "column_mm", "slab"), _metres(frame, "beam_depth_mm", "slab")
    depth = _metres(frame, "foundation_depth_mm", "slab")
    columns: list[Box] = [(wall, 0, column, storey), (wall + column + bay, 0, column, storey)]
    return [
        (_("Columns"), ("frame_column", "frame_ties", "frame_storey"), columns),
        (_("Beam"), ("frame_beam",), [(wall + column, storey - beam, bay, beam)]),
        (_("Foundation"), ("frame_foundation",), [(0, -depth, wall + 2 * column + bay, depth)]),
    ]


def _outline(box: Box, scale: float) -> str:
    left, bottom, across, up = (length * scale for length in box)
    return (
        f"M{FACE + left:.1f} {GROUND - bottom:.1f}h{max(across, THINNEST):.1f}v{-up:.1f}H{FACE + left:.1f}Z"
    )
