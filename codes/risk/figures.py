"""Curves × the site's hazard: the chance of collapse, expected deaths and yearly loss."""

from collections.abc import Sequence
from math import expm1, sqrt

from codes.editions import BUILT_IN, Edition
from codes.facts import Facts
from codes.facts.findings import Findings, findings_of
from codes.result import Curve, Figures
from codes.risk.curves import Model, between, design_of, model_of
from codes.risk.hazard import reaching_rate, spectrum_of
from codes.risk.hazus import collapse_share
from codes.risk.losses import consequences, exposure_of, in_order
from codes.thailand.hazard import Site, site_for

YEARS = 50


def figures_of(facts: Facts, edition: Edition = BUILT_IN, curves: Sequence[Curve] | None = None) -> Figures:
    """The figures that `screen` gives, without the six methods or the level."""
    model = model_of(facts, design_of(facts), curves)
    return figures(facts, site_for(facts), model, findings_of(facts), edition)


def figures(facts: Facts, site: Site | None, model: Model, found: Findings, edition: Edition) -> Figures:
    best, worst = found.settled(worst=False), found.settled(worst=True)
    best_pairs, least_share = model.pairs(best), collapse_share(model.kind, best)
    worst_pairs, most_share = best_pairs, least_share
    if worst != best:
        worst_pairs, most_share = model.pairs(worst), collapse_share(model.kind, worst)
    curves = between(best_pairs, worst_pairs)
    share = least_share if least_share == most_share else sqrt(least_share * most_share)
    exposure = exposure_of(facts, edition)
    result: Figures = {
        "curves": curves,
        "curves_from": model.source,
        "collapse_share": share,
        "annual_rates": None,
        "collapse_50y": None,
        "collapse_50y_range": None,
        "deaths_50y": None,
        "loss_baht_year": None,
        "people": exposure.people,
        "people_estimated": "occupants" not in facts,
        "replacement_baht": exposure.replacement_baht,
    }
    if site is None:
        return result
    spectrum = spectrum_of(site)
    design_g = [spectrum(curve["period_s"]) for curve in curves]
    rates = in_order([reaching_rate(each["median_g"], sa) for each, sa in zip(curves, design_g, strict=True)])
    inside = exposure.people * exposure.present_average
    yearly = consequences(rates, model.kind, share, inside, exposure.replacement_baht)
    result["annual_rates"] = rates
    result["collapse_50y"] = _chance(yearly.collapse)
    result["collapse_50y_range"] = [
        _chance(reaching_rate(best_pairs[-1][1], design_g[-1]) * least_share),
        _chance(reaching_rate(worst_pairs[-1][1], design_g[-1]) * most_share),
    ]
    result["deaths_50y"] = YEARS * yearly.deaths
    result["loss_baht_year"] = yearly.loss_baht
    return result


def collapse_chance(site: Site, model: Model, found: Findings) -> float:
    """In 50 years. `found` has no unknowns."""
    period, median = model.pairs(found)[-1]
    return _chance(reaching_rate(median, spectrum_of(site)(period)) * collapse_share(model.kind, found))


def _chance(yearly_rate: float) -> float:
    return -expm1(-YEARS * yearly_rate)
