"""Each method's opinion of one building, on one footing: higher is worse."""

import math
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.facts import Facts
from codes.fragility.stripes import SEVERE_STATE, widened
from codes.fragility.target import Target
from codes.methods import METHODS
from codes.methods.assumptions import fact_label
from codes.result import MethodResult
from codes.screen import screen
from codes.thailand.hazard import Site
from codes.validation import wording
from codes.wording import Message

FRAGILITY, SHAKING, BASELINE = "fragility", "shaking", "priority_index"
TITLES = {name: method.title for name, method in METHODS.items()}
TITLES |= {FRAGILITY: wording.FRAGILITY, SHAKING: wording.SHAKING}
_HIGHER_IS_WORSE = ("nrc", "ruggieri")
_MOST_FACTS_NAMED = 4


class Opinion(NamedTuple):
    concern: float
    # Whether the method's own cut-off lets the building pass; None when it has none.
    cleared: bool | None = None


class Capacity(NamedTuple):
    """The curve of severe damage, in multiples of `site`'s design earthquake."""

    median: float
    beta: float
    period_s: float
    site: Target


def opinions(facts: Facts) -> dict[str, Opinion | Message]:
    """By method: its opinion, or why it has none."""
    return {name: _opinion(name, result) for name, result in screen(facts)["methods"].items()}


def _opinion(name: str, result: MethodResult) -> Opinion | Message:
    if result["status"] == "not_applicable":
        return dict(result["reason"])
    if result["status"] == "incomplete":
        named: list[Any] = [fact_label(key) for key in result["missing"][:_MOST_FACTS_NAMED]]
        return wording.LACKS(facts=named + ["…"] * (len(result["missing"]) > len(named)))
    # Every method's published cut-off is where its low risk ends.
    cleared = None if result["level"] is None else result["level"] == "low"
    return Opinion(result["score"] if name in _HIGHER_IS_WORSE else -result["score"], cleared)


def capacity(simulated: dict[str, Any] | Refused) -> Capacity | Message:
    if isinstance(simulated, Refused):
        return next(iter(simulated.errors.values()))[0]
    curve = widened(simulated["curves"][SEVERE_STATE - 1], simulated["stripes"])
    if curve is None:
        return wording.NO_MEDIAN()
    return Capacity(curve["median"], curve["beta"], simulated["period_s"], Target.of(simulated["site"]))


def fragility_opinion(found: Capacity | Message, site: Site) -> Opinion | Message:
    """The probit of the chance of severe damage: the chance's own order, without its flat ends."""
    if not isinstance(found, Capacity):
        return found
    if min(site["sds"], site["sd1"]) <= 0:
        return wording.NO_SHAKING()
    shaking = Target.of(site).sa_g(found.period_s)[0] / found.site.sa_g(found.period_s)[0]
    return Opinion(math.log(shaking / found.median) / found.beta)
