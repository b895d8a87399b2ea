"""Read which notice stands on some buildings, and mark it on their inspections."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import groupby
from typing import Any

from django.db.models import Q

from screening.buildings.inspections.notices import Posting, Standing, standing_of
from screening.buildings.models import Building, Inspection

MOST_SEEN = 1000

_COPIED = ("pk", "notice", "inspected_at", "restrictions", "response", "detailed_evaluation")
_ROWS = Inspection.objects.order_by("pk").values_list(
    *_COPIED, "building", "uid", "seen", "held", "decisions__upheld", "decisions__over", named=True
)


def postings_of(buildings: Iterable[int]) -> dict[int, list[Posting]]:
    """By building, in the order of arrival. One that an officer rejected is left out."""
    found: dict[int, list[Posting]] = defaultdict(list)
    for _, group in groupby(_ROWS.filter(building__in=buildings), lambda row: row.pk):
        rows: list[Any] = list(group)  # one for each decision
        row, upheld = rows[0], {each.decisions__upheld for each in rows}
        if False not in upheld:
            seen = frozenset(row.seen).union(*(each.decisions__over or () for each in rows))
            held = row.held and True not in upheld
            copied = {name: getattr(row, name) for name in _COPIED}
            found[row.building].append(Posting(uid=str(row.uid), seen=seen, held=held, **copied))
    return found


def standing_on(building: Building) -> Standing:
    """For a building whose summary is up to date. Most have no inspection, and need no query."""
    is_inspected = building.notice or building.notice_disputed
    return standing_of(postings_of([building.pk])[building.pk] if is_inspected else [])


def mark_standing(building: Building) -> None:
    """Call with the building locked."""
    stands, disputed = _to_mark(postings_of([building.pk])[building.pk])
    concerned = Q(stands=True) | Q(disputed=True) | Q(pk__in=stands | disputed)
    # No row has the key 0. With an empty list, Django would skip the whole update.
    marks = {"stands": Q(pk__in=[0, *stands]), "disputed": Q(pk__in=[0, *disputed])}
    building.inspections.filter(concerned).update(**marks)


def wrongly_marked(buildings: Collection[int]) -> set[int]:
    """Those with an inspection whose `stands` or `disputed` is not what `mark_standing` would store."""
    rows = list(
        Inspection.objects.filter(building__in=buildings).values_list("building", "pk", "stands", "disputed")
    )
    inspected = {building for building, *_ in rows}
    postings = postings_of(inspected)
    marks = {building: _to_mark(postings[building]) for building in inspected}
    return {
        building for building, key, *stored in rows if stored != [key in each for each in marks[building]]
    }


def _to_mark(postings: list[Posting]) -> tuple[set[int], set[int]]:
    """The standing and the disputed. A response keeps its own last word when a later one inspects again."""
    whole, stands = standing_of(postings), set()
    for response in {each.response for each in postings}:
        if leading := standing_of([each for each in postings if each.response == response]).leading:
            stands.add(leading.pk)
    first_rivals = {each.response: each.pk for each in reversed(whole.rivals)}
    return stands, set(first_rivals.values() if whole.disputed else ())


def standing_notices(buildings: Iterable[Building]) -> dict[int, dict[str, Any]]:
    """What a phone needs before it inspects. `notice` is empty where none stands."""
    keys = [each.pk for each in buildings]
    postings = postings_of(keys)
    return {key: _described(postings[key]) for key in keys}


def _described(postings: list[Posting]) -> dict[str, Any]:
    standing = standing_of(postings)
    # The replaced ones too: undoing a merge can take away the inspection that replaced them.
    uids = dict.fromkeys(each.uid for each in (*standing.rivals, *reversed(postings)))
    return {
        "notice": standing.notice,
        "disputed": standing.disputed,
        "seen": list(uids)[: MOST_SEEN // 2],  # the phone adds its own
        "inspected_at": standing.leading and standing.leading.inspected_at,
        "restrictions": standing.restrictions,
    }
