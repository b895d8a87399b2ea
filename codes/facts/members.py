"""Columns and walls as a surveyor counts them, summed into the area facts."""

from collections.abc import Mapping
from typing import Any

from codes.errors import Refused
from codes.facts.consistency import WALL_AREAS
from codes.facts.inputs import read_declared
from codes.facts.model import Choice, Fact
from codes.facts.values import read_list
from codes.wording import Message, Phrase, phrase

_FIELD = "members"
# Enough places to keep any measurement, and few enough to drop float error: 12 × 0.3 × 0.3 is 1.08.
_DECIMALS = 8

_NOT_MEMBERS = phrase(
    "members.shape",
    "Members are an object with two lists, columns and walls, and each row of those is an object.",
)
_COLUMN_ROW = phrase("members.column_row", "Columns, row {row}, {field}: {why}")
_WALL_ROW = phrase("members.wall_row", "Walls, row {row}, {field}: {why}")
_REQUIRED = phrase("members.required", "This is needed.")


def _field(key: str, kind: str, en: str, **limits: Any) -> tuple[str, Fact]:
    return key, Fact(key, kind, _FIELD, phrase(f"members.field.{key}", en), **limits)


def _options(*options: tuple[str, str]) -> tuple[Choice, ...]:
    return tuple(Choice(value, phrase(f"members.option.{value}", en)) for value, en in options)


_COUNT = _field("count", "integer", "number", minimum=1, maximum=100_000)
# The least sizes catch metres typed where centimetres are asked for.
_COLUMN = dict(
    [
        _COUNT,
        _field("width_cm", "number", "width (cm)", minimum=5, maximum=1000),
        _field("depth_cm", "number", "depth (cm)", minimum=5, maximum=1000),
        _field("short", "boolean", "short column"),
    ]
)
_MATERIALS = _options(("infill", "Masonry"), ("rc", "Reinforced concrete"))
_WALL = dict(
    [
        _COUNT,
        _field("direction", "choice", "direction", choices=_options(("x", "X"), ("y", "Y"))),
        _field("material", "choice", "material", choices=_MATERIALS),
        _field("openings", "boolean", "door or window"),
        _field("length_m", "number", "length (m)", minimum=0.1, maximum=10_000),
        _field("thickness_cm", "number", "thickness (cm)", minimum=3, maximum=500),
    ]
)


def sum_members(members: Any) -> dict[str, float]:
    """The area facts, in m². A list with no rows gives none of its facts: uncounted is not zero."""
    if not isinstance(members, Mapping) or members.keys() - {"columns", "walls"}:
        raise Refused.field(_FIELD, _NOT_MEMBERS())
    columns, column_faults = _read_rows(members.get("columns"), _COLUMN, {"short": False}, _COLUMN_ROW)
    walls, wall_faults = _read_rows(members.get("walls"), _WALL, {"count": 1, "openings": False}, _WALL_ROW)
    if column_faults or wall_faults:
        raise Refused({_FIELD: column_faults + wall_faults})
    areas = _column_areas(columns) | _wall_areas(walls)
    return {key: round(area, _DECIMALS) for key, area in areas.items()}


def _column_areas(columns: list[dict[str, Any]]) -> dict[str, float]:
    areas: dict[str, float] = {}
    for column in columns:
        area = column["count"] * column["width_cm"] * column["depth_cm"] / 10_000
        areas["column_area_m2"] = areas.get("column_area_m2", 0) + area
        # With no row marked short the area stays unknown; a 0 would cancel a "yes" to short columns.
        if column["short"]:
            areas["short_column_area_m2"] = areas.get("short_column_area_m2", 0) + area
    return areas


def _wall_areas(walls: list[dict[str, Any]]) -> dict[str, float]:
    areas = dict.fromkeys(WALL_AREAS, 0.0) if walls else {}
    for wall in walls:
        material = "rc_wall" if wall["material"] == "rc" else "infill"
        key = f"{material}_{'open' if wall['openings'] else 'solid'}_{wall['direction']}_m2"
        areas[key] += wall["count"] * wall["length_m"] * wall["thickness_cm"] / 100
    return areas


def _read_rows(
    raw_rows: Any, fields: dict[str, Fact], defaults: dict[str, Any], fault: Phrase
) -> tuple[list[dict[str, Any]], list[Message]]:
    rows, faults = [], []
    for number, raw in enumerate([] if raw_rows is None else read_list(_FIELD, raw_rows), start=1):
        if not isinstance(raw, Mapping):
            raise Refused.field(_FIELD, _NOT_MEMBERS())
        values, errors = read_declared(raw, fields)
        row = defaults | values
        errors.update({key: [_REQUIRED()] for key in fields if key not in row and key not in errors})
        for key, reasons in errors.items():
            name = fields[key].label() if key in fields else key
            faults.append(fault(row=number, field=name, why=reasons[0]))
        rows.append(row)
    return rows, faults
