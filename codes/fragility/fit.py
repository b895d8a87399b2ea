"""Lognormal fragility curves from counts of records per damage state."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from codes.errors import Refused
from codes.facts import Choice, Fact, read_inputs
from codes.fragility.probit import Probit, fit_probit
from codes.wording import Message, Phrase, phrase

Curve = dict[str, Any]
Stripes = Sequence[Mapping[str, Any]]

CONFIDENCE = 0.95
_Z = 1.959964
_BAND_POINTS = 41
_BAND_BETAS = 3.5
# A slope so slight that a figure lies beyond e to this power is no answer.
_LARGEST_LOG = 200
_MOST_STATES = 12
_OVERALL_PERCENT = 84

STATES: tuple[Phrase, ...] = (
    phrase("fragility.ds0", "DS0: no yielding"),
    phrase("fragility.ds1", "DS1: main bars yield"),
    phrase("fragility.ds2", "DS2: cover spalls"),
    phrase("fragility.ds3", "DS3: core damaged"),
    phrase("fragility.ds4", "DS4: crushing or shear failure"),
)
OVERALL: dict[str, Phrase] = {
    "slight": phrase("fragility.overall.slight", "Slight damage"),
    "moderate": phrase("fragility.overall.moderate", "Moderate damage"),
    "severe": phrase("fragility.overall.severe", "Severe damage"),
}

_STRIPE = (
    Fact(
        "im",
        "number",
        "stripes",
        phrase("fit.im", "Intensity"),
        phrase("fit.im_help", "Above 0, in any unit, such as g."),
        minimum=1e-9,
        maximum=1e9,
        required=True,
    ),
    Fact(
        "counts",
        "numbers",
        "stripes",
        phrase("fit.counts", "Records in each state"),
        phrase("fit.counts_help", "How many records ended in each damage state, from no damage up."),
        minimum=0,
        maximum=1_000_000,
        most_items=_MOST_STATES,
        required=True,
    ),
)
_METHODS = (
    Choice("independent", phrase("fit.independent", "Each state by itself")),
    Choice(
        "ordered",
        phrase("fit.ordered", "One beta for all, so curves never cross"),
    ),
)
INPUTS = (
    Fact(
        "stripes",
        "objects",
        "stripes",
        phrase("fit.stripes", "Stripes"),
        phrase("fit.stripes_help", "One for each intensity analysed."),
        minimum=1,
        maximum=1000,
        fields=_STRIPE,
        required=True,
    ),
    Fact(
        "method",
        "choice",
        "stripes",
        phrase("fit.method", "Method"),
        choices=_METHODS,
        default="independent",
    ),
)

_STATE_COUNT = phrase("fit.state_count", "Give counts for 2 to {most} states.")
_UNEVEN = phrase("fit.uneven", "This stripe has {count} states, but the first has {first}.")
_NOT_WHOLE = phrase("fit.not_whole", "Counts must be whole numbers.")
_NO_RECORDS = phrase("fit.no_records", "This stripe has no records.")


def fragility_fit(raw: Mapping[str, Any]) -> dict[str, Any]:
    inputs = read_inputs(raw, INPUTS)
    stripes = inputs["stripes"]
    states = len(stripes[0]["counts"])
    if errors := {
        f"stripes.{number}.counts": [fault]
        for number, stripe in enumerate(stripes, start=1)
        if (fault := _fault(stripe["counts"], states))
    }:
        raise Refused(errors)
    result = {
        "method": inputs["method"],
        "confidence": CONFIDENCE,
        "curves": fit_curves(stripes, inputs["method"]),
    }
    if states == len(STATES):
        result["overall"] = [overall(stripe["counts"]) for stripe in stripes]
    return result


def fit_curves(stripes: Stripes, method: str = "ordered") -> list[Curve]:
    """One curve per state above none, from clean stripes."""
    log_im = np.log([float(stripe["im"]) for stripe in stripes])
    counts = np.array([stripe["counts"] for stripe in stripes], dtype=float)
    states = range(1, counts.shape[1])
    seen = np.flatnonzero(counts.sum(axis=0))
    shared = fit_probit(log_im, counts[:, seen]) if method == "ordered" else None
    curves = []
    for state in states:
        if not seen[0] < state <= seen[-1]:
            curves.append(_no_curve(state))
        elif method == "ordered":
            # A state that records only ever pass through shares its curve with the next one.
            curves.append(_curve(state, shared, int(np.searchsorted(seen, state)) - 1))
        else:
            split = np.column_stack([counts[:, :state].sum(axis=1), counts[:, state:].sum(axis=1)])
            curves.append(_curve(state, fit_probit(log_im, split), 0))
    return curves


def overall(counts: Sequence[float]) -> str:
    """The study's verdict on a stripe of five states."""
    for verdict, states in (("slight", 2), ("moderate", 3)):
        if 100 * sum(counts[:states]) >= _OVERALL_PERCENT * sum(counts):
            return verdict
    return "severe"


def chance_of_reaching(curve: Mapping[str, Any], im: float) -> float:
    """On an identifiable curve."""
    return _normal(math.log(im / curve["median"]) / curve["beta"]) if im > 0 else 0.0


def _normal(z: float) -> float:
    return 0.5 * math.erfc(-z / math.sqrt(2))


def _fault(counts: Sequence[float], states: int) -> Message | None:
    if not 2 <= len(counts) <= _MOST_STATES:
        return _STATE_COUNT(most=_MOST_STATES)
    if len(counts) != states:
        return _UNEVEN(count=len(counts), first=states)
    if any(count != int(count) for count in counts):
        return _NOT_WHOLE()
    return None if any(counts) else _NO_RECORDS()


def _no_curve(state: int) -> Curve:
    empty = dict.fromkeys(("median", "beta", "median_low", "median_high", "band"))
    return {"state": state, "identifiable": False, **empty}


def _curve(state: int, fit: Probit | None, cut: int) -> Curve:
    if fit is None:
        return _no_curve(state)
    beta = fit.spread / fit.slope
    log_median = fit.centre + float(fit.cuts[cut]) * beta
    if abs(log_median) > _LARGEST_LOG:
        return _no_curve(state)
    # The band is the Wald interval of the probit at each intensity.
    covariance = fit.covariance[np.ix_([0, cut + 1], [0, cut + 1])]
    reach = min(_BAND_BETAS * beta, _LARGEST_LOG)
    log_im = log_median + np.linspace(-reach, reach, _BAND_POINTS)
    direction = np.column_stack([(log_im - fit.centre) / fit.spread, -np.ones(_BAND_POINTS)])
    error = _Z * np.sqrt(np.abs(((direction @ covariance) * direction).sum(axis=1)))
    z = (log_im - log_median) / beta
    lines = {"low": z - error, "fitted": z, "high": z + error}
    band = {name: [round(_normal(each), 4) for each in line.tolist()] for name, line in lines.items()}
    low, high = _median_interval(fit, cut)
    return {
        "state": state,
        "identifiable": True,
        "median": math.exp(log_median),
        "beta": beta,
        "median_low": low,
        "median_high": high,
        "band": {"im": [float(f"{im:.5g}") for im in np.exp(log_im)], **band},
    }


def _median_interval(fit: Probit, cut: int) -> tuple[float, float] | tuple[None, None]:
    """Where the band crosses one half (Fieller's interval); unbounded while the slope could be zero."""
    level, k = float(fit.cuts[cut]), cut + 1
    a = fit.slope**2 - _Z**2 * fit.covariance[0, 0]
    b = fit.slope * level - _Z**2 * fit.covariance[0, k]
    c = level**2 - _Z**2 * fit.covariance[k, k]
    if a <= 0 or b * b < a * c:
        return None, None
    low, high = (fit.centre + fit.spread * (b + sign * math.sqrt(b * b - a * c)) / a for sign in (-1, 1))
    return (math.exp(low), math.exp(high)) if max(-low, high) < _LARGEST_LOG else (None, None)
