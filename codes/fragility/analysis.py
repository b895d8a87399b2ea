"""Shake models through their stripes. Buildings that share a suite go through the solver together."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from codes.dynamics.response import peak_drifts
from codes.dynamics.storeys import COLLAPSE_DRIFT
from codes.fragility.fit import STATES, overall
from codes.fragility.members import tidy
from codes.fragility.model import Direction
from codes.fragility.scaling import Suite
from codes.fragility.stripes import LEVELS, ROUNDS, next_intensities
from codes.fragility.target import Target

# The solver's usual step leaves some drifts more than 2% from converged.
_REFINE = 2


class Analysis:
    """One building's two directions under one suite, and the stripes run so far."""

    def __init__(self, directions: dict[str, Direction], target: Target, suite: Suite) -> None:
        self.directions, self.target, self.suite = directions, target, suite
        self.periods_s = {way: each.model.periods_s[0] for way, each in directions.items()}
        # By direction and record, at DBE.
        self.scales = np.array([suite.scales(target, period) for period in self.periods_s.values()])
        self.usage: dict[float, np.ndarray] = {}
        self.stripes: dict[float, dict[str, Any]] = {}

    def add_stripe(self, im: float, drifts: np.ndarray, collapsed: np.ndarray) -> None:
        """`drifts` is by direction, record and storey. Each record keeps its worse direction."""
        drifts = np.where(collapsed[:, :, None], COLLAPSE_DRIFT, drifts)
        by_direction = [
            (own[:, : len(direction.limits), None] / direction.limits).max(axis=1)
            for own, direction in zip(drifts, self.directions.values(), strict=True)
        ]
        usage = self.usage[im] = np.max(by_direction, axis=0)
        counts = np.bincount((usage >= 1).sum(axis=1), minlength=len(STATES)).tolist()
        self.stripes[im] = {
            "im": im,
            "counts": counts,
            "overall": overall(counts),
            "collapsed": int(collapsed.any(axis=0).sum()),
            "drifts": [tidy(drift) for drift in drifts.max(axis=(0, 2))],
        }


def run_stripes(analyses: Sequence[Analysis], waiting: bool = False) -> None:
    """All must share one suite. Each round's stripes are placed from the rounds before."""
    for analysis in analyses:
        analysis.usage.clear()
        analysis.stripes.clear()
    _run_round(analyses, [list(LEVELS.values())] * len(analyses), waiting)
    for aims in ROUNDS:
        _run_round(analyses, [next_intensities(analysis.usage, aims) for analysis in analyses], waiting)


def _run_round(analyses: Sequence[Analysis], intensities: list[list[float]], waiting: bool) -> None:
    models = [direction.model for analysis in analyses for direction in analysis.directions.values()]
    # By building, stripe, direction and record.
    scales = np.array(intensities)[:, :, None, None] * np.array([each.scales for each in analyses])[:, None]
    building, _, direction, record = np.indices(scales.shape)
    runs = np.stack([building * scales.shape[2] + direction, record, scales], axis=-1)
    response = peak_drifts(models, analyses[0].suite.records, runs, refine=_REFINE, waiting=waiting)
    drifts = response.peak_drift.reshape(*scales.shape, -1)
    collapsed = response.collapsed.reshape(scales.shape)
    for index, analysis in enumerate(analyses):
        for stripe, im in enumerate(intensities[index]):
            analysis.add_stripe(im, drifts[index, stripe], collapsed[index, stripe])
