"""The risk model's shares of damage beside those that a survey counted, by band of shaking.

A band is {buildings, predicted, observed}; the last two are shares that reached each state compared.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from math import exp, log
from typing import Any

import numpy as np

from codes.risk import chances_of_reaching, curves_of
from codes.risk.hazard import own_spectrum
from codes.thailand.hazard import interpolate, site_for
from codes.validation.setting import Observation, common_site, defaults_for, local_sites
from codes.validation.statistics import Ranking

Shares = dict[str, Any]

SEVERE = 2  # the place of extensive damage among the four states
PGA_BANDS_FROM = (0, 0.2, 0.4, 0.6)
# The scatter of ln Sa about an estimate from nearby stations, and about a ground-motion model's median.
_ESTIMATED_SIGMA, _MODELLED_SIGMA = 0.5, 0.65
_STOREYS = {"L": 2, "MH": 4}
_SPECTRUM = {"pga_g": 0.01, "sa0p3_g": 0.3, "sa1p0_g": 1.0}


def measured_shares(observations: Sequence[Observation]) -> Shares:
    """Of buildings surveyed one by one, each with its peak shaking. Severe damage is the only state."""
    shaken = [each for each in observations if each.pga_g]
    local = local_sites(shaken, common_site(shaken)[1])
    assert local is not None
    chances = []
    for each, place in zip(shaken, local[0], strict=True):
        site, curves = site_for(place), curves_of(each.facts | defaults_for(each.facts))
        assert site is not None
        shaking = [own_spectrum(site)(curve["period_s"]) for curve in curves]
        chances.append(chances_of_reaching(curves, shaking, [_ESTIMATED_SIGMA] * 4)[SEVERE])
    predicted, severe = np.array(chances), np.array([each.severe for each in shaken])
    band = np.array([bisect_right(PGA_BANDS_FROM, each.pga_g or 0) - 1 for each in shaken])
    ranking = Ranking(predicted, severe)
    return {
        "bands": [
            {"from_g": start, **_band(int(inside.sum()), [predicted[inside].mean()], [severe[inside].mean()])}
            for index, start in enumerate(PGA_BANDS_FROM)
            if (inside := band == index).any()
        ],
        "all": _band(len(shaken), [predicted.mean()], [severe.mean()]),
        "auc": round(ranking.auc(), 3),
        "interval": [round(end, 2) for end in ranking.interval()],
    }


def masonry_shares(rows: Sequence[Mapping[str, str]]) -> Shares:
    """Of L'Aquila's counts by class, distance and EMS-98 grade. Grades 4 and 5 are both complete damage."""
    predicted = np.array([_masonry_chances(row) for row in rows])
    counts = np.array([[int(row[f"ds{grade}"]) for grade in range(6)] for row in rows])
    buildings = counts.sum(axis=1)
    reached = np.column_stack([counts[:, grade:].sum(axis=1) for grade in range(1, 5)])
    classes: dict[str, list[Shares]] = {}
    for row, total, chances, seen in zip(rows, buildings.tolist(), predicted, reached, strict=True):
        place = {"km": row["rjb_band_km"], "pga_g": round(float(row["pga_g"]), 2)}
        classes.setdefault(row["building_class"], []).append(place | _band(total, chances, seen / total))
    outcomes = np.concatenate([reached[:, SEVERE], buildings - reached[:, SEVERE]])
    concern = np.repeat(np.tile(predicted[:, SEVERE], 2), outcomes)
    severe = np.repeat(np.repeat([True, False], len(rows)), outcomes)
    total = int(buildings.sum())
    return {
        "classes": classes,
        "all": _band(total, buildings @ predicted / total, reached.sum(axis=0) / total),
        "auc": round(Ranking(concern, severe).auc(), 3),
    }


def _masonry_chances(row: Mapping[str, str]) -> list[float]:
    facts = {"building_type": "URM", "storeys": _STOREYS[row["building_class"].partition("-")[2]]}
    curves = curves_of(facts | defaults_for(facts))
    periods, values = [log(each) for each in _SPECTRUM.values()], [log(float(row[key])) for key in _SPECTRUM]
    shaking = [exp(interpolate(log(curve["period_s"]), periods, values)) for curve in curves]
    return chances_of_reaching(curves, shaking, [_MODELLED_SIGMA] * 4)


def _band(
    buildings: int, predicted: Sequence[float] | np.ndarray, observed: Sequence[float] | np.ndarray
) -> Shares:
    return {
        "buildings": buildings,
        "predicted": [round(float(share), 2) for share in predicted],
        "observed": [round(float(share), 2) for share in observed],
    }
