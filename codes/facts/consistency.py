"""Checks between facts: contradictions, which are refused, and doubts, which only warn."""

from collections.abc import Iterator, Mapping
from typing import Any

from codes.facts.catalogue import FACTS, LEVEL2_CAPS, LEVEL2_ITEMS
from codes.facts.model import Facts
from codes.thailand.position import position_warnings
from codes.wording import Message, phrase

WALL_AREAS = tuple(key for key in FACTS if key.startswith(("infill_", "rc_wall_")))

# Percentages of the upper floor area. More than these is a slip of units.
MOST_PERCENT = {"column_area_m2": 15} | dict.fromkeys(WALL_AREAS, 30)
_USUAL_COLUMN_PERCENT = 3
# Far more than float error and far less than a tape can measure, so a value on a limit stays on it.
_SLACK = 1 + 1e-12

# A box round Thailand and its islands. No outline is exact enough to refuse a position near a border.
_SOUTH, _NORTH, _WEST, _EAST = 5.5, 20.6, 97.2, 105.8

_PAIRS = (("ss", "s1"), ("s1", "ss"), ("latitude", "longitude"), ("longitude", "latitude"))

_Faults = Iterator[tuple[str, Message]]

_NEEDS_PARTNER = phrase(
    "facts.needs_partner", "Give {given} and {missing} together, or neither: {missing} is missing."
)
_TWO_HAZARDS = phrase("facts.two_hazards", "Give either Ss with S1, or a basin zone, but not both.")
_ZERO_POSITION = phrase(
    "facts.zero_position", "The position 0, 0 is in the ocean. Leave both empty when it is unknown."
)
_OUTSIDE_THAILAND = phrase(
    "facts.outside_thailand",
    "The position {latitude}, {longitude} is outside Thailand, but the province is Thai.",
)
_SWAPPED = phrase(
    "facts.swapped_position",
    "Latitude and longitude look swapped. Did you mean latitude {latitude}, longitude {longitude}?",
)
_TOO_MUCH_SHORT_COLUMN = phrase(
    "facts.too_much_short_column",
    "The short columns ({short} m²) are part of all the columns ({columns} m²), so cannot be more.",
)
_SLIP_OF_UNITS = phrase(
    "facts.slip_of_units",
    "{area} m² is over {limit}% of the floor area above ({floor} m²). Check that both are in square metres.",
)
_MANY_COLUMNS = phrase(
    "facts.many_columns",
    "The columns ({area} m²) are over {limit}% of the floor area above ({floor} m²). That is unusual and "
    "makes the building look safer: check both figures.",
)
_ITEM_IS_CAP = phrase(
    "facts.level2_cap", "{item} is a limit on the score, not a finding. It is applied for you."
)
_ITEM_MISFITS = phrase(
    "facts.level2_misfit", "“{label}” ({item}) does not fit building type {building_type}. It is for {types}."
)


def contradictions(facts: Facts, raw: Mapping[str, Any]) -> dict[str, list[Message]]:
    """Reasons by key. `facts` holds the values of `raw` that are good when taken alone."""
    errors: dict[str, list[Message]] = {}
    for faults in (_hazard_and_pairs(facts, raw), _position(facts, raw), _areas(facts), _level2(facts, raw)):
        for key, why in faults:
            errors.setdefault(key, []).append(why)
    return errors


def doubts(facts: Facts) -> list[Message]:
    warnings = position_warnings(facts)
    columns, floor = facts.get("column_area_m2"), facts.get("upper_floor_area_m2")
    if columns and floor and _exceeds(100 * columns, _USUAL_COLUMN_PERCENT * floor):
        warnings.append(_MANY_COLUMNS(area=columns, floor=floor, limit=_USUAL_COLUMN_PERCENT))
    return warnings


def _exceeds(value: float, limit: float) -> bool:
    return value > limit * _SLACK


def _hazard_and_pairs(facts: Facts, raw: Mapping[str, Any]) -> _Faults:
    for given, missing in _PAIRS:
        if given in facts and raw.get(missing) is None:
            # Either one may be the mistake, so both are named.
            why = _NEEDS_PARTNER(given=given, missing=missing)
            yield given, why
            yield missing, why
    if "basin_zone" in facts and "ss" in facts:
        yield "basin_zone", _TWO_HAZARDS()


def in_thailand(latitude: Any, longitude: Any) -> bool:
    if not isinstance(latitude, int | float) or not isinstance(longitude, int | float):
        return False
    return _SOUTH <= latitude <= _NORTH and _WEST <= longitude <= _EAST


def _position(facts: Facts, raw: Mapping[str, Any]) -> _Faults:
    # From raw: a Thai longitude is out of range as a latitude, so it never reaches the facts.
    latitude, longitude = raw.get("latitude"), raw.get("longitude")
    if in_thailand(longitude, latitude):
        yield "latitude", _SWAPPED(latitude=longitude, longitude=latitude)
    elif "latitude" in facts and "longitude" in facts:
        if latitude == longitude == 0:
            yield "latitude", _ZERO_POSITION()
        elif "province" in facts and not in_thailand(latitude, longitude):
            why = _OUTSIDE_THAILAND(latitude=latitude, longitude=longitude)
            yield "latitude", why
            if not _WEST <= facts["longitude"] <= _EAST:
                yield "longitude", why


def _areas(facts: Facts) -> _Faults:
    short, columns = facts.get("short_column_area_m2"), facts.get("column_area_m2")
    if short and columns is not None and _exceeds(short, columns):
        yield "short_column_area_m2", _TOO_MUCH_SHORT_COLUMN(short=short, columns=columns)
    if floor := facts.get("upper_floor_area_m2"):
        for key, limit in MOST_PERCENT.items():
            if key in facts and _exceeds(100 * facts[key], limit * floor):
                yield key, _SLIP_OF_UNITS(area=facts[key], floor=floor, limit=limit)


def _level2(facts: Facts, raw: Mapping[str, Any]) -> _Faults:
    if "level2" not in facts:
        if isinstance(named := raw.get("level2"), list):
            yield from (("level2", _ITEM_IS_CAP(item=cap)) for cap in LEVEL2_CAPS if cap in named)
    elif building_type := facts.get("building_type"):
        for name in facts["level2"]:
            item = LEVEL2_ITEMS[name]
            if item.building_types and building_type not in item.building_types:
                label, types = item.choice.label(), list(item.building_types)
                yield (
                    "level2",
                    _ITEM_MISFITS(label=label, item=name, building_type=building_type, types=types),
                )
