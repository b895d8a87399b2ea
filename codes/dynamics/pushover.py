"""A shear building pushed sideways until its weakest storey gives way. Exact between the corners."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypedDict

import numpy as np

Curve = tuple[np.ndarray, np.ndarray]  # displacement in m, shear in kN


class Backbone(TypedDict):
    drift: list[float]
    shear_kn: list[float]


class Pushover(TypedDict):
    roof_drift: list[float]
    base_shear_kn: list[float]
    peak_base_shear_kn: float
    roof_drift_at_peak: float
    critical_storey: int  # from 1
    storeys: list[Backbone]


def push(backbones: Sequence[Curve], heights_m: np.ndarray, floor_forces: np.ndarray) -> Pushover:
    """Past the peak the weakest storey goes on alone, and the others unload at their first stiffness."""
    shares = np.cumsum(floor_forces[::-1])[::-1] / floor_forces.sum()
    # Each storey's curve, against the base shear that causes it.
    curves = [(moved, shear / share) for (moved, shear), share in zip(backbones, shares, strict=True)]
    critical = int(np.argmin([shear.max() for _, shear in curves]))
    others = curves[:critical] + curves[critical + 1 :]
    levels = sorted({float(level) for _, shear in others for level in shear if level > 0})

    roof, base, highest = [0.0], [0.0], 0.0
    for moved, shear in _path(curves[critical], levels):
        highest = max(highest, shear)
        rest = sum(_reach(each, highest) - (highest - shear) * each[0][1] / each[1][1] for each in others)
        roof.append(float((moved + rest) / heights_m.sum()))
        base.append(float(shear))
    peak = int(np.argmax(base))
    return {
        "roof_drift": roof,
        "base_shear_kn": base,
        "peak_base_shear_kn": base[peak],
        "roof_drift_at_peak": roof[peak],
        "critical_storey": critical + 1,
        "storeys": [
            {"drift": (moved / height).tolist(), "shear_kn": shear.tolist()}
            for (moved, shear), height in zip(backbones, heights_m, strict=True)
        ],
    }


def _path(curve: Curve, levels: list[float]) -> list[tuple[float, float]]:
    """The curve's corners until it carries nothing, and where it rises through other storeys' corners."""
    points: list[tuple[float, float]] = []
    for (d0, v0), (d1, v1) in pairwise(zip(*curve, strict=True)):
        if v1 <= 0:
            return [*points, (d0 + (d1 - d0) * v0 / (v0 - v1), 0.0)] if points else []
        points += [(d0 + (d1 - d0) * (level - v0) / (v1 - v0), level) for level in levels if v0 < level < v1]
        points.append((d1, v1))
    return points


def _reach(curve: Curve, level: float) -> float:
    """The displacement at which a curve first carries this much."""
    moved, shear = curve
    after = int(np.argmax(shear >= level))
    return float(np.interp(level, shear[after - 1 : after + 1], moved[after - 1 : after + 1]))
