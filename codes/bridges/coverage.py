"""Whether the ministerial regulations cover a bridge: when it was built, and if it were built today."""

from typing import Any, NamedTuple

from codes.thailand import regulation_wording as words
from codes.thailand.places import PROVINCES
from codes.thailand.regulation import BUDDHIST_ERA_OFFSET, CURRENT, TOOK_EFFECT, in_force
from codes.wording import Message, Phrase, phrase


class SpanRule(NamedTuple):
    clause: str
    provenance: str
    covered_from_m: float = 10
    doubtful_from_m: float = 10


# By edition and area. Regulation No. 49, as recalled, lists no bridges.
_RULES = {
    ("2550", "watch"): SpanRule("3(1)(ซ)", "source"),
    ("2550", "1"): SpanRule("3(1)(ซ)", "source"),
    ("2550", "2"): SpanRule("3(2)(ซ)", "source"),
    ("2564", "1"): SpanRule("4(1)(ฐ)", "recalled"),
    ("2564", "2"): SpanRule("4(1)(ฐ)", "recalled"),
    ("2564", "3"): SpanRule("4(2)", "recalled", doubtful_from_m=5),
}


def _phrases(group: str, **texts: str) -> dict[str, Phrase]:
    return {name: phrase(f"bridge.coverage.{group}.{name}", text) for name, text in texts.items()}


_WHY = _phrases(
    "why",
    outside="It does not name this province.",
    unlisted="As recalled, it does not list bridges.",
    span="It covers a bridge with 10 m or more between pier centres.",
    no_span="It covers a bridge by its longest span: find that length.",
    doubtful="In this area the limit may be a span of 5 m rather than 10 m: check the Royal Gazette.",
)
_THEN = _phrases(
    "then",
    yes="The regulations covered this bridge when it was built",
    no="The regulations did not cover this bridge when it was built",
    unknown="It is not known whether the regulations covered this bridge when it was built",
)
_TODAY = _phrases(
    "today",
    yes="they would today",
    no="they would not today",
    unknown="it is not known whether they would today",
)
_RECALLED = phrase(
    "bridge.coverage.recalled",
    "Only the B.E. 2550 rule for bridges was read; the others are recalled, not checked.",
)


def coverage(
    province: str | None, year_built: int | None, longest_span_m: float | None
) -> dict[str, Any] | None:
    """Each edition's answer, for a province's code and a Common Era year; None with no province."""
    if not province:
        return None
    place = PROVINCES[province]
    areas = {"2540": place.area_2540, "2550": place.area_2550, "2564": place.area_2564}
    editions = {edition: _edition(edition, area, longest_span_m) for edition, area in areas.items()}
    # Each edition took effect part-way through its year.
    candidates = {None, *areas} if year_built is None else {in_force(year_built), in_force(year_built + 1)}
    answers = {editions[each]["covered"] if each else "no" for each in candidates}
    then = answers.pop() if len(answers) == 1 else "unknown"
    today = editions[CURRENT]["covered"]
    joined = words.SUMMARY_AND if then == today else words.SUMMARY_BUT
    return {
        **editions,
        "in_force_when_built": in_force(year_built),
        "had_to_be_designed": then,
        "would_have_to_be_today": today,
        "summary": joined(then=_THEN[then](), today=_TODAY[today]()),
        "notes": _notes(year_built) if any(areas.values()) else [],
    }


def _edition(edition: str, area: str | None, span: float | None) -> dict[str, Any]:
    rule = _RULES.get((edition, area or ""))
    if rule is None:
        covered, why = "no", "unlisted" if area else "outside"
    elif span is None:
        covered, why = "unknown", "no_span"
    elif rule.doubtful_from_m <= span < rule.covered_from_m:
        covered, why = "unknown", "doubtful"
    else:
        covered, why = "yes" if span >= rule.covered_from_m else "no", "span"
    return {
        "title": words.TITLES[edition](),
        "area": area,
        "area_label": words.AREAS[f"{edition}.{area}"]() if area else None,
        "covered": covered,
        "text": _WHY[why](),
        "clause": words.CLAUSE(edition=edition, clause=rule.clause) if rule else None,
        "provenance": rule.provenance if rule else "recalled" if area else None,
    }


def _notes(year: int | None) -> list[Message]:
    if year is None:
        return [words.NOTES["year_unknown"](), _RECALLED()]
    if year in TOOK_EFFECT.values():
        return [words.CHANGED_THAT_YEAR(year=year, year_be=year + BUDDHIST_ERA_OFFSET), _RECALLED()]
    return [_RECALLED()]
