"""A building's one verdict, and all that lists, maps and totals read of it. It uses no database."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest
from typing import Any, NamedTuple

from codes.facts import Facts
from codes.facts.damage import DAMAGED, UNSAFE
from codes.risk import curves_of
from codes.screen import SCHEMA, scoring_facts
from codes.thailand.position import is_misplaced, place_of
from screening.buildings.bands import gap_of, hazard_of
from screening.buildings.inspections.notices import RULED_OUT, Standing
from screening.buildings.kept_facts import Statement, is_worse, kept_facts, standing_damage, with_kept
from screening.buildings.search import search_text

PRECEDENCE = ("approved", "submitted", "recorded", "returned")
LEVELS = ("low", "unknown", "medium", "high")  # so "low" in place of "unknown" lowers the risk
VOTING_METHODS = ("fema", "dpt", "nrc", "ncree", "tohoku", "ruggieri")
COPIED_TEXT = ("name", "province", "district", "use", "building_type", "soil", "damage_state")
COPIED_NUMBERS = ("latitude", "longitude", "storeys", "year_built", "occupants")
FIGURES = ("collapse_50y", "deaths_50y", "loss_baht_year")
CURVE_COLUMNS = tuple(f"ds{state}_{key}" for state in (1, 2, 3, 4) for key in ("period_s", "median_g"))
NO_NOTICE = Standing()

CampusName = tuple[str, str, str]  # with its province and district
# The screening of a statement with the facts that it keeps and any adopted curves. It may be a stored one.
Score = Callable[[Statement, Facts, Any], Any]


class Ruling(NamedTuple):
    """An engineer's overruling that nobody has ended, with the facts and the level that they saw."""

    pk: int
    level: str
    computed_level: str
    facts: Facts

    @property
    def raises(self) -> bool:
        return LEVELS.index(self.level) > LEVELS.index(self.computed_level)


class Adoption(NamedTuple):
    """Curves that an engineer adopted and nobody has withdrawn, with the facts that they answered."""

    curves: list[Any]
    facts: Facts
    raises: bool


@dataclass(frozen=True, slots=True)
class Evidence:
    """Everything that a summary depends on."""

    reference: str
    statements: Sequence[Statement]
    rulings: Sequence[Ruling] = ()
    check_outcomes: Sequence[str] = ()  # of the saved checks that count
    campus_has_buildings: bool = False  # for a record of a whole campus
    adoptions: Sequence[Adoption] = ()
    standing: Standing = NO_NOTICE


class Summary(NamedTuple):
    current: Statement | None
    campus: int | CampusName | None
    columns: dict[str, Any]  # of Building


def summarise(evidence: Evidence, score: Score) -> Summary:
    """With only ended visits and surveys sent back, a building has a name and a place but no level."""
    ranked = in_precedence(evidence.statements)
    leading, others = ranked[0], ranked[1:]
    current = leading if counts(leading) else None
    posted = evidence.standing.damage
    kept = kept_facts(leading, others, posted) if others or posted else {}
    facts = with_kept(leading.facts, kept)
    screened = score(leading, kept, standing_curves(evidence.adoptions, facts))
    surveyed, visit = leading.outcome == "surveyed", last_visit(ranked)
    risk = screened["risk"]
    if current is None and facts.get("damage_state") not in UNSAFE:
        damaged = facts.get("damage_state") == "moderate"
        risk = {"level": "unknown", "detailed_evaluation": damaged or None}
    methods = screened["methods"] if current else {}
    place = _place(facts)
    merged = dict.fromkeys(each.merged_from for each in ranked if each.merged_from)
    columns = {
        **{key: facts.get(key, "") for key in COPIED_TEXT},
        **{key: facts.get(key) for key in COPIED_NUMBERS},
        **place,
        **{f"level_{name}": methods.get(name, {}).get("level") or "" for name in VOTING_METHODS},
        **verdict_of(risk, facts, evidence),
        "schema": SCHEMA,
        "search_text": search_text(" ".join([evidence.reference, *merged]), facts | place),
        "source": leading.source if surveyed else "",
        "state": leading.state if surveyed else "",
        "surveyed_on": leading.surveyed_on if surveyed else None,
        "surveyor_name": leading.surveyor_name if surveyed else "",
        "whole_campus": leading.whole_campus,
        "outcome": visit.outcome if visit and visit.outcome != "surveyed" else "",
        "hazard": hazard_of(screened["site"]),
        "in_basin": bool(screened["site"] and screened["site"]["basin_zone"] is not None),
        "regulation_gap": gap_of(screened["regulation"]),
        **_figures(screened["risk"]),
    }
    is_high, is_overruled = columns["risk_level"] == "high", bool(columns["overruled_level"])
    columns["leads"] = is_high and (is_overruled or screened["risk"].get("leads", False))
    columns["left_out"] = _left_out(ranked, columns, facts, evidence)
    columns |= _notice(evidence.standing, ranked, is_demolished=columns["left_out"] == "demolished")
    return Summary(current, _campus(ranked, facts), columns)


def _notice(standing: Standing, ranked: list[Statement], is_demolished: bool) -> dict[str, Any]:
    """Worse damage that a survey records after the inspection makes a reinspection due at once."""
    due = standing.reinspect_by
    if standing.day and (witness := standing_damage(ranked, current=ranked[0])):
        seen_on = witness.damage_seen[0]
        is_news = witness.facts["damage_state"] in DAMAGED and is_worse(witness.facts, than=standing.damage)
        if is_news and seen_on > str(standing.day) and standing.notice != "red":
            due = min(date.fromisoformat(seen_on), due or date.max)
    return {
        "inspection_id": standing.leading and standing.leading.pk,
        "notice": standing.notice,
        "notice_disputed": standing.disputed,
        "reinspect_by": None if is_demolished else due,
    }


def _place(facts: Facts) -> dict[str, Any]:
    """The district may follow from the position. A position far from the stated place is not drawn."""
    province, district = place_of(facts)
    unplaced = {"latitude": None, "longitude": None} if is_misplaced(facts) else {}
    return {"province": province or "", "district": district or "", **unplaced}


def _figures(risk: Mapping[str, Any]) -> dict[str, Any]:
    """FIGURES describe the undamaged building, so a wrecked one has none. Older results lack them all."""
    is_wrecked = risk.get("damage") in UNSAFE
    return {
        **{key: None if is_wrecked else risk.get(key) for key in FIGURES},
        **{key: risk.get(key) for key in ("people", "replacement_baht", "collapse_share")},
        **curve_columns(risk),
    }


def curve_columns(risk: Mapping[str, Any]) -> dict[str, Any]:
    curves = [curve[key] for curve in risk.get("curves", ()) for key in ("period_s", "median_g")]
    return dict(zip_longest(CURVE_COLUMNS, curves))


def counts(statement: Statement) -> bool:
    return statement.outcome == "surveyed" and statement.state != "returned"


def in_precedence(statements: Iterable[Statement]) -> list[Statement]:
    """The latest approved survey, then submitted, then the desk record. On one date, own beats merged."""
    return sorted(
        statements,
        key=lambda each: (
            each.outcome == "surveyed",
            0 if each.approved else -PRECEDENCE.index(each.state),
            each.surveyed_on or date.min,
            not each.merged_from,
            each.survey,
        ),
        reverse=True,
    )


def standing_curves(adoptions: Sequence[Adoption], facts: Facts) -> list[Any] | None:
    """The weakest adopted curves that apply. After the structure's facts change, only weaker ones do."""

    def holds(adoption: Adoption) -> bool:
        quick = curves_of(facts)
        is_weaker = adoption.curves[-1]["median_g"] < quick[-1]["median_g"]
        return curves_of(adoption.facts) == quick or (adoption.raises and is_weaker)

    held = [each.curves for each in adoptions if holds(each)]
    return min(held, key=lambda curves: curves[-1]["median_g"], default=None)


def last_visit(statements: Iterable[Statement]) -> Statement | None:
    visits = (each for each in statements if each.source == "field" and each.state != "returned")
    return max(visits, key=lambda each: each.age, default=None)


def evaluation_needed(screened: bool | None, check_outcomes: Iterable[str]) -> bool | None:
    """A check can raise the screening's call, or cast doubt on its all-clear. It never lowers it."""
    outcomes = set(check_outcomes)
    if screened or "fail" in outcomes:
        return True
    return None if "unknown" in outcomes else screened


def verdict_of(risk: Mapping[str, Any], facts: Facts, evidence: Evidence) -> dict[str, Any]:
    """The screening's `risk` for these facts, after the building's inspections, checks and overrulings."""
    computed = level = risk["level"]
    screened = evidence.standing.asks_evaluation or risk["detailed_evaluation"]
    detailed = evaluation_needed(screened, evidence.check_outcomes)
    if level == "low" and detailed:  # low must be earned
        level = "medium"
    rulings = [
        each for each in evidence.rulings if each.level not in RULED_OUT.get(evidence.standing.notice, ())
    ]
    ruling, changed = _standing_ruling(rulings, facts, computed)
    if ruling:
        level, detailed = ruling.level, ruling.level == "high" or detailed
    return {
        "risk_level": level,
        "computed_level": computed,
        "detailed_evaluation": detailed,
        "overruling_id": ruling and ruling.pk,
        "overruled_level": ruling.level if ruling else "",
        "second_look": changed,
    }


def _standing_ruling(rulings: Sequence[Ruling], facts: Facts, computed: str) -> tuple[Ruling | None, bool]:
    """The most severe that still holds, and whether facts that score have changed since it was made."""
    for ruling in sorted(rulings, key=lambda each: (LEVELS.index(each.level), each.pk), reverse=True):
        changed = scoring_facts(ruling.facts) != scoring_facts(facts)
        if ruling.raises:
            holds = LEVELS.index(ruling.level) >= LEVELS.index(computed)
        else:
            holds = not changed and facts.get("damage_state") not in UNSAFE
        if holds:
            return ruling, changed
    return None, False


def _left_out(ranked: list[Statement], columns: dict[str, Any], facts: Facts, evidence: Evidence) -> str:
    """Why the building is in no total, if it is in none."""
    seen = [
        each
        for each in ranked
        if each.outcome == "surveyed" or (each.outcome, each.state) == ("demolished", "approved")
    ]
    visit, inspected_on = last_visit(seen), evidence.standing.day
    # An inspector who came later found it standing.
    if visit and visit.outcome == "demolished" and not (inspected_on and inspected_on > visit.age[0]):
        return "demolished"
    if evidence.standing.damage:  # a red or yellow notice is never out of sight
        return ""
    if ranked[0].whole_campus:
        # Damage or an engineer's warning on the record may concern a building that is not yet listed.
        warned = columns["damage_state"] in UNSAFE or columns["overruled_level"] == "high"
        return "campus" if evidence.campus_has_buildings and not warned else ""
    turned_away_at_the_gate = all(
        each.outcome != "surveyed" and each.campus for each in ranked
    ) and facts.get("name", facts.get("campus")) == facts.get("campus")
    return "campus" if turned_away_at_the_gate else ""


def _campus(ranked: list[Statement], facts: Facts) -> int | CampusName | None:
    name = facts.get("campus") or (ranked[0].whole_campus and facts.get("name"))
    for each in ranked:
        if each.campus and (each is ranked[0] or each.facts.get("campus", name) == name):
            return each.campus
    return (name, facts.get("province", ""), facts.get("district", "")) if name else None
