"""Counts of buildings, made the same way wherever they are shown."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

# Unknown comes before low: it is not known to be safe.
LEVELS_WORST_FIRST = ("high", "medium", "unknown", "low")
MILLION = 1_000_000
_KNOWN, _UNKNOWN = "risk_level <> 'unknown'", "risk_level = 'unknown'"


def summed(sql: str) -> Any:
    """What one building adds. It must be a whole number, so that adding and taking away never drift."""
    return field(default=0, metadata={"sql": sql})


def counted(condition: str) -> Any:
    return field(default=0, metadata={"sql": f"CASE WHEN {condition} THEN 1 END", "condition": condition})


def rounded(amount: str, condition: str) -> Any:
    return summed(f"CASE WHEN {condition} THEN CAST(round({amount}) AS bigint) END")


@dataclass(frozen=True, slots=True)
class Totals:
    """A new total is one line here, in SQL on the columns of Building. It needs no migration."""

    buildings: int = summed("1")
    high: int = counted("risk_level = 'high'")
    medium: int = counted("risk_level = 'medium'")
    low: int = counted("risk_level = 'low'")
    need_evaluation: int = counted("detailed_evaluation")
    desk: int = counted("source = 'desk'")
    whole_campuses: int = counted("whole_campus")  # among the desk records
    no_position: int = counted("latitude IS NULL OR longitude IS NULL")
    no_province: int = counted("province = ''")
    submitted: int = counted("state = 'submitted'")
    approved: int = counted("state = 'approved'")
    people_at_high_risk: int = summed("CASE WHEN risk_level = 'high' THEN occupants END")
    high_without_occupants: int = counted("occupants IS NULL AND risk_level = 'high'")
    # Deaths are in 50 years, and loss is in a year. Records of unknown risk give only estimates, kept apart.
    deaths_millionths: int = rounded(f"deaths_50y * {MILLION}", _KNOWN)
    loss_baht: int = rounded("loss_baht_year", _KNOWN)
    estimated_deaths_millionths: int = rounded(f"deaths_50y * {MILLION}", _UNKNOWN)
    estimated_loss_baht: int = rounded("loss_baht_year", _UNKNOWN)
    without_figures: int = counted("deaths_50y IS NULL")
    estimated: int = counted(f"deaths_50y IS NOT NULL AND {_UNKNOWN}")

    @property
    def deaths(self) -> float:
        return self.deaths_millionths / MILLION

    @property
    def estimated_deaths(self) -> float:
        return self.estimated_deaths_millionths / MILLION

    @property
    def with_figures(self) -> int:
        """The buildings behind `deaths` and `loss_baht`."""
        return self.buildings - self.estimated - self.without_figures

    @property
    def rated(self) -> int:
        return self.high + self.medium + self.low

    @property
    def unknown(self) -> int:
        return self.buildings - self.rated

    @property
    def surveyed(self) -> int:
        return self.submitted + self.approved

    @property
    def unreviewed(self) -> int:
        return self.buildings - self.approved


MEASURES: dict[str, str] = {each.name: each.metadata["sql"] for each in fields(Totals)}
CONDITIONS = {
    each.name: each.metadata["condition"] for each in fields(Totals) if "condition" in each.metadata
}


def added(parts: Iterable[Totals]) -> Totals:
    return Totals(*map(sum, zip(*map(attrgetter(*MEASURES), parts), strict=True)))
