"""“Strengthen first” and “Survey next”."""

from typing import Any, NamedTuple

from django.core.paginator import Paginator

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import LIST_TITLES, BuildingFilter
from screening.buildings.listing import FIGURE_NAMES
from screening.buildings.models import Building, FollowUp
from screening.buildings.orders import BY_DEATHS, BY_FIGURE, STRENGTHEN, Order
from screening.portfolio.dashboard.pages import PAGE_SIZE, filtered_page


class RankedRow(NamedTuple):
    place: int
    building: Building
    follow_up: FollowUp | None


def ranked_rows(
    filters: BuildingFilter,
    listed: str,
    limit: int,
    offset: int = 0,
    order: Order = BY_DEATHS,
    one_per_campus: bool = False,
) -> list[RankedRow]:
    ids = filters.figures().ranked(listed, order, offset, limit, one_per_campus)
    buildings = Building.objects.select_related("campus").in_bulk(ids)
    steps = FollowUp.objects.visible_to(filters.user).filter(current=True, building__in=ids)
    newest = {step.building_id: step for step in steps}
    return [
        RankedRow(place, buildings[key], newest.get(key))
        for place, key in enumerate(ids, offset + 1)
        if key in buildings
    ]


@requires(Action.READ)
@filtered_page("portfolio/dashboard/ranking.html")
def ranking(
    request: SignedInRequest, filters: BuildingFilter, listed: str = STRENGTHEN, by_campus: bool = False
) -> dict[str, Any]:
    figures, asked = filters.figures(), request.GET.get("sort", "")
    sort, length = asked if asked in BY_FIGURE else "deaths", figures.length_of(listed)
    number = Paginator(range(length), PAGE_SIZE).get_page(request.GET.get("page")).number
    rows = ranked_rows(filters, listed, PAGE_SIZE + 1, (number - 1) * PAGE_SIZE, BY_FIGURE[sort], by_campus)
    return {
        "listed": listed,
        "title": LIST_TITLES[listed],
        "length": length,
        "number": number,
        "more": len(rows) > PAGE_SIZE,
        "rows": rows[:PAGE_SIZE],
        "by_campus": by_campus,
        "totals": figures.totals(),
        "sort": sort,
        "figure_names": FIGURE_NAMES,
        "list_query": filters.query(plan=listed, sort=sort),
    }
