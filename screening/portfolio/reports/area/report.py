"""Gather, number and print an area report."""

from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from codes.errors import Refused
from codes.methods import METHODS
from codes.wording import phrase
from screening.accounts.models import User
from screening.buildings.filters import LIST_TITLES, BuildingFilter
from screening.buildings.issuing import Stamp, issue
from screening.buildings.jobs import valid_filter
from screening.buildings.models import IssuedReport, ReportKind
from screening.buildings.orders import STRENGTHEN, SURVEY
from screening.buildings.totals import Totals
from screening.core.pdf.printing import print_pdf
from screening.portfolio.dashboard.charts import agreement_of
from screening.portfolio.dashboard.overview import chart_by_age, chart_by_method, chart_by_use
from screening.portfolio.dashboard.ranking import ranked_rows
from screening.portfolio.reports.area import scope
from screening.portfolio.reports.area.drawing import area_map

FIRST, MOST_ROWS, MOST_REVIEWERS = 10, 500, 50
NEXT = 5  # of “Survey next”, which shares the brief's second page with the map
ROWS_AT_ONCE = 100  # a report with more is made by a job

NO_BUILDINGS = phrase("reports.no_buildings", "No building matches, so there is nothing to report.")


def is_long(totals: Totals) -> bool:
    return totals.buildings > ROWS_AT_ONCE


def area_report(query: str, reader: User, language: str) -> IssuedReport:
    """Raises Refused for a bad filter or an empty one. A `reader` who is not stored is named as no issuer."""
    with translation.override(language):
        filters = valid_filter(query, reader)
        context = area_context(filters, language)

        def html(stamp: Stamp) -> str:
            return render_to_string("portfolio/reports/area/report.html", {**context, "stamp": stamp})

        def render(stamp: Stamp) -> bytes:
            return print_pdf(html(stamp), {})

        return issue(
            reader.organisation,
            ReportKind.AREA,
            " · ".join([context["place"], *context["conditions"]]),
            language,
            render,
            by=reader if reader.pk else None,
            edition=context["edition"],
            reviewer=context["reviewer"],
            subject=filters.query(),
            content=html,
        )


def area_context(filters: BuildingFilter, language: str) -> dict[str, Any]:
    figures = filters.figures()
    totals = figures.totals()
    if not totals.buildings:
        raise Refused.field("query", NO_BUILDINGS())
    strengthen, survey = _listed(filters, STRENGTHEN, FIRST), _listed(filters, SURVEY, NEXT)
    place, conditions = scope.describe(filters)
    reviewers, editions = scope.reviewers(filters), scope.editions(filters)
    return {
        "filters": filters,
        "user": filters.user,
        "language": language,
        "place": place,
        "conditions": conditions,
        "editions": editions,
        "edition": scope.in_short(editions) or "–",
        # One record that nobody approved, and the figures are not reviewed.
        "reviewer": scope.in_short(reviewers) if totals.approved == totals.buildings else "",
        "reviewers": scope.in_short(reviewers, MOST_REVIEWERS),
        "totals": totals,
        "strengthen": strengthen,
        "survey": survey,
        "cut_high": totals.high - sum(row.building.risk_level == "high" for row in strengthen["rows"]),
        "map": area_map(filters, strengthen["first"]),
        "charts": [
            chart_by_use(filters),
            chart_by_age(filters),
            chart_by_method(filters, agreement_of(figures)),
        ],
        "methods": [method for method in METHODS.values() if method.votes],
    }


def _listed(filters: BuildingFilter, name: str, in_brief: int) -> dict[str, Any]:
    rows, length = ranked_rows(filters, name, MOST_ROWS), filters.figures().length_of(name)
    return {
        "title": LIST_TITLES[name],
        "length": length,
        "rows": rows,
        "first": rows[:in_brief],
        "rest": rows[in_brief:],
        "cut": length - len(rows),
    }
