"""Read which notice stands on some buildings, and mark it on their inspections."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from django.db.models import Q

from screening.buildings.inspections.notices import Posting, standing_of
from screening.buildings.models import Building, Inspection

MOST_SEEN = 1000

_COLUMNS = ("building", "pk", "uid", "notice", "inspected_at", "seen", "held", "restrictions", "response")
_ROWS = Inspection.objects.order_by("pk").values_list(
    *_COLUMNS, "decisions__upheld", "decisions__over", named=True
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
            said = (row.pk, str(row.uid), row.notice, row.inspected_at)
            found[row.building].append(Posting(*said, seen, held, row.restrictions, row.response))
    return found


def mark_standing(building: Building) -> None:
    """Call with the building locked. A response keeps its own last word when a later one inspects again."""
    postings = postings_of([building.pk])[building.pk]
    whole, stands = standing_of(postings), []
    for response in {each.response for each in postings}:
        if leading := standing_of([each for each in postings if each.response == response]).leading:
            stands.append(leading.pk)
    first_rivals = {each.response: each.pk for each in reversed(whole.rivals)}
    disputed = list(first_rivals.values()) if whole.disputed else []
    concerned = Q(stands=True) | Q(disputed=True) | Q(pk__in=stands + disputed)
    building.inspections.filter(concerned).update(stands=Q(pk__in=stands), disputed=Q(pk__in=disputed))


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
