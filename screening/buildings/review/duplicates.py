"""Other buildings that a survey may describe. The limits are our own decision."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import F, Q, QuerySet

from screening.buildings.models import Building
from screening.buildings.nearby import NEAR_M, box_round, metres_to
from screening.buildings.record import Record

# Namesakes further apart than this are different buildings: every school has a "Building 1".
NAMESAKE_M = 200
MOST_SHOWN = 3


@dataclass(frozen=True)
class Duplicate:
    building: Building
    metres: float | None
    same_name: bool


def likely_duplicates(records: Sequence[Record], buildings: QuerySet[Building]) -> list[list[Duplicate]]:
    """For each record, the likeliest first. Two queries in all."""
    buildings = buildings.filter(whole_campus=False)
    keys = {each.revision.match_key for each in records if "name" in each.revision.facts}
    namesakes: defaultdict[int | None, set[Building]] = defaultdict(set)
    for other in buildings.annotate(key=F("survey__revisions__match_key")).filter(key__in=keys):
        namesakes[other.key].add(other)
    boxes = Q(pk__in=[])
    for record in records:
        if position := _position(record):
            # With the organisation in every term, each box is one search of the index.
            boxes |= Q(organisation=record.building.organisation_id) & box_round(*position).condition()
    neighbours = list(buildings.filter(boxes))
    return [_among(each, namesakes[each.revision.match_key], neighbours) for each in records]


def _among(record: Record, namesakes: set[Building], neighbours: list[Building]) -> list[Duplicate]:
    position, campus = _position(record), record.building.campus_id
    found = []
    for other in {*namesakes, *neighbours} - {record.building}:
        metres = metres_to(other, *position) if position and other.latitude is not None else None
        same_campus = campus == other.campus_id
        if metres is None:
            same_name = same_campus and other in namesakes
        else:
            may_be_same_campus = same_campus or None in (campus, other.campus_id)
            same_name = metres <= NAMESAKE_M and may_be_same_campus and other in namesakes
        if same_name or (metres is not None and metres <= NEAR_M):
            found.append(Duplicate(other, metres, same_name))
    return sorted(found, key=lambda each: (not each.same_name, each.metres or 0, each.building.pk))[
        :MOST_SHOWN
    ]


def _position(record: Record) -> tuple[float, float] | None:
    facts = record.revision.facts
    return (facts["latitude"], facts["longitude"]) if "latitude" in facts else None
