"""Counts of buildings, made the same way wherever they are shown."""

from dataclasses import dataclass
from typing import Self

from django.db.models import Count, Q, QuerySet

from screening.buildings.filters import NO_POSITION
from screening.buildings.models import Building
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
    buildings: int = 0  # every record
    high: int = 0
    medium: int = 0
    low: int = 0
    unknown: int = 0
    need_evaluation: int = 0
    desk: int = 0
    whole_campuses: int = 0  # among the desk records
    no_position: int = 0
    no_province: int = 0

    @property
    def rated(self) -> int:
        return self.high + self.medium + self.low

    def __add__(self, other: Self) -> "Totals":
        return Totals(**{name: getattr(self, name) + getattr(other, name) for name in COUNTS})


def totals_of(buildings: QuerySet[Building]) -> Totals:
    return Totals(**buildings.aggregate(**COUNTS))


def totals_by(buildings: QuerySet[Building], field: str) -> dict[str, Totals]:
    """Totals for each value of a field; buildings without one are under ""."""
    rows = buildings.order_by().values(field).annotate(**COUNTS)
    return {row[field]: Totals(**{name: row[name] for name in COUNTS}) for row in rows}
