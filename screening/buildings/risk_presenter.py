"""A result's risk in lives and baht, arranged for the building's page and its report."""

from math import expm1
from typing import Any

from django.utils.translation import gettext as _

from codes.facts.damage import UNSAFE
from codes.risk import (
    CAVEAT,
    best_question,
    chance_text,
    chances_of_reaching,
    drivers,
    figures_of,
    new_building,
    shaking_rate,
    site_acceleration,
)
from screening.buildings.record import Record
from screening.core.plots import Axis, Plot, Rule, Series
from screening.core.templatetags.components import one_in
from screening.core.templatetags.display import say

MOST_DRIVERS = 3
# Shaking, in multiples of the site's design earthquake.
STRENGTHS = [0.1 * 1.15**step for step in range(34)]


def present_risk(record: Record) -> dict[str, Any]:
    """Empty for an older result, one with no site, or severe damage, since the figures assume none."""
    result, facts, given = record.result.screened, record.result.facts, record.result.given_curves
    risk = result["risk"]
    if risk.get("collapse_50y") is None or risk["damage"] in UNSAFE or record.survey.outcome != "surveyed":
        return {}
    best, worst = map(one_in, risk["collapse_50y_range"])
    new = figures_of(new_building(facts))["collapse_50y"] or 0
    question = best_question(facts, given)
    return {
        **{key: risk[key] for key in ("deaths_50y", "loss_baht_year", "people", "people_estimated")},
        "is_estimate": risk["level"] == "unknown",
        "chance": say(chance_text(risk["collapse_50y"])),
        "range": (best, worst) if best != worst else None,
        "new_chance": one_in(new),
        "drivers": [(say(each.label), each.factor) for each in drivers(facts, given)[:MOST_DRIVERS]],
        "question": question and (say(question.label), one_in(question.low), one_in(question.high)),
        "caveat": say(CAVEAT),
        "plots": _plots(risk["curves"], result["site"]),
        "adoption": given and record.building.adopted_curves.filter(curves=given).last(),
    }


def _plots(curves: list[Any], site: Any) -> list[Plot]:
    """The curves above the site's hazard, on one scale of shaking."""
    design = [site_acceleration(site, each["period_s"]) for each in curves]
    reaching = [chances_of_reaching(curves, [times * sa for sa in design]) for times in STRENGTHS]
    states = (_("Slight"), _("Moderate"), _("Extensive"), _("Complete"))
    period = curves[-1]["period_s"]
    chances = [-100 * expm1(-50 * shaking_rate(site, period, times * design[-1])) for times in STRENGTHS]
    shaking = Axis(
        _("Shaking, in design earthquakes"), 0.1, 10, log=True, rules=[Rule(1.5, _("Once in 2,475 years"))]
    )
    return [
        Plot(
            _("What shaking does to this building"),
            shaking,
            Axis(_("Chance of this damage or worse (%)"), 0, 100),
            [
                Series(STRENGTHS, [100 * each[state] for each in reaching], label, style=state)
                for state, label in enumerate(states)
            ],
        ),
        Plot(
            _("How often this site shakes so hard"),
            shaking,
            Axis(_("Chance in 50 years (%)"), 0.01, 100, log=True),
            [Series(STRENGTHS, chances)],
        ),
    ]
