"""One risk level from the six methods and any observed damage. Every rule here is our own decision."""

from codes import verdict
from codes.facts.damage import DAMAGED, UNSAFE
from codes.facts.irregularity import has_pounding, has_severe_vertical
from codes.methods import LEVELS, METHODS, Building
from codes.methods.assumptions import choice_label
from codes.methods.score_sheet import CUT_OFF
from codes.result import MethodResult, Risk
from codes.wording import Message, phrase
from codes.working import step

ORDER = ("low", "medium", "high")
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

VOTE = phrase("risk.vote", "Score {score}")
MIDDLE = phrase("risk.middle", "Middle level")()
MIDDLE_RULE = phrase("risk.middle_rule", "The middle of the levels above; the higher when there are two")()
OVERALL = phrase("risk.overall", "Overall risk")()
NONE_SCORED = phrase("risk.none_scored", "No method could be scored")()
NOT_EARNED = phrase("risk.not_earned", "Not low, because a detailed evaluation is called for")()
DAMAGE_FIRST = phrase(
    "risk.damage_first", "Severe damage or collapse makes the risk high, whatever the methods say"
)()
NOT_SHOWN = phrase("risk.not_shown", "Not low until FEMA P-154 is scored")()


def overall_risk(building: Building, results: dict[str, MethodResult]) -> Risk:
    votes = {name: results[name] for name in TITLES if results[name]["status"] == "scored"}
    reasons = _reasons(building, votes)
    detailed = True if reasons else False if "fema" in votes else None
    levels = sorted([str(vote["level"]) for vote in votes.values()], key=ORDER.index)
    steps = [
        step(
            TITLES[name],
            "",
            LEVEL_NAMES[str(vote["level"])],
            VOTE(score=METHODS[name].shown(vote["score"])),
            "computed",
        )
        for name, vote in votes.items()
    ]
    level, rule = (levels[len(levels) // 2], MIDDLE_RULE) if levels else ("unknown", NONE_SCORED)
    damage = building.facts.get("damage_state")
    if damage in UNSAFE:
        steps.append(step(MIDDLE, "=", LEVEL_NAMES[level], rule, "decision"))
        level, rule = "high", DAMAGE_FIRST
    elif level == "low" and detailed is not False:
        steps.append(step(MIDDLE, "=", LEVEL_NAMES[level], rule, "decision"))
        level, rule = ("medium", NOT_EARNED) if detailed else ("unknown", NOT_SHOWN)
    steps.append(step(OVERALL, "=", LEVEL_NAMES[level], rule, "decision"))
    unchecked = _unchecked(building, votes)
    return {
        "level": level,
        "detailed_evaluation": detailed,
        "damage": damage,
        "reasons": reasons,
        "disagreement": len(set(levels)) > 1,
        "steps": steps,
        "verdict": verdict.sentence(level, detailed, levels, damage, doubts=bool(unchecked)),
        "next_steps": verdict.next_steps(building.facts, results, level, detailed, unchecked),
    }


def _reasons(building: Building, votes: dict[str, MethodResult]) -> list[Message]:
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
    if has_severe_vertical(facts):
        reasons.append(SEVERE)
    found = facts | {"pounding": has_pounding(facts)}
    return reasons + [reason for key, reason in FINDINGS.items() if found.get(key)]


def _unchecked(building: Building, votes: dict[str, MethodResult]) -> list[str]:
    """Unknowns that could call for a detailed evaluation, or that were taken in the building's favour."""
    keys = [key for key in (*FINDINGS, "soil") if key not in building.facts]
    for vote in votes.values():
        keys += [a["fact"] for a in vote["assumed"] if a["value"] is False or a["value"] == "code"]
    return list(dict.fromkeys(keys))
