"""Which ministerial regulations cover a building: when it was built, and if it were built today."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from codes.facts.irregularity import plan_irregularity, vertical_irregularity
from codes.thailand import regulation_wording as words
from codes.thailand.coverage import Rule, could_be_covered_only_by, rules_for
from codes.thailand.places import PROVINCES
from codes.thailand.position import place_of
from codes.wording import Message

CURRENT = "2564"
BUDDHIST_ERA_OFFSET = 543

# Each edition took effect part-way through its year.
TOOK_EFFECT = {"2540": 1997, "2550": 2007, "2564": 2021}

_ORDER_TO_COLLECT = ("use", "occupants", "storeys", "height_m", "floor_area_m2")


def regulation_for(facts: dict[str, Any]) -> dict[str, Any] | None:
    """Each edition's verdict on a building with these clean facts; None without a Thai province.

    The items and duties inside are shared between calls: do not change them.
    """
    code, _ = place_of(facts)
    if not code:
        return None
    province = PROVINCES[code]
    areas = {"2540": province.area_2540, "2550": province.area_2550, "2564": province.area_2564}
    editions = {edition: _coverage(edition, area, facts) for edition, area in areas.items()}

    year = facts.get("year_built")
    candidates = _could_have_applied(year)
    verdicts = {editions[each]["covered"] if each else "no" for each in candidates}
    then = verdicts.pop() if len(verdicts) == 1 else "unknown"
    today = editions[CURRENT]["covered"]
    summary = words.SUMMARY_AND if then == today else words.SUMMARY_BUT
    return {
        **editions,
        "in_force_when_built": in_force(year),
        "had_to_be_designed": then,
        "would_have_to_be_today": today,
        "gap": _gap(then, today, candidates, areas, facts),
        "summary": summary(then=words.THEN[then](), today=words.TODAY[today]()),
        "duties": _duties(areas["2550"], facts) if editions["2550"]["covered"] == "yes" else [],
        "notes": _notes(year, then, today, areas),
    }


def seismic_design_for(facts: Mapping[str, Any], regulation: Mapping[str, Any] | None) -> str:
    """As stated; else "code" only if the regulation in force when it was built certainly covered it."""
    if stated := facts.get("seismic_design"):
        return str(stated)
    if regulation is None or regulation["in_force_when_built"] is None:
        return "pre_code"
    return "code" if regulation[regulation["in_force_when_built"]]["covered"] == "yes" else "pre_code"


def in_force(year: int | None) -> str | None:
    """The edition in force as a Common Era year began."""
    if year is not None:
        for edition in reversed(TOOK_EFFECT):
            if year > TOOK_EFFECT[edition]:
                return edition
    return None


def _could_have_applied(year: int | None) -> set[str | None]:
    return {None, *TOOK_EFFECT} if year is None else {in_force(year), in_force(year + 1)}


def _coverage(edition: str, area: str | None, facts: Mapping[str, Any]) -> dict[str, Any]:
    items: dict[str, dict[str, Any]] = {}
    missing: set[str] = set()
    for rule in rules_for(edition, area, facts.get("use")):
        lacking = rule.lacks(facts)
        if lacking:
            missing.update(lacking)
        elif lacking is not None and rule.reason not in items:
            items[rule.reason] = _item(edition, rule)
    covered = "yes" if items else "unknown" if missing else "no"
    return {
        "area": area,
        "covered": covered,
        "reasons": list(items),
        "title": words.TITLES[edition](),
        "area_label": words.AREAS[f"{edition}.{area}"]() if area else None,
        "missing": [key for key in _ORDER_TO_COLLECT if key in missing] if covered == "unknown" else [],
        "items": list(items.values()),
    }


@cache
def _item(edition: str, rule: Rule) -> dict[str, Any]:
    building = words.REASONS[
        "any" if not rule.uses else "care" if "care_home" in rule.uses else rule.reason
    ]()
    if rule.fact:
        text = words.LIMITS[f"{rule.fact}.over" if rule.over else rule.fact](
            building=building, limit=rule.limit
        )
    else:
        text = words.LIMITS["none"](building=building)
    return {
        "reason": rule.reason,
        "text": text,
        "clause": words.CLAUSE(edition=edition, clause=rule.clause) if rule.clause else words.CLAUSE_UNREAD(),
        "provenance": "recalled" if rule.recalled else "source",
    }


def _gap(
    then: str, today: str, candidates: set[str | None], areas: dict[str, str | None], facts: Mapping[str, Any]
) -> bool | None:
    """Covered today but not when built. Two unknown answers can still rule that out, by moving together."""
    if then == "yes" or today == "no":
        return False
    if then == "no":
        return True if today == "yes" else None
    use = facts.get("use")
    new = rules_for(CURRENT, areas[CURRENT], use)
    for edition in candidates:
        if edition is None or could_be_covered_only_by(new, rules_for(edition, areas[edition], use), facts):
            return None
    return False


def _duties(area: str | None, facts: dict[str, Any]) -> list[dict[str, Any]]:
    ductility = _duty("ductility", "4")
    if area == "watch":
        return [ductility]
    vertical, plan = vertical_irregularity(facts), plan_irregularity(facts)
    if plan or vertical in ("moderate", "severe"):
        return [ductility, _duty("dynamic", "5")]
    if plan is None or vertical is None:
        return [ductility, _duty("dynamic_if", "5"), _duty("static_if", "6")]
    return [ductility, _duty("static", "6")]


@cache
def _duty(name: str, clause: str) -> dict[str, Any]:
    return {
        "text": words.DUTIES[name](),
        "clause": words.CLAUSE(edition="2550", clause=clause),
        "provenance": "source",
    }


def _notes(year: int | None, then: str, today: str, areas: dict[str, str | None]) -> list[Message]:
    notes = []
    if any(areas.values()):
        if year is None:
            notes.append(words.NOTES["year_unknown"]())
        elif year in TOOK_EFFECT.values():
            notes.append(words.CHANGED_THAT_YEAR(year=year, year_be=year + BUDDHIST_ERA_OFFSET))
    if today == "yes" and then != "yes":
        notes.append(words.NOTES["not_retroactive"]())
    # A "no" has no item to carry its provenance, so recalled lists are named here.
    if areas["2540"]:
        notes.append(words.NOTES["recalled_2540"]())
    if areas["2564"] == "3":
        notes.append(words.NOTES["recalled_2564"]())
    return notes
