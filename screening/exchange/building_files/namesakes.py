"""Pair rows with stored buildings that have the same name, district and subdistrict."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from itertools import chain, islice, product
from math import cos, dist, radians
from typing import NamedTuple

from screening.exchange.building_files.records import Covered, Marks
from screening.exchange.building_files.stored import Stored


class Seeker(NamedTuple):
    """A row that no stored reference claims."""

    row: int
    reference: str | None
    digest: int
    marks: Marks


class Pairing(NamedTuple):
    """With neither a building nor doubts, the row is a new building."""

    seeker: Seeker
    building: Stored | None = None
    doubts: tuple[Stored, ...] = ()


DOUBTS_NAMED = 5
# Our own decisions: two readings of one building's position are rarely further apart than the first.
SAME_SPOT_M, ELSEWHERE_M = 50, 500
METRES_PER_DEGREE = 111_000
TELLING_MARKS: tuple[Callable[[Marks], object], ...] = (
    lambda marks: marks.position and (marks.campus, marks.position),
    lambda marks: marks.address and (marks.campus, marks.address),
)


def pair(seekers: list[Seeker], stored: list[Stored], covered: Covered) -> Iterator[Pairing]:
    """`covered` holds every fact that some row of the file gives."""
    free = dict.fromkeys(stored)
    plain = [seeker for seeker in seekers if not seeker.reference]
    yield from _pair_surely(plain, free, covered)

    # A list that has gained references may give them to records that had none, if it is surely the same.
    referenced = [seeker for seeker in seekers if seeker.reference]
    unnamed = dict.fromkeys(
        each for each in free if each.reference_is_made_up and not any(v.is_worked_on for v in each.visits)
    )
    for pairing in _pair_surely(referenced, unnamed, covered):
        free.pop(pairing.building)  # type: ignore[arg-type]
        yield pairing
    yield from map(Pairing, referenced)

    yield from _pair_alone(plain, free, lambda marks: marks.campus)
    by_cell: dict[object, list[Stored]] = defaultdict(list)
    for each in free:
        by_cell[_cell(each.marks)].append(each)
    possible = {marks: _possible(marks, by_cell) for marks in {seeker.marks for seeker in plain}}
    wanted = Counter(each for seeker in plain for each in possible[seeker.marks])
    is_crowded = any(len(each) == DOUBTS_NAMED for each in possible.values())
    for seeker in plain:
        candidates = possible[seeker.marks]
        if len(candidates) == 1 and wanted[candidates[0]] == 1 and not is_crowded:
            yield Pairing(seeker, candidates[0])
        else:
            yield Pairing(seeker, doubts=candidates)


def _possible(marks: Marks, by_cell: dict[object, list[Stored]]) -> tuple[Stored, ...]:
    cells: list[object] = list(by_cell) if (cell := _cell(marks)) is None else [None]
    if cell:
        cells += product(*((each - 1, each, each + 1) for each in cell))
    near = chain.from_iterable(by_cell.get(each, ()) for each in cells)
    return tuple(islice((each for each in near if _may_be_one(marks, each.marks)), DOUBTS_NAMED))


def _may_be_one(one: Marks, other: Marks) -> bool:
    """Not at different campuses, far apart, or with another use or owner unless on the same spot."""

    def differ(name: str) -> bool:
        return len({getattr(one, name), getattr(other, name)} - {""}) == 2

    apart = _apart(one, other) if one.position and other.position else ELSEWHERE_M
    is_otherwise = differ("use") or differ("agency")
    return not differ("campus") and apart <= (SAME_SPOT_M if is_otherwise else ELSEWHERE_M)


def _is_far(one: Marks, other: Marks) -> bool:
    """A shared address may be a whole village, but a campus has only one building of a name."""
    return bool(one.position and other.position and not one.campus) and _apart(one, other) > ELSEWHERE_M


def _apart(one: Marks, other: Marks) -> float:
    return dist(_metres(one), _metres(other))


def _metres(marks: Marks) -> tuple[float, float]:
    """Flat, at the latitude of central Thailand: within 5% over short distances."""
    latitude, longitude = map(float, marks.position.split(","))
    return latitude * METRES_PER_DEGREE, longitude * METRES_PER_DEGREE * cos(radians(14))


def _cell(marks: Marks) -> tuple[int, ...] | None:
    return tuple(int(each // ELSEWHERE_M) for each in _metres(marks)) if marks.position else None


def _pair_surely(seekers: list[Seeker], free: dict[Stored, None], covered: Covered) -> Iterator[Pairing]:
    """Like `_pair_alone`, this takes what it pairs out of both collections."""
    if not (seekers and free):
        return
    saying: dict[int, deque[Stored]] = defaultdict(deque)
    for each in free:
        for digest in {version.record.within(covered).digest() for version in each.current_versions}:
            saying[digest].append(each)
    left = []
    for seeker in seekers:
        same = saying[seeker.digest]
        while same and same[0] not in free:
            same.popleft()
        if same:
            del free[same[0]]
            yield Pairing(seeker, same.popleft())
        else:
            left.append(seeker)
    seekers[:] = left
    for mark in TELLING_MARKS:
        yield from _pair_alone(seekers, free, mark)


def _pair_alone(
    seekers: list[Seeker], free: dict[Stored, None], mark: Callable[[Marks], object]
) -> Iterator[Pairing]:
    """Pair a row and a building that share a mark which no other has."""
    if not (seekers and free):
        return
    sides: dict[object, tuple[list[Seeker], list[Stored]]] = defaultdict(lambda: ([], []))
    for seeker in seekers:
        sides[mark(seeker.marks)][0].append(seeker)
    for each in free:
        sides[mark(each.marks)][1].append(each)
    paired = set()
    for value, (rows, buildings) in sides.items():
        if value and len(rows) == len(buildings) == 1 and not _is_far(rows[0].marks, buildings[0].marks):
            paired.add(rows[0].row)
            del free[buildings[0]]
            yield Pairing(rows[0], buildings[0])
    seekers[:] = [seeker for seeker in seekers if seeker.row not in paired]
