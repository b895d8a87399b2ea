"""A stored result, arranged for people in the active language. Nothing is scored here."""

import math
from typing import Any

from django.db.models import Exists, OuterRef

from codes.facts import FACTS, GROUPS, Facts, display_value
from codes.methods import METHODS, Method
from codes.methods.dpt import UNOFFICIAL
from codes.wording import localise, render
from codes.working import PROVENANCE, UNVERIFIED
from screening.buildings.checks import verdict_with_checks
from screening.buildings.inspections.showing import placard_of
from screening.buildings.inspections.standing import standing_on
from screening.buildings.kept_facts import with_kept
from screening.buildings.models import Outcome, Review, Revision, State
from screening.buildings.record import Record
from screening.buildings.risk_presenter import present_risk
from screening.buildings.surveys.send_backs import unanswered
from screening.core.language import current_language

SUMMARY = ("use", "building_type", "storeys", "year_built", "occupants")
PLACE = ("subdistrict", "district", "province")


def stated_place(facts: Facts) -> str:
    language = current_language()
    parts = [display_value(key, facts[key], language) for key in PLACE if key in facts]
    return ", ".join(parts)


def summary_facts(facts: Facts) -> list[dict[str, Any]]:
    return [_row(key, facts) for key in SUMMARY]


def stated_facts(facts: Facts) -> list[dict[str, Any]]:
    """Each group's title, its stated rows and the labels of its unknown facts."""
    groups = []
    for group, title in GROUPS.items():
        rows = [_row(key, facts) for key, fact in FACTS.items() if fact.group == group]
        groups.append(
            {
                "title": title.text(current_language()),
                "stated": [row for row in rows if row["known"]],
                "unknown": [row["label"] for row in rows if not row["known"]],
            }
        )
    return groups


def _row(key: str, facts: Facts) -> dict[str, Any]:
    language = current_language()
    return {
        "label": FACTS[key].label.text(language),
        "value": display_value(key, facts.get(key), language),
        "known": key in facts,
    }


LEFT, RIGHT, TOP, BOTTOM = 52, 344, 14, 214
HEADROOM = 1.15
MOST_TICKS = 5


def index_chart(chart: dict[str, Any]) -> dict[str, Any]:
    """Wall index across, column index up. `chart` is the method's: two points and each line's intercepts."""
    drawn = [chart["x"], chart["y"], *chart["lines"]]
    across = _ticks(max(each["wall_index"] for each in drawn))
    up = _ticks(max(each["column_index"] for each in drawn))

    def x(wall_index: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * wall_index / across[-1], 1)

    def y(column_index: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * column_index / up[-1], 1)

    return {
        "left": LEFT,
        "right": RIGHT,
        "top": TOP,
        "bottom": BOTTOM,
        "across": [{"at": x(tick), "label": f"{tick:g}"} for tick in across],
        "up": [{"at": y(tick), "label": f"{tick:g}"} for tick in up],
        "lines": {
            line["zone"]: {"x": x(line["wall_index"]), "y": y(line["column_index"])}
            for line in chart["lines"]
        },
        "points": {
            way: {**chart[way], "x": x(chart[way]["wall_index"]), "y": y(chart[way]["column_index"])}
            for way in ("x", "y")
        },
    }


def _ticks(largest: float) -> list[float]:
    """Round numbers from 0 to just past `largest`."""
    span = largest * HEADROOM or 1
    power = 10 ** math.floor(math.log10(span / MOST_TICKS))
    interval = next(size * power for size in (1, 2, 5, 10, 20) if size * power * MOST_TICKS >= span)
    return [round(count * interval, 12) for count in range(math.ceil(span / interval) + 1)]


REGULATIONS = ("2540", "2550", "2564")
REASONS_SHOWN = 3
NEEDS_CAVEAT = UNVERIFIED | {"decision"}
# Methods that read the DPT table, whose standing is told beside their scores.
DPT_METHODS = ("dpt", "dpt_modified")


def present(record: Record) -> dict[str, Any]:
    """The context that the building's page and its report share."""
    result = localise(record.result.screened, current_language())
    facts = with_kept(record.revision.facts, record.result.kept_facts)
    methods = [
        _method(method, result["methods"][name])
        for name, method in METHODS.items()
        if name in result["methods"]  # a result may be older than a method
    ]
    voting = [method for method in methods if method["votes"]]
    site, risk = result["site"], result["risk"]
    if speaks := record.is_current or not record.building.result_id:
        risk = verdict_with_checks(risk, record.building)
    figures = present_risk(record)
    return {
        "record": record,
        "building": record.building,
        "survey": record.survey,
        "revision": record.revision,
        "facts": facts,
        **_field_notices(record),
        "placard": placard_of(standing_on(record.building)),
        "place": stated_place(facts),
        "summary": summary_facts(facts),
        "fact_groups": stated_facts(facts),
        "kept_facts": _labels(list(record.result.kept_facts)),
        "speaks": speaks,
        "risk": figures,
        "first_reasons": risk["reasons"][: max(1, REASONS_SHOWN - len(figures.get("drivers", ())))],
        "has_provisional": any(method.get("starred") for method in voting),
        "verdict": {**risk, "steps": working_lines(risk["steps"])},
        "warnings": _warnings(result["warnings"], voting),
        "methods": voting,
        "comparisons": [method for method in methods if not method["votes"]],
        "votes": _votes(voting),
        "site": site and {**site, "steps": working_lines(site["steps"])},
        "regulation": result["regulation"] and _regulation(result["regulation"]),
    }


def _field_notices(record: Record) -> dict[str, Any]:
    """A visit that brought no survey, and the comments that still wait for a correction."""
    visit = record.survey if record.survey.outcome != Outcome.SURVEYED else None
    if visit is None and record.building.outcome:
        visits = record.building.surveys.filter(outcome=record.building.outcome).exclude(state=State.RETURNED)
        visit = visits.order_by("surveyed_on", "pk").last()
    waiting = unanswered(record.building.surveys.all())
    reviews = Review.objects.filter(survey__in=waiting, decision=State.RETURNED)
    later = Revision.objects.filter(survey=OuterRef("survey"), number__gt=OuterRef("revision__number"))
    return {
        "visit": visit,
        "visit_notes": visit and visit.latest_revision().facts.get("notes"),
        "sent_back": reviews.exclude(Exists(later)),
    }


def figure(value: Any) -> str:
    """A value of a line of working, without the tail of binary fractions."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    text = f"{value:,.0f}" if abs(value) >= 100_000 else f"{value:,.5g}"
    return text.replace("-", "−") if value else "0"


def working_lines(steps: list[dict[str, Any]]) -> list[dict[str, Any]]:
    lines = []
    for step in steps:
        operator, value = step["operator"], step["value"]
        if operator == "+" and isinstance(value, int | float) and value < 0:
            operator, value = "−", -value
        lines.append({**with_provenance(step), "operator": operator, "value": figure(value)})
    return lines


def with_provenance(item: dict[str, Any]) -> dict[str, Any]:
    provenance = item["provenance"]
    return {
        **item,
        "provenance": PROVENANCE[provenance].text(current_language()),
        "caveat": provenance in NEEDS_CAVEAT,
    }


def _method(method: Method, result: dict[str, Any]) -> dict[str, Any]:
    language = current_language()
    shown = {
        **result,
        "name": method.name,
        "votes": method.votes,
        "title": method.title.text(language),
        "about": method.about.text(language),
        "scale": method.scale.text(language),
        "limits": method.limits.text(language),
        "missing": _labels(result.get("missing", [])),
    }
    if result["status"] == "scored":
        shown["score"] = method.shown(result["score"])
        shown["steps"] = working_lines(result["steps"])
        shown["table_notes"] = result["notes"] if method.name in DPT_METHODS else []
        shown["starred"] = result["provisional"] or render(UNOFFICIAL, language) in shown["table_notes"]
        shown["chart"] = index_chart(result["chart"]) if "chart" in result else None
    return shown


def _labels(keys: list[str]) -> list[str]:
    return [FACTS[key].label.text(current_language()) if key in FACTS else key for key in keys]


def _warnings(general: list[str], methods: list[dict[str, Any]]) -> list[str]:
    own = [f"{method['title']}: {text}" for method in methods for text in method.get("warnings", [])]
    return [*general, *own]


def _votes(methods: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The scored methods by the level that they give, worst first."""
    return [
        {"level": level, "titles": titles}
        for level in ("high", "medium", "low")
        if (titles := [method["title"] for method in methods if method.get("level") == level])
    ]


def _regulation(regulation: dict[str, Any]) -> dict[str, Any]:
    editions = [
        {
            **regulation[year],
            "in_force_when_built": year == regulation["in_force_when_built"],
            "clauses": [with_provenance(item) for item in regulation[year]["items"]],
            "missing": _labels(regulation[year]["missing"]),
        }
        for year in REGULATIONS
    ]
    return {
        **regulation,
        "editions": editions,
        "duties": [with_provenance(duty) for duty in regulation["duties"]],
    }
