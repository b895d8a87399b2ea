"""The dashboard's first page, and its page on the methods."""

from typing import Any

from django.utils.translation import gettext as _

from codes.risk import TITLES
from codes.wording import localise
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.bands import AGE_STARTS, AGES
from screening.buildings.filters import NOT_GIVEN, BuildingFilter
from screening.buildings.orders import STRENGTHEN, SURVEY
from screening.buildings.totals import Totals
from screening.core.language import current_language, local_year
from screening.core.templatetags.display import as_fact
from screening.portfolio.dashboard.charts import Agreement, Chart, Narrowing, Row, agreement_of, bar_row
from screening.portfolio.dashboard.follow_up import follow_up_counts
from screening.portfolio.dashboard.pages import filtered_page
from screening.portfolio.dashboard.ranking import ranked_rows

FIRST_SHOWN = 5
LEVELS = ("high", "medium", "low", "unknown")


@requires(Action.READ)
@filtered_page("portfolio/dashboard/overview.html")
def overview(request: SignedInRequest, filters: BuildingFilter) -> dict[str, Any]:
    figures = filters.figures()
    figures.table("use", "age")  # one query for the totals and both charts
    return {
        "totals": figures.totals(),
        "first": ranked_rows(filters, STRENGTHEN, FIRST_SHOWN),
        "next": ranked_rows(filters, SURVEY, FIRST_SHOWN),
        "charts": [chart_by_use(filters), chart_by_age(filters)],
        **follow_up_counts(filters),
    }


@requires(Action.READ)
@filtered_page("portfolio/dashboard/methods.html")
def methods(request: SignedInRequest, filters: BuildingFilter) -> dict[str, Any]:
    agreement, names = agreement_of(filters.figures()), list(TITLES)
    return {
        "chart": chart_by_method(filters, agreement),
        # The lower triangle: each pair once.
        "columns": [TITLES[name] for name in names[:-1]],
        "agreement": [
            (TITLES[name], [agreement.pairs[name, other] for other in names[:place]])
            for place, name in enumerate(names[1:], 1)
        ],
    }


def _heads(last: str) -> list[tuple[str, str]]:
    return list(zip(LEVELS, (_("High"), _("Medium"), _("Low"), last), strict=True))


def _risk_row(filters: BuildingFilter, label: str, narrowing: Narrowing, totals: Totals) -> Row:
    counts = [(level, getattr(totals, level), {"risk": level}) for level in LEVELS]
    return bar_row(filters, label, narrowing, counts)


def chart_by_use(filters: BuildingFilter) -> Chart:
    uses = sorted(
        filters.figures().totals_by("use").items(), key=lambda use: (-use[1].high, -use[1].buildings, use[0])
    )
    rows = [
        _risk_row(filters, as_fact(use, "use") or _("Not given"), {"use": use or NOT_GIVEN}, totals)
        for use, totals in uses
    ]
    return Chart(_("Risk by use"), _("Use"), _heads(_("Unknown")), rows)


def chart_by_age(filters: BuildingFilter) -> Chart:
    ages, chosen = filters.figures().totals_by("age"), filters.chosen
    rows = []
    for age, start, stop in zip(filter(None, AGES), (None, *AGE_STARTS), (*AGE_STARTS, None), strict=True):
        if age in ages:
            end = stop - 1 if stop else None
            # Within the years that the filter already asks for.
            years = {
                "built_from": max(filter(None, (start, chosen.get("built_from"))), default=None),
                "built_to": min(filter(None, (end, chosen.get("built_to"))), default=None),
            }
            rows.append(_risk_row(filters, _years(start, end), years, ages[age]))
    if "" in ages:
        rows.append(_risk_row(filters, _("Not given"), None, ages[""]))
    return Chart(_("Risk by age"), _("Year built"), _heads(_("Unknown")), rows)


def _years(start: int | None, end: int | None) -> str:
    first, last = (local_year(year) if year else None for year in (start, end))
    if first and last:
        return f"{first}–{last}"
    return _("%(year)s or later") % {"year": first} if first else _("%(year)s or earlier") % {"year": last}


def chart_by_method(filters: BuildingFilter, agreement: Agreement) -> Chart:
    rows = []
    for name, title in TITLES.items():
        found = agreement.levels[name]
        counts = [(level, found["" if level == "unknown" else level], None) for level in LEVELS]
        rows.append(bar_row(filters, localise(title, current_language()), None, counts))
    return Chart(_("Risk by each method"), _("Method"), _heads(_("Not scored")), rows)
