"""Periods and pushovers of a clean frame. Each raises `Refused` if it cannot stand or the analysis stops."""

from typing import Any

import numpy as np

from codes.dynamics.records import GRAVITY
from codes.errors import Refused
from codes.fragility.members import tidy
from codes.frame.model.layout import WAYS, Frame, Layout
from codes.frame.process import TIME_LIMIT_S, Stopped, analyse
from codes.frame.wording import MODES, REASONS, SAY

Result = dict[str, Any]

# ASCE 41 takes the effective stiffness at this share of the yield strength (recalled).
_SECANT_SHARE = 0.6


def periods(frame: Frame, time_limit_s: float = TIME_LIMIT_S) -> Result:
    """Before cracking: {periods_s: {x, y}, modes: three of {period_s, mass_shares: {x, y, twist}}}."""
    modes: list[Result] = [
        {
            "period_s": tidy(mode["period_s"]),
            "mass_shares": {k: round(v, 3) for k, v in mode["mass_shares"].items()},
        }
        for mode in _run(frame, {"analysis": "periods"}, time_limit_s)["modes"]
    ]
    main = {way: max(modes, key=lambda mode: mode["mass_shares"][way])["period_s"] for way in WAYS}
    return {"periods_s": main, "modes": modes}


def pushover(frame: Frame, direction: str, time_limit_s: float = TIME_LIMIT_S) -> Result:
    """Along "x" or "y" ("-x" and "-y" push the other way), up to DS4. The storey model's shape, and more:

    roof_drift, base_shear_kn (lists), peak_kn, peak_roof_drift, weight_kn, critical_storey (from 1)
    states       those reached: {state, roof_drift, base_shear_kn, mode (a key of `wording.MODES`), storey,
                 column ([x line, y line] or None), short_column}. A brittle failure puts several at one point
    failure      the entry of `states` for DS4; None if `converged` is false, when the curve stops early
    text         a message that says either
    peak_drifts  by storey, at the end
    oscillator   the equivalent one: {period_s (cracked), strength_g, ductilities (at each of `states`)}
    direction, converged, retries
    """
    if direction.removeprefix("-") not in WAYS:
        raise ValueError(f"No direction {direction!r}")
    found = _run(frame, {"analysis": "pushover", "direction": direction}, time_limit_s)
    layout, points = Layout(frame), found["points"]
    if len(points) < 2:
        stopped = SAY["stopped"](reason=REASONS["not_converged"]())
        raise Refused.field("columns", SAY["overloaded"]() if found["converged"] else stopped)
    floors = np.array([point["floors_m"] for point in points])
    shears = np.array([point["base_shear_kn"] for point in points])
    drifts, peak = floors[:, -1] / layout.levels[-1], int(shears.argmax())
    firsts = np.searchsorted([point["state"] for point in points], range(1, found["state"] + 1)).tolist()
    states = [
        {
            "state": state,
            "roof_drift": tidy(drifts[at]),
            "base_shear_kn": tidy(shears[at]),
            **points[at]["cause"],
        }
        for state, at in enumerate(firsts, start=1)
    ]
    failure = states[-1] if found["converged"] else None
    weights = np.array([layout.floor_kn(storey) for storey in layout.storeys])
    text = SAY["push_unfinished"](way=direction)
    if failure:
        mode = MODES[failure["mode"]]()
        text = SAY["fails"](way=direction, peak=tidy(shears[peak]), storey=failure["storey"], mode=mode)
    return {
        "direction": direction,
        "roof_drift": [tidy(each) for each in drifts],
        "base_shear_kn": [tidy(each) for each in shears],
        "peak_kn": tidy(shears[peak]),
        "peak_roof_drift": tidy(drifts[peak]),
        "weight_kn": tidy(weights.sum()),
        "critical_storey": failure["storey"] if failure else int(np.argmax(found["peak_drifts"])) + 1,
        "states": states,
        "failure": failure,
        "text": text,
        "peak_drifts": [tidy(each) for each in found["peak_drifts"]],
        "oscillator": _oscillator(weights, floors, shears, firsts),
        "converged": found["converged"],
        "retries": found["retries"],
    }


def _run(frame: Frame, job: dict[str, Any], time_limit_s: float) -> Result:
    try:
        return analyse(frame, job, time_limit_s)
    except Stopped as stopped:
        raise Refused.field("input", SAY["stopped"](reason=REASONS[stopped.reason]())) from stopped


def _oscillator(weights: np.ndarray, floors: np.ndarray, shears: np.ndarray, marks: list[int]) -> Result:
    """One mass that does the same work as the floors, in their displaced shape at each step."""
    if shears.max() <= 0:
        raise Refused.field("columns", SAY["overloaded"]())
    first, second = floors[1:] @ weights, floors[1:] ** 2 @ weights
    moved, pull_g = np.append(0, second / first), np.append(0, shears[1:] * second / first**2)
    strength, rising = pull_g.max(), slice(int(pull_g.argmax()) + 1)
    secant = np.interp(_SECANT_SHARE * strength, np.maximum.accumulate(pull_g[rising]), moved[rising])
    yielding = secant / _SECANT_SHARE
    return {
        "period_s": tidy(2 * np.pi * np.sqrt(yielding / (GRAVITY * strength))),
        "strength_g": tidy(strength),
        "ductilities": [tidy(moved[at] / yielding) for at in marks],
    }
