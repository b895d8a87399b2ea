"""What a plan's page and its brief both show."""

from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Plan
from screening.core.plots import Axis, Plot, Series
from screening.core.templatetags.components import rough
from screening.portfolio.plans.forms import MILLION
from screening.portfolio.plans.planning import Row
from screening.portfolio.plans.terms import LIVES, is_stale
from screening.portfolio.reports.area.scope import describe


def plan_context(plan: Plan, user: User) -> dict[str, Any]:
    return {
        "plan": plan,
        "terms": plan.terms,
        "totals": plan.totals,
        "details": plan.details,
        "scope": scope_of(plan, user),
        "is_stale": is_stale(plan, user),
        "counts_losses": plan.terms["aim"] != LIVES,
        "share_avoided": _share_avoided(plan.totals),
        "chart": _curve(plan),
    }


def scope_of(plan: Plan, user: User) -> str:
    filters = BuildingFilter(QueryDict(plan.terms["filter"]), user)
    if not filters.is_valid():
        return ""
    place, conditions = describe(filters)
    return " · ".join([place, *conditions])


def marks(plan: Plan, works: list[Row]) -> tuple[list[tuple[Row, str]], list[tuple[Row, str]]]:
    """Before and after: the chosen and the high-risk buildings that have a position, with the high first."""
    untouched = [(row, "high") for row in plan.details["untouched"]]
    before = [(row, "high" if row["risk_level"] == "high" else "medium") for row in works]
    after = [(row, "high" if row["is_high_after"] else "medium") for row in works]

    def placed(pairs: list[tuple[Row, str]]) -> list[tuple[Row, str]]:
        known = (pair for pair in pairs if None not in (pair[0]["latitude"], pair[0]["longitude"]))
        return sorted(known, key=lambda pair: pair[1] != "high")

    return placed(before + untouched), placed(after + untouched)


def map_legend() -> dict[str, str]:
    return {"high": _("High risk"), "medium": _("In the plan, and below high risk")}


def _share_avoided(totals: Row) -> str:
    avoided = totals["deaths_avoided_50y"]
    return f"{rough(100 * avoided / max(totals['deaths_50y'], avoided), 2)}%" if avoided else ""


def _curve(plan: Plan) -> Plot | None:
    if len(plan.details["curve"]) < 2:
        return None
    budgets, best, worst_first = zip(*plan.details["curve"], strict=True)
    is_lives = plan.terms["aim"] == LIVES
    unit, millions = 1 if is_lives else MILLION, [each / MILLION for each in budgets]
    series = [
        Series(millions, [each / unit for each in best], _("Best choice")),
        Series(millions, [each / unit for each in worst_first], _("Worst first"), style=1),
        Series(
            [plan.totals["cost_baht"] / MILLION], [plan.totals["benefit"] / unit], _("This plan"), "points"
        ),
    ]
    benefit = _("Deaths avoided in 50 years") if is_lives else _("Worth (million baht)")
    return Plot(_("What other budgets buy"), Axis(_("Budget (million baht)"), 0), Axis(benefit, 0), series)
