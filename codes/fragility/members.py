"""How columns, infill and concrete walls resist drift. Drifts are ratios of the storey's height."""

import math
from typing import NamedTuple

from codes.fragility.constants import VALUES

# The tests call a column failed once it has lost this share of its peak force.
_LOSS_AT_FAILURE = 0.2
_REGRESSIONS = {
    stage: [VALUES[f"{stage}_{term}"] for term in ("intercept", "axial", "ties", "span")]
    for stage in ("peak", "failure")
}


class Member(NamedTuple):
    drifts: tuple[float, float, float]
    forces: tuple[float, float, float]  # as shares of the peak
    limits: tuple[float, ...] = ()  # where DS1 to DS4 begin; infill has none, as the states are structural

    def spring(self, peak_kn: float, height_m: float) -> dict[str, list[list[float]]]:
        pairs = zip(self.drifts, self.forces, strict=True)
        return {"points": [[tidy(drift * height_m), tidy(force * peak_kn)] for drift, force in pairs]}


INFILL = Member(
    (VALUES["infill_crack_drift"], VALUES["infill_peak_drift"], VALUES["infill_residual_drift"]),
    (VALUES["infill_crack_force"], 1, VALUES["residual_force"]),
)
WALL = Member(
    (VALUES["wall_crack_drift"], VALUES["wall_peak_drift"], VALUES["wall_failure_drift"]),
    (VALUES["wall_crack_force"], 1, VALUES["residual_force"]),
    tuple(VALUES[f"wall_{stage}_drift"] for stage in ("yield", "peak", "severe", "failure")),
)


def tidy(value: float) -> float:
    """Four figures: enough for the model, and few enough for an engineer to edit."""
    return float(f"{value:.4g}")


def column_drift(stage: str, axial_ratio: float, tie_ratio: float, span_ratio: float) -> float:
    """The column tests' median drift at `stage`: "peak" force, or "failure"."""
    intercept, axial, ties, span = _REGRESSIONS[stage]
    held = min(axial_ratio, VALUES["most_axial_ratio"])
    return math.exp(intercept + axial * held + ties * math.log(tie_ratio) + span * math.log(span_ratio))


def column(axial_ratio: float, tie_ratio: float, free_share: float = 1.0) -> Member:
    """A column free over `free_share` of the storey, so that the whole storey's sway bends that part."""
    span_ratio = VALUES["column_span_ratio"]
    peak = free_share * column_drift("peak", axial_ratio, tie_ratio, span_ratio * free_share)
    failure = free_share * column_drift("failure", axial_ratio, tie_ratio, span_ratio * free_share)
    full_height_peak = column_drift("peak", axial_ratio, tie_ratio, span_ratio)
    yielding = peak * min(VALUES["column_yield_drift"] / full_height_peak, VALUES["latest_yield"])
    residual = peak + (failure - peak) * (1 - VALUES["residual_force"]) / _LOSS_AT_FAILURE
    return Member(
        (yielding, peak, residual),
        (VALUES["column_yield_force"], 1, VALUES["residual_force"]),
        (yielding, peak, math.sqrt(peak * failure), failure),
    )


def wall_mpa(storeys: int) -> tuple[float, float]:
    """Solid and pierced. A tall wall yields in bending, at a shear that falls with height to a column's."""
    squatness, least = min(1, VALUES["wall_squat_storeys"] / storeys), VALUES["column_mpa"]
    return max(least, squatness * VALUES["wall_solid_mpa"]), max(least, squatness * VALUES["wall_open_mpa"])
