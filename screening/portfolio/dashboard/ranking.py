"""The buildings to act on first, each with the reason for its place."""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator

from codes.ranking import FORMULA, FORMULA_TERMS, explain_rank, shown_score
from codes.wording import localise, phrase
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.models import User
from screening.buildings.figures.selection import Figures
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building, FollowUp
from screening.core.language import current_language
from screening.portfolio.dashboard.pages import PAGE_SIZE, filtered_page

NO_RESULT = phrase("rank.no_result", "No survey speaks for it yet, so its place is provisional.")()


@dataclass(frozen=True)
class RankedRow:
    place: int
    building: Building
    score: float
    reasons: list[str]
    follow_up: FollowUp | None

    @property
    def shown_score(self) -> str:
        return shown_score(self.score)


def ranked_rows(
    figures: Figures,
    offset: int,
    limit: int,
    language: str,
    one_per_campus: bool = False,
    reader: User | None = None,
) -> list[RankedRow]:
    """Give the `reader` wherever there is one: a national reader sees no other organisation's follow-ups."""
    ids = figures.ranked(offset, limit, one_per_campus)
    buildings = Building.objects.select_related("campus", "result__revision").in_bulk(ids)
    steps = FollowUp.objects.visible_to(reader) if reader else FollowUp.objects.all()
    newest = {step.building_id: step for step in steps.filter(current=True, building__in=ids)}
    return [
        RankedRow(place, building, building.rank_score, reasons_for(building, language), newest.get(pk))
        for place, pk in enumerate(ids, offset + 1)
        if (building := buildings.get(pk))
    ]


def reasons_for(building: Building, language: str) -> list[str]:
    result = building.result
    reasons = explain_rank(result.facts, result.unpack()) if result else [NO_RESULT]
    return list(localise(reasons, language))


@requires(Action.READ)
@filtered_page("portfolio/dashboard/ranking.html")
def ranking(request: SignedInRequest, filters: BuildingFilter, by_campus: bool = False) -> dict[str, Any]:
    figures = filters.figures()
    number = Paginator(range(figures.totals().buildings), PAGE_SIZE).get_page(request.GET.get("page")).number
    offset = (number - 1) * PAGE_SIZE
    rows = ranked_rows(figures, offset, PAGE_SIZE + 1, current_language(), by_campus, request.user)
    return {
        "number": number,
        "more": len(rows) > PAGE_SIZE,
        "rows": rows[:PAGE_SIZE],
        "by_campus": by_campus,
        "totals": figures.totals(),
        "formula": FORMULA,
        "terms": FORMULA_TERMS,
    }
