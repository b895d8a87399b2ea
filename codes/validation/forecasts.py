"""Predictions made before an earthquake, beside the notices posted after it.

An outcome is a column of booleans: red, or red or yellow. A building with no prediction has NaN.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from codes.validation.statistics import FEWEST_OF_AN_OUTCOME, Ranking

CHANCE_EDGES = (0, 0.01, 0.05, 0.2, 0.5, 1)


def ranked(concern: np.ndarray, outcome: np.ndarray) -> dict[str, Any]:
    """{buildings, damaged}, and {auc, interval} unless too few have one of the two outcomes."""
    known = ~np.isnan(concern)
    buildings, damaged = int(known.sum()), int(outcome[known].sum())
    counts = {"buildings": buildings, "damaged": damaged}
    if min(damaged, buildings - damaged) < FEWEST_OF_AN_OUTCOME:
        return counts
    ranking = Ranking(concern[known], outcome[known])
    return counts | {"auc": ranking.auc(), "interval": ranking.interval()}


def shares(chance: np.ndarray, outcome: np.ndarray) -> list[dict[str, Any]]:
    """{band, buildings, predicted, observed} for each band of chance that holds any, then for all."""
    known = ~np.isnan(chance)
    places = np.digitize(chance, CHANCE_EDGES[1:-1])
    bands = [(band, known & (places == place)) for place, band in enumerate(pairwise(CHANCE_EDGES))]
    return [
        {
            "band": band,
            "buildings": int(inside.sum()),
            "predicted": float(chance[inside].mean()),
            "observed": float(outcome[inside].mean()),
        }
        for band, inside in (*bands, (None, known))
        if inside.any()
    ]
