"""Where to run the next stripes, and what the finished ones say."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from codes.fragility.constants import VALUES
from codes.fragility.fit import STATES, Stripes, chance_of_reaching
from codes.fragility.probit import Array

LEVELS = {"dbe": 1.0, "mce": 1.5}
SEVERE_STATE = 3

# Each stripe after DBE and MCE aims at a state, and at the share of records that should reach it.
ROUNDS = (((1, 0.5), (3, 0.5)), ((2, 0.3), (4, 0.6)), ((1, 0.25), (4, 0.85)))

_INTENSITIES = (1e-3, 1e4)
_LEAST_GAP = 1.07
_LONGEST_LEAP = math.log(30)


def next_intensities(usage: Mapping[float, Array], aims: Sequence[tuple[int, float]]) -> list[float]:
    """`usage` holds, for each intensity run so far, drift over its limit by record and state (DS1 to DS4)."""
    done = sorted(usage)
    log_usage = np.log(np.maximum([usage[im] for im in done], 1e-12))
    chosen: list[float] = []
    for state, share in aims:
        capacities = _capacities(np.log(done), log_usage[:, :, state - 1])
        wanted = float(np.clip(np.exp(np.quantile(capacities, share)), *_INTENSITIES))
        chosen.append(_nearest_free(wanted, done + chosen))
    return chosen


def total_beta(result: Mapping[str, Any], curve: Mapping[str, Any]) -> float | None:
    """The beta behind a result's chances."""
    return math.hypot(curve["beta"], result["beta_model"]) if curve["identifiable"] else None


def widened(curve: Mapping[str, Any], stripes: Stripes = ()) -> dict[str, float] | None:
    """The median and beta that chances come from. Without a fit, the stripes may still bracket the median."""
    if curve["identifiable"]:
        return {"median": curve["median"], "beta": math.hypot(curve["beta"], VALUES["beta_model"])}
    for below, above in pairwise(stripes):
        low, high = (sum(each["counts"][curve["state"] :]) / sum(each["counts"]) for each in (below, above))
        if low < 0.5 <= high:
            median = below["im"] * (above["im"] / below["im"]) ** ((0.5 - low) / (high - low))
            return {"median": median, "beta": VALUES["beta_model"]}
    return None


def chances(
    curves: Sequence[Mapping[str, Any]], stripe: Mapping[str, Any], stripes: Stripes = ()
) -> dict[str, Any]:
    """At a stripe's intensity. Without a median the count stands in, as (k + ½) / (n + 1): never 0 or 1."""
    counts = stripe["counts"]
    fitted = {c["state"]: chance_of_reaching(w, stripe["im"]) for c in curves if (w := widened(c, stripes))}
    reaching: list[float] = []
    for state in range(1, len(STATES)):
        counted = (sum(counts[state:]) + 0.5) / (sum(counts) + 1)
        most = min((chance for other, chance in fitted.items() if other < state), default=1)
        least = max((chance for other, chance in fitted.items() if other > state), default=0)
        reaching.append(min([fitted.get(state, min(max(counted, least), most)), *reaching]))
    return {
        "reaching": reaching,
        "being_in": [this - worse for this, worse in zip([1, *reaching], [*reaching, 0], strict=True)],
        "severe": reaching[SEVERE_STATE - 1],
        "basis": "fitted" if all(curve["identifiable"] for curve in curves) else "counted",
    }


def is_reached(state: int, stripes: Stripes) -> bool:
    return any(sum(stripe["counts"][state:]) for stripe in stripes)


def unreached_bound(stripes: Stripes) -> float:
    """The one-sided 95% upper limit on the chance of a state that no record reached."""
    strongest = max(stripes, key=lambda stripe: stripe["im"])
    return float(1 - 0.05 ** (1 / sum(strongest["counts"])))


def _capacities(log_im: Array, log_usage: Array) -> Array:
    """Each record's ln(intensity) at the limit. Outside the stripes, drift is taken to go with intensity."""
    reached = log_usage >= 0
    after = reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    records = np.arange(log_usage.shape[1])
    low, high = log_usage[before, records], log_usage[after, records]
    between = log_im[before] - low * (log_im[after] - log_im[before]) / np.maximum(high - low, 1e-12)
    below = log_im[0] - np.minimum(log_usage[0], _LONGEST_LEAP)
    above = log_im[-1] - np.maximum(log_usage[-1], -_LONGEST_LEAP)
    return np.where(reached[0], below, np.where(reached.any(axis=0), between, above))


def _nearest_free(wanted: float, taken: Sequence[float]) -> float:
    candidates = (
        float(f"{wanted * _LEAST_GAP ** (step / 2):.3g}") for step in sorted(range(-40, 41), key=abs)
    )
    return next(im for im in candidates if all(max(im / other, other / im) >= _LEAST_GAP for other in taken))
