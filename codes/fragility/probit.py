"""Maximum likelihood for P(state >= k) = Phi(slope * ln(im) - cut[k]). Two states make it a plain probit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MOST_STEPS = 200
_SETTLED = 1e-9
_TINY = 1e-300


@dataclass(frozen=True, slots=True)
class Probit:
    """Fitted on ln(im) less `centre`, over `spread`, which keeps the equations well conditioned."""

    centre: float
    spread: float
    slope: float
    cuts: Array
    covariance: Array  # of the slope, then the cuts


def fit_probit(log_im: Array, counts: Array) -> Probit | None:
    """None when no finite, positive slope is best. Every row and column of `counts` must hold a record."""
    from scipy.special import ndtri

    if counts.shape[1] < 2 or not _overlaps(log_im, counts):
        return None
    centre, spread = float(log_im.mean()), float(log_im.std())
    x = (log_im - centre) / spread
    reaching = counts.sum(axis=0)[::-1].cumsum()[::-1][1:] / counts.sum()
    parameters = np.concatenate([[0.0], -ndtri(reaching)])
    likelihood, gradient, information = _evaluate(parameters, x, counts)
    # The likelihood is concave, so its gradient at the best level fit gives the sign of the best slope.
    if gradient[0] <= _SETTLED * counts.sum():
        return None
    for _ in range(_MOST_STEPS):
        move = np.linalg.lstsq(information, gradient, rcond=None)[0]
        while np.abs(move).max() > _SETTLED:
            trial = parameters + move
            if (np.diff(trial[1:]) > 0).all() and (found := _evaluate(trial, x, counts))[0] > likelihood:
                parameters, (likelihood, gradient, information) = trial, found
                break
            move /= 2
        else:
            break
    covariance = np.linalg.pinv(information, rcond=0, hermitian=True)
    return Probit(centre, spread, float(parameters[0]), parameters[1:], covariance.astype(np.float64))


def _overlaps(log_im: Array, counts: Array) -> bool:
    """Whether some record ended in a lower state than another did under weaker shaking."""
    present = counts > 0
    weakest = np.where(present, log_im[:, None], np.inf).min(axis=0)
    strongest = np.where(present, log_im[:, None], -np.inf).max(axis=0)
    return bool((strongest[:-1] > weakest[1:]).any())


def _evaluate(parameters: Array, x: Array, counts: Array) -> tuple[float, Array, Array]:
    """The log likelihood, its gradient and the observed information."""
    from scipy.special import log_ndtr

    stripe, state = np.nonzero(counts)
    weight, rows = counts[stripe, state], np.arange(len(stripe))
    cuts = np.concatenate([[-np.inf], parameters[1:], [np.inf]])
    upper = parameters[0] * x[stripe] - cuts[state]
    lower = parameters[0] * x[stripe] - cuts[state + 1]
    # Take the difference in the nearer tail, in logs, so that a far outlier keeps its pull.
    mirrored = lower > 0
    larger = log_ndtr(np.where(mirrored, -lower, upper))
    smaller = log_ndtr(np.where(mirrored, -upper, lower))
    log_chance = larger + np.log(np.maximum(-np.expm1(smaller - larger), _TINY))

    size = len(parameters)
    scores, curvature = np.zeros((len(rows), size)), np.zeros((size, size))
    for z, sign, cut in ((upper, 1, state), (lower, -1, state + 1)):
        finite = np.isfinite(z)
        density = sign * np.exp(-0.5 * z * z - log_chance) / np.sqrt(2 * np.pi)
        direction = np.zeros_like(scores)
        direction[:, 0] = x[stripe]
        direction[rows[finite], cut[finite]] = -1
        scores += density[:, None] * direction
        curvature += (direction.T * (weight * density * np.where(finite, z, 0))) @ direction
    return float(weight @ log_chance), weight @ scores, curvature + (scores.T * weight) @ scores
