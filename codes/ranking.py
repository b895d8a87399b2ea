"""Which building to act on first: FEMA's chance of collapse × occupants, then the other methods.

Reading a score S as a chance of 10^−S is FEMA's; the rest is our own decision. Buildings store their rank:
raise `codes.result.SCHEMA` with any change here.
"""

from collections.abc import Mapping
from math import atan, pi
from typing import Any, NamedTuple

from codes.facts import Facts
from codes.facts.damage import UNSAFE
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES, SEVERE_FEATURES
from codes.methods import LEVELS, METHODS, dpt, ncree, nrc, ruggieri, tohoku
from codes.methods.assumptions import choice_label, fact_label
from codes.risk import FINDINGS
from codes.wording import Message, phrase
from codes.worst_case import lowest_fema_score, unknowns_that_matter

MOST_PEOPLE = 5000
# Above any undamaged building's score, which is a chance × MOST_PEOPLE at most.
DAMAGE_LEAD = 10_000
# Where each method's medium band starts and ends, going from safe to unsafe.
MEDIUM_BANDS = {
    "dpt": (dpt.CUT_OFF, dpt.MEDIUM_FROM),
    "nrc": (nrc.MEDIUM_FROM, nrc.HIGH_OVER),
    "ncree": (ncree.CUT_OFF, ncree.MEDIUM_FROM),
    "tohoku": (tohoku.ZONE_C_FROM, tohoku.ZONE_B_FROM),
    "ruggieri": (ruggieri.MEDIUM_FROM, ruggieri.HIGH_FROM),
}
UNSCORED = {"incomplete": 1.0, "not_applicable": 0.5}
WEAKNESSES = (*SEVERE_FEATURES, *MODERATE_FEATURES, *PLAN_FEATURES, *FINDINGS, "modified", "falling_hazards")
PER_WEAKNESS, PER_G, PER_YEAR = 1.0, 1.0, 0.001
AGE_COUNTED_TO, UNKNOWN_YEAR = 2100, 1800
UNKNOWNS_NAMED = 4

FORMULA = phrase(
    "rank.formula",
    "Rank score = FEMA's chance of collapse × occupants. Ties are broken by the other methods.",
)
FORMULA_TERMS = [
    phrase(
        "rank.damage_term",
        "Our own decision: a severely damaged or collapsed building goes first, with {lead:,} + occupants.",
    )(lead=DAMAGE_LEAD),
    phrase(
        "rank.chance_term",
        "A FEMA P-154 score of S means about a 1 in 10^S chance of collapse in the strongest earthquake "
        "considered. The rank score orders buildings; it is no forecast of casualties.",
    )(),
    phrase(
        "rank.unknown_term",
        "Our own decision: an unknown fact takes its worst answer, so it never sinks a building. Occupants "
        "count from 1 to {most:,}, and as {most:,} when unknown.",
    )(most=MOST_PEOPLE),
    phrase(
        "rank.tie_term",
        "Our own decision: FEMA's minimum score makes many buildings equal, so the higher tie-break goes "
        "first. It is the mean of the other five methods, each put on a scale from 0 to 100 (100 if it "
        "lacks facts, 50 if it does not apply), plus 1 for each weakness seen, 1 for each g of design "
        "shaking and 0.001 for each year of age.",
    )(),
]

_PRODUCT = phrase(
    "rank.product",
    "FEMA score {fema}: about a 1 in {odds} chance of collapse × occupants {people} = {score}.",
)
_DAMAGED = phrase(
    "rank.damaged", "{state}, so it goes first (our own decision): {lead:,} + occupants {people} = {score}."
)
_AT_WORST = phrase("rank.at_worst", "{value} (worst case)")
_WORST = phrase(
    "rank.worst",
    "FEMA scores it {scored}, but it is ranked at the worst it could be (our own decision) until these are "
    "known: {facts}.",
)
_UNSCORED = phrase(
    "rank.unscored",
    "FEMA cannot be scored yet, so it is ranked at the worst it could be (our own decision) until these are "
    "known: {facts}.",
)
_MORE = phrase("rank.more", "and {count} more")
_NO_PEOPLE = phrase(
    "rank.no_people",
    "Occupants are unknown and count as {most:,} (our own decision): enter them to find its true place.",
)(most=MOST_PEOPLE)
_HELD = phrase("rank.held", "Its {stated:,} occupants count as {people:,} (our own decision).")
_SEEN = phrase("rank.seen", "Weaknesses seen: {facts}.")
_TIE = phrase("rank.tie", "Tie-break {tie:.3f}: {votes}.")
_VOTE = phrase("rank.vote", "{method} {score} ({level})")
_NO_VOTES = phrase("rank.no_votes", "no other method is scored")()


class Rank(NamedTuple):
    """Larger goes first, so ranks sort as tuples."""

    score: float
    tie: float


def rank_of(facts: Facts, screened: Mapping[str, Any]) -> Rank:
    """`screened` is what `codes.screen.screen` made of these facts."""
    if facts.get("damage_state") in UNSAFE:
        return Rank(float(DAMAGE_LEAD + _people(facts)), _tie(facts, screened))
    # Rounded, so that products that are equal on paper go to the tie-break.
    score = round(10 ** -lowest_fema_score(facts, screened) * _people(facts), 12)
    return Rank(score, _tie(facts, screened))


def shown_score(score: float) -> str:
    return f"{score:,.0f}" if score >= 100 else f"{score:.3g}" if score >= 0.001 else "< 0.001"


def explain_rank(facts: Facts, screened: Mapping[str, Any]) -> list[Message]:
    """The sum first, then what was assumed for it, then what breaks a tie."""
    rank, people = rank_of(facts, screened), _people(facts)
    counted = f"{people:,}" if "occupants" in facts else _AT_WORST(value=f"{people:,}")
    if facts.get("damage_state") in UNSAFE:
        state = choice_label("damage_state", facts["damage_state"])
        reasons = [_DAMAGED(state=state, lead=DAMAGE_LEAD, people=counted, score=shown_score(rank.score))]
    else:
        reasons = _explain_product(facts, screened, counted, rank.score)
    if "occupants" not in facts:
        reasons.append(_NO_PEOPLE)
    elif facts["occupants"] != people:
        reasons.append(_HELD(stated=facts["occupants"], people=people))
    if seen := [fact_label(key) for key in WEAKNESSES if facts.get(key)]:
        reasons.append(_SEEN(facts=seen))
    votes = [
        _VOTE(method=method.title(), score=method.shown(vote["score"]), level=LEVELS[vote["level"]]())
        for method in map(METHODS.__getitem__, MEDIUM_BANDS)
        if (vote := screened["methods"][method.name])["status"] == "scored"
    ]
    return [*reasons, _TIE(tie=rank.tie, votes=votes or _NO_VOTES)]


def _explain_product(
    facts: Facts, screened: Mapping[str, Any], people: Message | str, score: float
) -> list[Message]:
    lowest, shown, result = (
        lowest_fema_score(facts, screened),
        METHODS["fema"].shown,
        screened["methods"]["fema"],
    )
    fema = shown(lowest) if lowest == result.get("score") else _AT_WORST(value=shown(lowest))
    odds = f"{10**lowest:,.0f}" if lowest >= 1 else f"{10**lowest:.2g}"
    reasons = [_PRODUCT(fema=fema, odds=odds, people=people, score=shown_score(score))]
    if result["status"] != "scored":
        reasons.append(_UNSCORED(facts=_unknowns(facts, screened)))
    elif lowest < result["score"]:
        reasons.append(_WORST(scored=shown(result["score"]), facts=_unknowns(facts, screened)))
    return reasons


def _unknowns(facts: Facts, screened: Mapping[str, Any]) -> list[Message]:
    keys = unknowns_that_matter(facts, screened)
    named = list(map(fact_label, keys[:UNKNOWNS_NAMED]))
    return [*named, _MORE(count=len(keys) - len(named))] if len(keys) > len(named) else named


def _people(facts: Facts) -> int:
    return int(min(max(facts.get("occupants", MOST_PEOPLE), 1), MOST_PEOPLE))


def _tie(facts: Facts, screened: Mapping[str, Any]) -> float:
    results, site, concern = screened["methods"], screened["site"], 0.0
    for name, (safe, unsafe) in MEDIUM_BANDS.items():
        result = results[name]
        if result["status"] == "scored":
            # The arc tangent never flattens, so the worst buildings still differ.
            concern += 0.5 + atan((result["score"] - safe) / (unsafe - safe) - 0.5) / pi
        else:
            concern += UNSCORED[result["status"]]
    return round(
        100 * concern / len(MEDIUM_BANDS)
        + PER_WEAKNESS * sum(map(bool, map(facts.get, WEAKNESSES)))
        + PER_G * (max(site["sds"], site["sd1"]) if site else 0)
        + PER_YEAR * (AGE_COUNTED_TO - facts.get("year_built", UNKNOWN_YEAR)),
        6,
    )
