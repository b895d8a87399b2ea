"""The first few of many rows, without sorting them all."""

import numpy as np

from screening.figures.columns import HIGH, LOW, MEDIUM, Array, Rows


def page_of(rows: Rows, order: str, offset: int, limit: int) -> list[int]:
    """Ids by "risk", worst first, or by "surveyed", latest first. The id settles ties."""
    ids = rows["id"]
    if (stop := min(offset + limit, len(ids))) <= offset:
        return []
    span = int(ids[-1]) + 1
    if order == "surveyed":
        keys = -(np.fmax(rows["surveyed_on"], 0).astype(np.int64) * span + ids)
    else:
        keys = (rows["risk_level"] * 3 + rows["detailed_evaluation"]).astype(np.int64) * span + ids
    keys.partition(stop - 1)
    keys[:stop].partition(offset)
    return list((np.abs(np.sort(keys[offset:stop])) % span).tolist())


def highest(values: Array, count: int) -> Array:
    """The places of the `count` highest values, and of any that tie with them."""
    if count >= len(values):
        return np.arange(len(values))
    return np.flatnonzero(values >= np.partition(values, -count)[-count])


def worst(rows: Rows, count: int) -> Array:
    """Places in `rows`, by rank. What an engineer raised to high leads; what one lowered comes last."""
    overruled, computed = rows["overruled_level"], rows["computed_level"]
    score = rows["rank_score"].copy()
    raised = (overruled == HIGH) & (computed != HIGH)
    lowered = (overruled == LOW) | ((overruled == MEDIUM) & (computed == HIGH))
    score[raised], score[lowered] = np.inf, -np.inf
    places = highest(score, count)
    order = np.lexsort(
        (
            -rows["rank_tie"][places],
            -rows["rank_score"][places],
            overruled[places] == LOW,
            -score[places],
        )
    )
    return places[order[:count]]


def worst_of_each_campus(rows: Rows, count: int) -> Array:
    """A building on no campus stands for itself."""
    looked_at = count
    while True:
        looked_at *= 8
        places = worst(rows, looked_at)
        campuses = rows["campus"][places]
        leads = campuses == 0
        leads[np.unique(campuses, return_index=True)[1]] = True
        if leads.sum() >= count or len(places) < looked_at:
            return places[leads][:count]
