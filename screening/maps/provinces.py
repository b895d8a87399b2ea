"""What the map says of each province."""

from dataclasses import dataclass
from fractions import Fraction

from django.db.models import QuerySet

from codes.thailand.places import PROVINCES
from screening.buildings.filters import NOT_GIVEN, alphabetical
from screening.buildings.models import Building
from screening.buildings.totals import Totals, totals_by

# Our own decisions, which the legend puts in words.
TELLING_SHARE = Fraction(1, 4)
FEW_BUILDINGS = 5

SHADES = ("high", "medium", "unknown", "low", "empty")


def shade_for(totals: Totals) -> str:
    """A province is low only on evidence: no high-risk building, and most buildings' risk known."""
    if not totals.buildings:
        return "empty"
    if not totals.rated:
        return "unknown"
    if totals.high >= TELLING_SHARE * totals.rated:
        return "high"
    if totals.high or totals.medium >= TELLING_SHARE * totals.rated:
        return "medium"
    return "low" if totals.rated > totals.unknown else "unknown"


@dataclass(frozen=True, slots=True)
class ProvinceRow:
    code: str
    name: str
    totals: Totals

    @property
    def shade(self) -> str:
        return shade_for(self.totals)

    @property
    def rests_on_few(self) -> bool:
        return 0 < self.totals.rated < FEW_BUILDINGS

    @property
    def levels(self) -> list[tuple[int, str]]:
        """High, medium and low: each count with its share of the buildings whose risk is known."""
        totals = self.totals
        return [(count, share(count, totals.rated)) for count in (totals.high, totals.medium, totals.low)]


def share(part: int, whole: int) -> str:
    """Rounding never turns some into none, or most into all."""
    if not part:
        return ""
    percent = round(100 * part / whole)
    return "<1%" if percent == 0 else ">99%" if percent == 100 and part < whole else f"{percent}%"


def province_rows(buildings: QuerySet[Building], language: str) -> list[ProvinceRow]:
    """All 77 provinces, worst first, then any buildings that have no province."""
    totals = totals_by(buildings, "province")
    rows = [
        ProvinceRow(code, each.name(language), totals.get(code, Totals())) for code, each in PROVINCES.items()
    ]
    rows.sort(key=lambda row: (SHADES.index(row.shade), -row.totals.high, alphabetical(row.name)))
    if "" in totals:
        rows.append(ProvinceRow(NOT_GIVEN, "", totals[""]))
    return rows
