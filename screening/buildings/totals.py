"""Counts of buildings, made the same way wherever they are shown."""

from dataclasses import dataclass, fields
from typing import Self

# Unknown comes before low: it is not known to be safe.
LEVELS_WORST_FIRST = ("high", "medium", "unknown", "low")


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
