"""Pair rows with stored buildings that have the same name, district and subdistrict."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from screening.exchange.imports.records import Marks, Stored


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
TELLING_MARKS: tuple[Callable[[Marks], object], ...] = (
    lambda marks: marks.position and (marks.campus, marks.position),
    lambda marks: marks.address and (marks.campus, marks.address),
)


def pair(seekers: list[Seeker], stored: list[Stored]) -> Iterator[Pairing]:
    free = dict.fromkeys(stored)
    plain = [seeker for seeker in seekers if not seeker.reference]
    yield from _pair_surely(plain, free)

    # A list that has gained references may give them to records that had none, if it is surely the same.
    referenced = [seeker for seeker in seekers if seeker.reference]
    unnamed = dict.fromkeys(each for each in free if each.reference_is_made_up and not each.surveyed)
    for pairing in _pair_surely(referenced, unnamed):
        free.pop(pairing.building)  # type: ignore[arg-type]
        yield pairing
    yield from map(Pairing, referenced)

    yield from _pair_alone(plain, free, lambda marks: marks.campus)
    campuses = {seeker.marks.campus for seeker in plain}
    # Two records that name different campuses are different buildings.
    possible = {
        campus: tuple(each for each in free if not campus or each.marks.campus in ("", campus))[:DOUBTS_NAMED]
        for campus in campuses
    }
    rivals = sum(bool(possible[seeker.marks.campus]) for seeker in plain)
    for seeker in plain:
        candidates = possible[seeker.marks.campus]
        if rivals == len(candidates) == 1:
            yield Pairing(seeker, candidates[0])
        else:
            yield Pairing(seeker, doubts=candidates)


def _pair_surely(seekers: list[Seeker], free: dict[Stored, None]) -> Iterator[Pairing]:
    """Like `_pair_alone`, this takes what it pairs out of both collections."""
    if not (seekers and free):
        return
    saying: dict[int, deque[Stored]] = defaultdict(deque)
    for each in free:
        for digest in each.digests:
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
        if value and len(rows) == len(buildings) == 1:
            paired.add(rows[0].row)
            del free[buildings[0]]
            yield Pairing(rows[0], buildings[0])
    seekers[:] = [seeker for seeker in seekers if seeker.row not in paired]
