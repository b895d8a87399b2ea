"""What shaking does to buildings: `codes.risk.losses` for whole arrays, with a row for each building."""

from typing import NamedTuple

import numpy as np

from codes.risk.hazard import BETA
from codes.risk.hazus import UNKNOWN_TYPE, casualties
from codes.risk.losses import LOSS_SHARES
from codes.shaking.spectra import Array, Sites, Source

STATES = ("slight", "moderate", "extensive", "complete")  # the chances of reaching each
MEASURES = (*STATES, "collapse", "deaths_day", "deaths_night", "injured_day", "injured_night", "loss_baht")
# How many of the states a building has reached already, by the damage seen on it.
REACHED_BY_OBSERVED = {"moderate": 2, "severe": 3, "collapsed": 4}


class Stock(NamedTuple):
    sites: Sites
    periods_s: Array  # four columns, as is the next
    medians_g: Array
    collapse_share: Array
    harm: Array  # as `harm_rates` gives it
    inside: Array  # people, by day and by night
    replacement_baht: Array
    reached: Array  # states, before this earthquake


class Estimate(NamedTuple):
    """A column for each of MEASURES, and NaN throughout for a building that is not estimated."""

    pga_g: Array
    expected: Array
    low: Array  # with all shaking lowered by one τ
    high: Array


def harm_rates(building_type: str | None) -> Array:
    """The shares of those inside who die, and who are injured, from moderate damage to collapse."""
    rates = casualties(building_type or UNKNOWN_TYPE)
    return np.array([rates.dead, rates.injured])


def estimate(source: Source, stock: Stock) -> Estimate:
    has_curves = ~np.isnan(stock.medians_g).any(axis=1)
    periods = np.column_stack([np.zeros(len(stock.medians_g)), np.nan_to_num(stock.periods_s)])
    shaking = source.at(stock.sites, periods)
    known = has_curves & ~np.isnan(shaking.log_sa[:, 0])
    log_sa, sigma, tau = (each[known, 1:] for each in shaking)
    shaken = Stock(stock.sites, *(each[known] for each in stock[1:]))
    margin, spread = log_sa - np.log(shaken.medians_g), np.sqrt(BETA**2 + sigma**2)
    cases = np.full((3, len(known), len(MEASURES)), np.nan)
    for case, shift in zip(cases, (0, -tau, tau), strict=True):
        case[known] = _measures((margin + shift) / spread, shaken)
    return Estimate(np.where(known, np.exp(shaking.log_sa[:, 0]), np.nan), *cases)


def _measures(deviates: Array, stock: Stock) -> Array:
    from scipy.special import ndtr

    _, moderate, extensive, complete = reaching = ndtr(deviates.T, order="C")
    for state in (2, 1, 0):  # where curves cross, a state is as likely as the worse one
        np.maximum(reaching[state], reaching[state + 1], out=reaching[state])
    collapse = complete * stock.collapse_share
    harmful = np.array([moderate - extensive, extensive - complete, complete - collapse, collapse])
    dead, injured = np.einsum("nhs,sn->hn", stock.harm, harmful)
    loss = (np.diff(LOSS_SHARES, prepend=0)[:, None] * reaching).sum(axis=0) * stock.replacement_baht
    # Earlier damage stands. The casualties and loss are only what this earthquake would do to a sound one.
    standing = np.maximum(reaching, np.arange(4)[:, None] < stock.reached)
    people = stock.inside.T
    return np.vstack([standing, collapse, dead * people, injured * people, loss]).T
