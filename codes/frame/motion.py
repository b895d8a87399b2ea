"""A record as the frame feels it: its strong part only, at a step that suits the period."""

from typing import Any

import numpy as np

from codes.dynamics.records import Record
from codes.fragility.constants import VALUES

_KEPT_ENERGY = (0.005, 0.98)
_LEAD_IN_S = 0.5
_STEPS_PER_PERIOD = 20
_STEPS_S = (0.01, 0.025)


def motion_of(record: Record, scale: float, period_s: float) -> dict[str, Any]:
    """As `model.analyses.respond` takes it."""
    values = record.acceleration_g
    times, energy = record.dt_s * np.arange(len(values)), np.cumsum(values**2)
    start, end = np.interp(_KEPT_ENERGY, energy / energy[-1], times)
    step = float(np.clip(period_s / _STEPS_PER_PERIOD, *_STEPS_S))
    # The peak response may come a cycle after the last strong pulse.
    edges = np.arange(start - _LEAD_IN_S, end + 2 * period_s + step, step)
    # The mean over each step, since mere samples would fold high frequencies into low ones.
    speed = np.append(0, np.cumsum(values[1:] + values[:-1]) * record.dt_s / 2)
    means = np.diff(np.interp(edges, times, speed)) / step
    fade_in = np.minimum(step * np.arange(len(means)) / _LEAD_IN_S, 1)
    return {
        "acceleration_g": (scale * fade_in * means).tolist(),
        "dt_s": step,
        "period_s": period_s,
        "damping": VALUES["damping"],
    }
