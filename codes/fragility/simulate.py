"""Fragility curves of a surveyed building. Intensities are multiples of the site's design earthquake (DBE).

A result is plain JSON with messages (see `codes.wording.localise`):

    curves       four, DS1 to DS4: {state, identifiable, median, beta, median_low, median_high, band}, where
                 band is {im, low, fitted, high}, four lists to plot (95% confidence). The last five are None
                 when the curve is not identifiable; median_low and median_high also when they are unbounded
    stripes      eight, rising, always with 1 and 1.5: {im, counts (DS0 to DS4), overall, collapsed, drifts},
                 where drifts is each record's largest storey drift ratio (0.1 for a collapse)
    overall_dbe, overall_mce    "slight", "moderate" or "severe" (labels: `fit.OVERALL`, `fit.STATES`)
    chances      {"dbe" and "mce": {reaching (DS1 to DS4), being_in (DS0 to DS4), severe (DS3 or worse),
                 basis}}; basis is "fitted", or "counted" when a curve is not identifiable (a warning says so)
    period_s     the longer of periods_s, which is {"x", "y"}
    model        {"x" and "y": {storeys (as `storey-response` takes them), drift_limits}}, where drift_limits
                 has one {ds1, ds2, ds3, ds4} per storey, as ratios of its height
    edited       whether the model was an engineer's own
    pushover     {"x" and "y": {roof_drift, base_shear_kn (lists), peak_kn, peak_roof_drift, weight_kn,
                 critical_storey (from 1), states: [{state, roof_drift, base_shear_kn}]}}
    site         {sds, sd1, basin_zone, soil, pga_g, sa_g}: at DBE, sa_g at period_s. Times a median, gives g
    suite        {synthetic, label (message), records (a count), least_scale, most_scale (both at DBE)}
    assumed, steps, warnings    as in a screening result
    model_version
"""

from collections.abc import Sequence
from typing import Any

from codes.errors import Refused
from codes.facts import Fact, Facts
from codes.wording import phrase

MODEL_VERSION = 1
MODEL = Fact("model", "object", "model", phrase("fragility.model", "Storey model", "แบบจำลองรายชั้น"))


def build_model(facts: Facts) -> dict[str, Any]:
    """The storey model of clean facts. Raises `Refused` by fact."""
    raise NotImplementedError


def input_key(facts: Facts, model: dict[str, Any] | None = None) -> str:
    """A SHA-256 hex digest of what affects the result, records apart. Never refuses."""
    raise NotImplementedError


def simulate(
    facts: Facts, records: Sequence[Any] | None = None, model: dict[str, Any] | None = None
) -> dict[str, Any]:
    """`records` are `codes.dynamics.records.Record`s. Raises `Refused` by fact, or by path within `model`."""
    raise NotImplementedError


def simulate_many(
    buildings: Sequence[Facts], records: Sequence[Any] | None = None
) -> list[dict[str, Any] | Refused]:
    """One result or refusal for each building, in order."""
    raise NotImplementedError
