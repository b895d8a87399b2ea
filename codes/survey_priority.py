"""Which desk record to visit first: 100 × hazard × importance × regulation gap.

The formula and every factor are our own decision. It orders visits, and is no measure of risk. An unknown
place, height, use, crowd or age takes the highest factor that it could have, so it never sinks a record.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from codes.facts import FACTS, Facts
from codes.methods.assumptions import choice_label
from codes.risk import TALL_IN_BASIN_FROM
from codes.thailand.coverage import CARE, ESSENTIAL
from codes.thailand.hazard import DISTRICT_HAZARD, design_accelerations, is_borrowed
from codes.wording import Message, Phrase, phrase

HIGHEST_HAZARD = max(max(design_accelerations(ss, s1, "D")) for ss, s1, _ in DISTRICT_HAZARD.values())
TALL_IN_BASIN = 1.5
VITAL, SHELTERING, PUBLIC, ORDINARY = 2.0, 1.75, 1.25, 1.0
USE_FACTORS = {
    **{use.value: PUBLIC for use in FACTS["use"].choices},
    **dict.fromkeys((*ESSENTIAL, "hazardous"), VITAL),
    **dict.fromkeys(("school", *CARE), SHELTERING),
    **dict.fromkeys(("house", "office", "shop", "industrial", "car_park", "other"), ORDINARY),
}
CROWD, CROWD_FROM = 1.25, 300
GAP, NEVER_REQUIRED, DESIGNED = 2.0, 1.5, 1.0
# Each step is more than the product can reach under any shaking that the facts accept.
DAMAGE_POINTS = {"moderate": 5000, "severe": 10_000, "collapsed": 10_000}


def _reason(key: str, en: str) -> Phrase:
    return phrase(f"priority.{key}", f"×{{factor:.3g}} {en}")


_SHAKING = _reason("shaking", "Design shaking at the site, in g")
_PROVINCE_SHAKING = _reason(
    "province_shaking", "No figure for the district: the province's strongest shaking, in g"
)
_NO_PLACE = _reason("no_place", "Place unknown: the country's strongest shaking, in g")(factor=HIGHEST_HAZARD)
_TALL = _reason("tall", "Tall, in the Bangkok basin")(factor=TALL_IN_BASIN)
_MAYBE_TALL = _reason("maybe_tall", "Storeys unknown: may be tall, in the Bangkok basin")(
    factor=TALL_IN_BASIN
)
_USE = _reason("use", "{use}")
_USES = {use.value: _USE(factor=USE_FACTORS[use.value], use=use.label()) for use in FACTS["use"].choices}
_NO_USE = _reason("no_use", "Use unknown: may be vital")(factor=VITAL)
_CROWD = _reason("crowd", "Holds {people:,} people")
_MAYBE_CROWD = _reason("maybe_crowd", "Occupants unknown: may be many")(factor=CROWD)
_GAP = _reason("gap", "Built without seismic design, which the law would require today")(factor=GAP)
_MAYBE_GAP = _reason("maybe_gap", "Not known to have the seismic design that the law may require today")(
    factor=GAP
)
_NEVER_REQUIRED = _reason("not_required", "No known seismic design, and the law would require none today")(
    factor=NEVER_REQUIRED
)
_DESIGNED = _reason("designed", "Built under a seismic regulation, or designed to one")(factor=DESIGNED)
_DAMAGE = phrase("priority.damage", "+{points:,} {state}")

FORMULA = phrase("priority.formula", "Priority = 100 × hazard × importance × regulation gap")()
FORMULA_TERMS = [
    phrase(
        "priority.hazard_term",
        "Hazard: the larger of the site's SDS and SD1, in g; ×{tall} in the Bangkok basin from {storeys} "
        "storeys. Unknown soil is class D outside the basin.",
    )(tall=TALL_IN_BASIN, storeys=TALL_IN_BASIN_FROM),
    phrase(
        "priority.importance_term",
        "Importance: {vital:g} for hospitals, emergency services, utilities and hazardous materials; "
        "{sheltering} for schools, nurseries and care homes; {public} for other public buildings and "
        "apartments; 1 for the rest; ×{crowd} from {people} occupants.",
    )(vital=VITAL, sheltering=SHELTERING, public=PUBLIC, crowd=CROWD, people=CROWD_FROM),
    phrase(
        "priority.gap_term",
        "Regulation gap: {gap:g} without the seismic design that the law would require today; {never} "
        "without it where the law requires none; 1 with it.",
    )(gap=GAP, never=NEVER_REQUIRED),
    phrase(
        "priority.damage_term",
        "Observed damage goes first: moderate adds {moderate:,}; severe damage or collapse adds {severe:,}.",
    )(moderate=DAMAGE_POINTS["moderate"], severe=DAMAGE_POINTS["severe"]),
    phrase(
        "priority.unknown_term",
        "An unknown place, height, use, number of occupants or age takes the highest factor that it could "
        "have, so a missing fact never sinks a record.",
    )(),
]


class Priority(NamedTuple):
    score: float
    reasons: list[Message]  # shared between calls, so do not change them


def survey_priority(facts: Facts, screened: Mapping[str, Any]) -> Priority:
    """`screened` is what `codes.screen.screen` made of these facts."""
    reasons = [*_hazard(facts, screened["site"]), *_importance(facts), _gap(facts, screened)]
    score = 100.0
    for reason in reasons:
        score *= reason["factor"]
    if points := DAMAGE_POINTS.get(facts.get("damage_state", "")):
        score += points
        reasons.append(_DAMAGE(points=points, state=choice_label("damage_state", facts["damage_state"])))
    return Priority(round(score, 3), reasons)


def _hazard(facts: Facts, site: Mapping[str, Any] | None) -> list[Message]:
    if site is None:
        return [_NO_PLACE]
    shaking = (_PROVINCE_SHAKING if is_borrowed(site) else _SHAKING)(factor=max(site["sds"], site["sd1"]))
    if site["basin_zone"] is None:
        return [shaking]
    if "storeys" not in facts:
        return [shaking, _MAYBE_TALL]
    return [shaking, _TALL] if facts["storeys"] >= TALL_IN_BASIN_FROM else [shaking]


def _importance(facts: Facts) -> list[Message]:
    use, people = _USES.get(facts.get("use", ""), _NO_USE), facts.get("occupants")
    if people is None:
        return [use, _MAYBE_CROWD]
    return [use, _CROWD(factor=CROWD, people=people)] if people >= CROWD_FROM else [use]


def _gap(facts: Facts, screened: Mapping[str, Any]) -> Message:
    if screened["seismic_design"] != "pre_code":
        return _DESIGNED
    regulation = screened["regulation"]
    if regulation is None:
        return _MAYBE_GAP
    today = regulation["would_have_to_be_today"]
    if today == "no":
        return _NEVER_REQUIRED
    certain = regulation["gap"] or (today == "yes" and "seismic_design" in facts)
    return _GAP if certain else _MAYBE_GAP
