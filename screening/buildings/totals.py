"""Counts of buildings, made the same way wherever they are shown."""

from dataclasses import dataclass, fields
from typing import Self

from django.db.models import Count, Q, QuerySet

from screening.buildings.models import NO_POSITION, Building
from screening.surveys.models import Source

# Unknown comes before low: it is not known to be safe.
LEVELS_WORST_FIRST = ("high", "medium", "unknown", "low")
LEVEL_COUNTS = {level: Count("id", filter=Q(risk_level=level)) for level in LEVELS_WORST_FIRST}
COUNTS = {
    "buildings": Count("id"),
    **LEVEL_COUNTS,
    "need_evaluation": Count("id", filter=Q(detailed_evaluation=True)),
    "desk": Count("id", filter=Q(source=Source.DESK)),
    "whole_campuses": Count("id", filter=Q(whole_campus=True)),
    "no_position": Count("id", filter=NO_POSITION),
    "no_province": Count("id", filter=Q(province="")),
}


@dataclass(frozen=True, slots=True)
class Totals:
    """The four levels and `uncounted` add up to `buildings`."""

    buildings: int = 0  # every record
    high: int = 0
    medium: int = 0
    low: int = 0
    unknown: int = 0
    need_evaluation: int = 0  # among the counted
    desk: int = 0
    whole_campuses: int = 0  # among the desk records
    no_position: int = 0
    no_province: int = 0
    surveyed: int = 0  # submitted or approved
    submitted: int = 0
    approved: int = 0
    uncounted: int = 0
    uncounted_high: int = 0
    people_at_high_risk: int = 0
    high_without_occupants: int = 0

    @property
    def counted(self) -> int:
        return self.buildings - self.uncounted

    @property
    def rated(self) -> int:
        return self.high + self.medium + self.low

    def __add__(self, other: Self) -> "Totals":
        return Totals(**{name: getattr(self, name) + getattr(other, name) for name in MEASURES})


MEASURES = tuple(field.name for field in fields(Totals))


def totals_of(buildings: QuerySet[Building]) -> Totals:
    return Totals(**buildings.aggregate(**COUNTS))


def totals_by(buildings: QuerySet[Building], field: str) -> dict[str, Totals]:
    """Totals for each value of a field; buildings without one are under ""."""
    rows = buildings.order_by().values(field).annotate(**COUNTS)
    return {row[field]: Totals(**{name: row[name] for name in COUNTS}) for row in rows}
