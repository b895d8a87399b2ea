"""Elastic response spectra, exact for a motion that is linear between samples."""

import numpy as np
from numpy.typing import ArrayLike

from codes.dynamics.records import Record

# The peak is looked for at least this often in each cycle. Ten reproduces the spectra that PEER publishes.
_LOOKS_PER_CYCLE = 10
_MOST_SUBSTEPS = 16
# An oscillator this stiff moves with the ground.
_RIGID_S = 0.001


def response_spectrum(record: Record, periods_s: ArrayLike, damping: float = 0.05) -> np.ndarray:
    """Pseudo-acceleration in g at each period. Period 0 gives the peak ground acceleration."""
    from codes.dynamics.oscillators import shake

    periods = np.atleast_1d(np.asarray(periods_s, dtype=float))
    if not (np.isfinite(periods) & (periods >= 0)).all() or not 0 <= damping < 1:
        raise ValueError("Periods must not be negative, and damping must be from 0 to under 1")
    spectrum = np.full(len(periods), record.pga_g)
    flexible = periods > _RIGID_S
    needed = np.ceil(_LOOKS_PER_CYCLE * record.dt_s / np.maximum(periods, _RIGID_S) - 1e-9)
    substeps = np.clip(needed, 1, _MOST_SUBSTEPS).astype(int)
    for count in set(substeps[flexible].tolist()):
        chosen = flexible & (substeps == count)
        omega = 2 * np.pi / periods[chosen]
        state = np.zeros((3, len(omega)))
        shake(record.acceleration_g, count, _recurrence(omega, damping, record.dt_s / count), state)
        spectrum[chosen] = state[2] * omega**2
    return spectrum


def _recurrence(omega: np.ndarray, damping: float, dt: float) -> np.ndarray:
    """The next displacement (rows 0-3) and velocity (4-7) from: both now, the load now, the next load."""
    damped = omega * np.sqrt(1 - damping**2)
    decay = np.exp(-damping * omega * dt)
    sine, cosine = decay * np.sin(damped * dt) / damped, decay * np.cos(damped * dt)
    uu, uv = cosine + damping * omega * sine, sine
    vu, vv = -(omega**2) * sine, cosine - damping * omega * sine
    # From rest, the response to a constant unit load and to one that rises from 0 to 1.
    constant_u, constant_v = (1 - uu) / omega**2, sine
    rising_u = (dt - sine - 2 * damping * omega * constant_u) / (omega**2 * dt)
    rising_v = constant_u / dt
    return np.array([uu, uv, constant_u - rising_u, rising_u, vu, vv, constant_v - rising_v, rising_v])
