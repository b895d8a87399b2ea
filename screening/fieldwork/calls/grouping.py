"""Decide which building a call is about. Joining two buildings would hide one, so doubt keeps them apart.

Each call is compared with a bounded number of places, which keeps the work linear. The distances are our own.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from enum import IntEnum
from itertools import product
from typing import Any, NamedTuple

from codes.thailand.outlines import district_centre
from screening.buildings.nearby import metres
from screening.fieldwork.calls.naming import Address, Name, read_address, read_name

Point = tuple[float, float]

# How far apart two positions may be, by what else the calls have in common.
SAME_NAME_M, SAME_ADDRESS_M, NOTHING_ELSE_M = 100, 40, 8
# A key that more places than this share says nothing about which is meant.
MOST_SHARING = 16
_WIDE_CELL, _NARROW_CELL = 0.001, 0.0004  # degrees: a little over SAME_NAME_M and SAME_ADDRESS_M


class Likeness(IntEnum):
    NONE = 0
    POSITION = 1
    NAME_OR_ADDRESS = 2
    NAME_AND_POSITION = 3
    NAME_AND_ADDRESS = 4
    REFERENCE = 5


class Place(NamedTuple):
    reference: str
    name: Name
    address: Address
    district: str
    point: Point | None

    @classmethod
    def of(cls, row: Any) -> "Place":
        """Of a call or a case."""
        name, address = read_name(row.name, row.block), read_address(row.address)
        return cls(row.reference, name, address, row.district, exact_point(row))


def exact_point(row: Any) -> Point | None:
    """None for a position that stands for a whole district, or is given only to the kilometre."""
    if row.latitude is None or row.longitude is None:
        return None
    point = (row.latitude, row.longitude)
    is_rough = all(round(each, 2) == each for each in point)
    return None if is_rough or (row.district and metres(point, district_centre(row.district)) < 15) else point


def likeness(call: Place, known: Place) -> Likeness:
    ours, theirs = call.name, known.name
    if call.reference and known.reference:
        is_same = call.reference == known.reference and not contradicts(call, known)
        return Likeness.REFERENCE if is_same else Likeness.NONE
    apart = metres(call.point, known.point) if call.point and known.point else None
    # No receiver gives one position twice, so that is a default pin, which shows nothing.
    is_close = apart is not None and 0 < apart <= SAME_ADDRESS_M
    if (
        call.district != known.district
        or ours.marks != theirs.marks
        or _differ(ours.kind, theirs.kind)
        or (apart or 0) > SAME_NAME_M
        or _addresses_differ(call, known, is_close)
    ):
        return Likeness.NONE
    same_address = bool(call.address.key) and call.address.key == known.address.key
    if ours.words and theirs.words:
        if ours.words != theirs.words:
            is_slip = (is_close or same_address) and _one_slip_apart(ours.words, theirs.words)
            return Likeness.NAME_OR_ADDRESS if is_slip else Likeness.NONE
        if same_address:
            return Likeness.NAME_AND_ADDRESS
        if apart:
            return Likeness.NAME_AND_POSITION
        return Likeness.NAME_OR_ADDRESS if call.district else Likeness.NONE
    if _differ(ours.words or ours.common, theirs.words or theirs.common):
        return Likeness.NONE
    # A plain number may cover a whole hospital's grounds. One with a stroke is seldom more than a house.
    if same_address and call.district and ((apart or 0) <= SAME_ADDRESS_M or "/" in call.address.number):
        return Likeness.NAME_OR_ADDRESS
    return Likeness.POSITION if apart and apart <= NOTHING_ELSE_M else Likeness.NONE


def contradicts(call: Place, known: Place) -> bool:
    """A reference can be mistyped, or be that of a whole site."""
    marks = set(call.name.marks), set(known.name.marks)
    return _differ(call.district, known.district) or not (marks[0] <= marks[1] or marks[1] < marks[0])


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _addresses_differ(call: Place, known: Place, is_close: bool) -> bool:
    ours, theirs = call.address, known.address
    # Each flat of a condominium has its own number after the stroke. So has each house of an estate.
    parts = 1 if call.name.kind or known.name.kind else None
    if _differ(*("/".join(each.number.split("/")[:parts]) for each in (ours, theirs))):
        return True
    same_street = ours.street in theirs.street or theirs.street in ours.street
    return not is_close and (not same_street or _differ(ours.subdistrict, theirs.subdistrict))


def _one_slip_apart(one: str, other: str) -> bool:
    """One letter in the middle of a long name. At either end, a letter may name another building."""
    short, long = sorted((one, other), key=len)
    at = next((at for at, (ours, theirs) in enumerate(zip(short, long, strict=False)) if ours != theirs), 0)
    rest = short[at + (len(short) == len(long)) :]
    return len(short) >= 8 and at >= 2 and len(rest) >= 2 and rest == long[at + 1 :]


class Places:
    """Known places, each leading to a target such as a case. Several places may lead to one target."""

    def __init__(self) -> None:
        self._sharing: defaultdict[Hashable, list[tuple[Place, Any]]] = defaultdict(list)

    def add(self, place: Place, target: Any, by_name_only: bool = False) -> None:
        keys: list[Hashable] = [] if by_name_only else list(_written_keys(place))
        if place.name.words:
            name = (place.name.words, place.name.marks)
            keys += [(name, place.district), (name, place.district, _cell(place.point, _WIDE_CELL))]
        if place.point and not by_name_only:
            keys.append((place.name.marks, _cell(place.point, _NARROW_CELL)))
        for key in keys:
            self._sharing[key].append((place, target))

    def fitting(self, call: Place) -> list[Any]:
        """The targets that fit best. More than one means that the call could be about any of them."""
        best, found = Likeness.POSITION, dict[Any, float]()
        for key in _keys_near(call):
            sharing = self._sharing.get(key, ())
            for known, target in sharing if len(sharing) <= MOST_SHARING else ():
                if (alike := likeness(call, known)) > best:
                    best, found = alike, {}
                if alike == best:
                    apart = metres(call.point, known.point) if call.point and known.point else 0
                    found[target] = min(apart, found.get(target, apart))
        nearest = min(found.values(), default=0)
        return [target for target, apart in found.items() if not nearest or apart < 2 * nearest]


def _written_keys(place: Place) -> Iterator[Hashable]:
    if place.reference:
        yield place.reference
    if key := place.address.key:
        yield key, place.district, place.name.marks
        yield key, place.district, place.name.marks, place.name.words


def _keys_near(call: Place) -> Iterator[Hashable]:
    yield from _written_keys(call)
    name = (call.name.words, call.name.marks)
    if call.name.words and call.point:
        yield from ((name, call.district, cell) for cell in (None, *_cells_round(call.point, _WIDE_CELL)))
    elif call.name.words:
        yield name, call.district
    if call.point:
        yield from ((call.name.marks, cell) for cell in _cells_round(call.point, _NARROW_CELL))


def _cell(point: Point | None, size: float) -> tuple[int, int] | None:
    return (int(point[0] // size), int(point[1] // size)) if point else None


def _cells_round(point: Point, size: float) -> Iterator[tuple[int, ...]]:
    return product(*(range(int(each // size) - 1, int(each // size) + 2) for each in point))
