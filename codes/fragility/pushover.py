"""A direction's pushover, with the place where each damage state begins."""

from typing import Any

import numpy as np

from codes.dynamics.pushover import Curve, push
from codes.dynamics.records import GRAVITY
from codes.dynamics.storeys import StoreyModel
from codes.fragility.members import tidy


def marked_pushover(model: StoreyModel, limits: np.ndarray) -> dict[str, Any]:
    """`limits` is drift ratios by storey and state."""
    backbones = [model.backbone(storey) for storey in range(len(limits))]
    forces = model.masses_t * model.first_mode
    whole = push(backbones, model.heights_m, forces)
    states = []
    for state, ends in enumerate(limits.T * model.heights_m, start=1):
        # With every storey cut off at its limit, the push ends where the first one gets there.
        part = push([_cut(*each) for each in zip(backbones, ends, strict=True)], model.heights_m, forces)
        roof, shear = part["roof_drift"][-1], part["base_shear_kn"][-1]
        states.append({"state": state, "roof_drift": tidy(roof), "base_shear_kn": tidy(shear)})
    return {
        "roof_drift": [tidy(value) for value in whole["roof_drift"]],
        "base_shear_kn": [tidy(value) for value in whole["base_shear_kn"]],
        "peak_kn": tidy(whole["peak_base_shear_kn"]),
        "peak_roof_drift": tidy(whole["roof_drift_at_peak"]),
        "weight_kn": tidy(GRAVITY * model.masses_t.sum()),
        "critical_storey": whole["critical_storey"],
        "states": states,
    }


def _cut(backbone: Curve, end: float) -> Curve:
    moved, shear = backbone
    kept = np.append(moved[moved < end], end)
    return kept, np.interp(kept, moved, shear)
