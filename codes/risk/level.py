"""The risk level, from the chance of collapse, and the call for a detailed evaluation, from the six methods.

Every rule here is our own decision.
"""

from collections.abc import Sequence

from codes import verdict
from codes.editions import Edition
from codes.facts.damage import DAMAGED, UNSAFE
from codes.facts.findings import Findings, findings_of
from codes.fragility.constants import MOST_STOREYS
from codes.methods import LEVELS, METHODS, Building
from codes.methods.assumptions import choice_label
from codes.methods.score_sheet import CUT_OFF
from codes.result import Curve, Figures, MethodResult, Risk
from codes.risk import wording
from codes.risk.curves import model_of
from codes.risk.figures import figures
from codes.risk.working import assumed_of, open_questions, steps_of
from codes.wording import Message, phrase
from codes.working import step

ORDER = ("low", "medium", "high")
# Chances of collapse in 50 years: FEMA P-154's scores of 1 and 2, read as risk scores (recalled).
HIGH_FROM, MEDIUM_FROM = 0.01, 0.001
TALL_IN_BASIN_FROM = 8  # storeys

LEVEL_NAMES = {level: name() for level, name in LEVELS.items()}
TITLES = {name: method.title() for name, method in METHODS.items() if method.votes}

RATED_HIGH = phrase("risk.rated_high", "Rated high risk by {methods}.")
UNDER_CUT_OFF = phrase("risk.under_cut_off", "{method} scores {score}, under its cut-off of 2.")
SOIL_F = phrase("risk.soil_f", "The soil is class F, which needs a site study.")()
TALL_IN_BASIN = phrase(
    "risk.tall_in_basin",
    "It has 8 storeys or more in the Bangkok basin, whose slow shaking these methods do not see.",
)()
SEVERE = phrase("risk.severe", "It has a severe vertical irregularity.")()
DAMAGE = phrase("risk.damage", "Seen after an earthquake: {state}.")
FINDINGS = {
    key: phrase(f"risk.{key}", en)()
    for key, en in [
        ("liquefaction", "The ground may liquefy."),
        ("landslide", "The site may be hit by a landslide."),
        ("fault_rupture", "A fault may break the ground under it."),
        ("pounding", "It may strike a neighbouring building."),
        ("deterioration", "Its structure is damaged or decayed."),
    ]
}

OVERALL = phrase("risk.overall", "Overall risk")()
NOT_EARNED = phrase("risk.not_earned", "Not low, because a detailed evaluation is called for")()
DAMAGE_FIRST = phrase(
    "risk.damage_first", "Severe damage or collapse makes the risk high, whatever the methods say"
)()


def overall_risk(
    building: Building, results: dict[str, MethodResult], edition: Edition, curves: Sequence[Curve] | None
) -> Risk:
    facts, site = building.facts, building.site
    found, model = findings_of(facts), model_of(facts, building.design, curves)
    numbers = figures(facts, site, model, found, edition)
    votes = {name: results[name] for name in TITLES if results[name]["status"] == "scored"}
    reasons = _reasons(building, found, votes)
    detailed = True if reasons else False if "fema" in votes else None
    damage, tall = facts.get("damage_state"), model.storeys > MOST_STOREYS
    if damage in UNSAFE:
        level, rule, leads = "high", DAMAGE_FIRST, True
    elif tall and found.vertical == "severe":
        level, rule, leads = "high", wording.TALL_AND_SEVERE, True
    elif "fema" in votes:
        (level, rule), leads = _level(numbers, bool(detailed), tall), False
    else:
        (level, rule), leads = _level_so_far(building, numbers), False
    # The figures describe the undamaged building.
    steps = steps_of(facts, site, numbers) if site and damage not in UNSAFE else []
    levels = [str(vote["level"]) for vote in votes.values()]
    unchecked = _unchecked(building, votes, open_questions(model, found))
    of_tower = wording.VERY_TALL_MEASURED if model.frame else wording.VERY_TALL
    return {
        "level": level,
        "detailed_evaluation": detailed,
        "damage": damage,
        "leads": leads,
        **numbers,
        "reasons": reasons,
        "disagreement": len(set(levels)) > 1,
        "steps": [*steps, step(OVERALL, "=", LEVEL_NAMES[level], rule, "decision")],
        "assumed": assumed_of(facts, model, found, numbers),
        "notes": [*([of_tower] if tall and not curves else []), *edition.credits.get("risk", ())],
        "verdict": verdict.sentence(level, detailed, levels, damage, doubts=bool(unchecked)),
        "next_steps": verdict.next_steps(facts, results, level, detailed, unchecked),
    }


def _level(numbers: Figures, detailed: bool, tall: bool) -> tuple[str, Message]:
    chance = numbers["collapse_50y"]
    assert chance is not None  # FEMA is scored only with a site
    if chance >= MEDIUM_FROM:
        return "high" if chance >= HIGH_FROM else "medium", wording.BY_CHANCE
    if detailed or tall:
        return "medium", NOT_EARNED if detailed else wording.TALL_NOT_LOW
    return "low", wording.BY_CHANCE


def _level_so_far(building: Building, numbers: Figures) -> tuple[str, Message]:
    """While FEMA is unscored."""
    span = numbers["collapse_50y_range"]
    if span and span[0] >= HIGH_FROM and not building.lacks(("building_type", "storeys")):
        return "high", wording.HIGH_AT_BEST
    return "unknown", wording.TOO_LITTLE


def _reasons(building: Building, found: Findings, votes: dict[str, MethodResult]) -> list[Message]:
    """Why the building needs a detailed evaluation."""
    facts, site = building.facts, building.site
    high = [TITLES[name] for name, vote in votes.items() if vote["level"] == "high"]
    reasons = []
    if facts.get("damage_state") in DAMAGED:
        reasons.append(DAMAGE(state=choice_label("damage_state", facts["damage_state"])))
    if high:
        reasons.append(RATED_HIGH(methods=high))
    for name in ("fema", "dpt"):
        if name in votes and votes[name]["score"] < CUT_OFF:
            reasons.append(
                UNDER_CUT_OFF(method=TITLES[name], score=METHODS[name].shown(votes[name]["score"]))
            )
    if facts.get("soil") == "F":
        reasons.append(SOIL_F)
    if site and site["basin_zone"] is not None and facts.get("storeys", 0) >= TALL_IN_BASIN_FROM:
        reasons.append(TALL_IN_BASIN)
    if found.vertical == "severe":
        reasons.append(SEVERE)
    seen = facts | {"pounding": found.pounding}
    return reasons + [reason for key, reason in FINDINGS.items() if seen.get(key)]


def _unchecked(building: Building, votes: dict[str, MethodResult], questions: list[str]) -> list[str]:
    """Unknowns that could call for a detailed evaluation, or that were taken in the building's favour."""
    keys = questions + [key for key in (*FINDINGS, "soil") if key not in building.facts]
    for vote in votes.values():
        keys += [a["fact"] for a in vote["assumed"] if a["value"] is False or a["value"] == "code"]
    return list(dict.fromkeys(keys))
