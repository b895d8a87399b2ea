"""A plan as JSON, as a spreadsheet and as a two-page brief."""

import io
from itertools import chain
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone, translation

from codes.facts import display_value
from codes.thailand.places import PROVINCES
from codes.wording import localise
from screening.accounts.models import User
from screening.buildings.map_frame import Frame
from screening.buildings.models import OutlineLevel, Plan
from screening.buildings.outlines import credits_for, outlines_for
from screening.core.pdf.printing import print_pdf
from screening.files.spreadsheets import write_sheet
from screening.portfolio.plans.planning import Row
from screening.portfolio.plans.showing import map_legend, marks, plan_context

BRIEF_WORKS, BRIEF_DECISIONS = 16, 5
MAP_WIDTH, MAP_HEIGHT, MAP_MARGIN = 330, 280, 10  # as in portfolio/plans/brief_map.html
COLUMNS = (
    "reference",
    "name",
    "status",
    "work",
    "cost_baht",
    "is_quoted",
    "deaths_avoided_50y",
    "loss_avoided_baht_year",
    "collapse_50y",
    "collapse_50y_after",
    "firmness",
    "is_forced",
    "steps",
    "why",
    "risk_level",
    "province",
    "district",
    "latitude",
    "longitude",
)


def as_json(plan: Plan, works: list[Row], language: str) -> dict[str, Any]:
    return {
        "name": plan.name,
        "terms": plan.terms,
        **plan.totals,
        "chosen": localise(works, language),
        **{
            key: localise(plan.details[key], language)
            for key in ("decisions", "survey", "measure", "curve", "rates")
        },
    }


def as_xlsx(plan: Plan, works: list[Row], language: str) -> bytes:
    """The chosen buildings, then those that need a decision, a survey or measuring."""
    lists = {"chosen": works, "decide": plan.details["decisions"]}
    lists |= {name: plan.details[name] for name in ("survey", "measure")}

    def cell(key: str, value: Any) -> Any:
        if key == "steps" and value is not None:
            return "; ".join(localise(value, language))
        if key in ("province", "district") and value:
            return display_value(key, value, language)
        return str(value).lower() if isinstance(value, bool) else value

    rows = (row | {"status": status} for status, listed in lists.items() for row in listed)
    out = io.BytesIO()
    write_sheet(out, "plan", list(COLUMNS), ([cell(key, row.get(key)) for key in COLUMNS] for row in rows))
    return out.getvalue()


def as_pdf(plan: Plan, works: list[Row], language: str, reader: User) -> bytes:
    with translation.override(language):
        decisions = plan.details["decisions"]
        context = plan_context(plan, reader) | {
            "language": language,
            "made": plan.created_at or timezone.now(),
            "works": works[:BRIEF_WORKS],
            "more_works": len(works[BRIEF_WORKS:]),
            "more_baht": sum(row["cost_baht"] for row in works[BRIEF_WORKS:]),
            "decisions": decisions[:BRIEF_DECISIONS],
            "more_decisions": len(decisions[BRIEF_DECISIONS:]),
            "map": _maps(plan, works),
        }
        return print_pdf(render_to_string("portfolio/plans/brief.html", context), {})


def _maps(plan: Plan, works: list[Row]) -> dict[str, Any] | None:
    """One province by district, or else the provinces."""
    before, after = marks(plan, works)
    if not before:
        return None
    provinces = {row["province"] for row, _ in before} & PROVINCES.keys()
    place = (OutlineLevel.DISTRICT, *provinces) if len(provinces) == 1 else (OutlineLevel.PROVINCE,)
    outlines = outlines_for(plan.organisation_id, *place)
    held = [rings for code, rings in outlines.items() if code[:2] in provinces]
    positions = [(row["longitude"], row["latitude"]) for row, _ in before]
    frame = Frame(chain(positions, *chain(*held)), MAP_WIDTH, MAP_HEIGHT, MAP_MARGIN)

    def drawn(pairs: list[tuple[Row, str]]) -> list[tuple[str, str]]:
        return [(frame.point(row["longitude"], row["latitude"]), level) for row, level in reversed(pairs)]

    return {
        "borders": [frame.path(rings) for rings in outlines.values()],
        "before": drawn(before),
        "after": drawn(after),
        "legend": map_legend(),
        "credits": credits_for(plan.organisation_id, *place),
    }
