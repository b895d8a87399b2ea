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
    beta_model   the model's own uncertainty. A curve's beta is between records only; the chances use
                 sqrt(beta² + beta_model²), which `stripes.total_beta` gives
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

import hashlib
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from codes.dynamics.records import Record
from codes.errors import Refused
from codes.facts import Facts
from codes.fragility import wording
from codes.fragility.analysis import Analysis, run_stripes
from codes.fragility.building import Model, model_of, model_steps
from codes.fragility.model import MODEL, directions_of, read_model
from codes.fragility.outcome import outcome
from codes.fragility.scaling import Suite, default_suite
from codes.fragility.structure import read_structure
from codes.fragility.target import Target
from codes.thailand.hazard import Site, site_for
from codes.wording import Message
from codes.working import Assumption, Step

__all__ = ["MODEL", "MODEL_VERSION", "build_model", "input_key", "read_model", "simulate", "simulate_many"]

# Raise this with any change that alters a result: stored curves then count as stale.
MODEL_VERSION = 4

_LEAST_DESIGN_G = 1e-3
# Enough buildings to fill the solver's lanes, and few enough to keep memory flat.
_BATCH = 16

Result = dict[str, Any]


class _Case(NamedTuple):
    """All that a result depends on, records apart."""

    site: Site
    model: Model
    edited: bool
    assumed: list[Assumption]
    steps: list[Step]
    warnings: list[Message]


def build_model(facts: Facts) -> Model:
    """The storey model of clean facts. Raises `Refused` by fact if they cannot be simulated."""
    return _case(facts, None).model


def input_key(facts: Facts, model: Model | None = None) -> str:
    """A SHA-256 hex digest of what affects the result, records apart. Never refuses."""
    inputs: Any
    try:
        inputs = _case(facts, model)
    except Refused as refused:
        inputs = refused.errors
    # A round trip through a browser or a database may turn 3.0 into 3.
    plain = json.loads(json.dumps([MODEL_VERSION, inputs]), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def simulate(
    facts: Facts, records: Sequence[Record] | None = None, model: Model | None = None, waiting: bool = False
) -> Result:
    """Raises `Refused` by fact, by path within `model`, or on "records". `waiting` takes less work."""
    case = _case(facts, model)
    analysis = _analysis(case, None if records is None else Suite(records))
    _run_alone(analysis, waiting)
    return _result(case, analysis)


def simulate_many(
    buildings: Sequence[Facts], records: Sequence[Record] | None = None
) -> list[Result | Refused]:
    """One result or refusal for each building, in order."""
    try:
        suite = None if records is None else Suite(records)
    except Refused as refused:
        return [refused] * len(buildings)
    return [
        result
        for start in range(0, len(buildings), _BATCH)
        for result in _simulate_batch(buildings[start : start + _BATCH], suite)
    ]


def _simulate_batch(buildings: Sequence[Facts], suite: Suite | None) -> list[Result | Refused]:
    cases: dict[int, _Case] = {}
    by_suite: dict[Suite, dict[int, Analysis]] = {}
    results: dict[int, Result | Refused] = {}
    for index, facts in enumerate(buildings):
        try:
            cases[index] = _case(facts, None)
            analysis = _analysis(cases[index], suite)
        except Refused as refused:
            results[index] = refused
        else:
            by_suite.setdefault(analysis.suite, {})[index] = analysis
    for analyses in by_suite.values():
        refusals = _run_together(analyses)
        results |= {
            index: refusals.get(index) or _result(cases[index], each) for index, each in analyses.items()
        }
    return [results[index] for index in range(len(buildings))]


def _run_together(analyses: dict[int, Analysis]) -> dict[int, Refused]:
    """One building that the solver refuses must not take the others with it."""
    refusals = {}
    try:
        run_stripes(list(analyses.values()))
    except Refused:
        for index, analysis in analyses.items():
            try:
                _run_alone(analysis)
            except Refused as refused:
                refusals[index] = refused
    return refusals


def _run_alone(analysis: Analysis, waiting: bool = False) -> None:
    try:
        run_stripes([analysis], waiting)
    except Refused as refused:
        # The solver's "storeys" are the model's, not the fact of that name.
        renamed = {"model" if key == "storeys" else key: why for key, why in refused.errors.items()}
        raise Refused(renamed) from None


def _case(facts: Facts, model: Model | None) -> _Case:
    site = site_for(facts)
    errors = _site_errors(site)
    try:
        source = read_structure(facts) if model is None else read_model(model)
    except Refused as refused:
        raise Refused(errors | refused.errors) from None
    if errors or site is None:
        raise Refused(errors)
    if isinstance(source, dict):
        return _Case(site, source, True, site["assumed"], [], [wording.EDITED()])
    assumed = site["assumed"] + source.assumed
    return _Case(site, model_of(source), False, assumed, model_steps(source), source.warnings)


def _site_errors(site: Site | None) -> dict[str, list[Message]]:
    if site is None:
        return {"province": [wording.NO_SITE()]}
    design = {"ss": site["sds"], "s1": site["sd1"]}
    return {key: [wording.NO_SHAKING()] for key, sa in design.items() if sa < _LEAST_DESIGN_G}


def _analysis(case: _Case, suite: Suite | None) -> Analysis:
    target = Target.of(case.site)
    return Analysis(directions_of(case.model), target, suite or default_suite(target))


def _result(case: _Case, analysis: Analysis) -> Result:
    found = outcome(analysis, case.site, case.edited)
    return found | {
        "model": case.model,
        "edited": case.edited,
        "assumed": list(case.assumed),
        "steps": case.steps + found["steps"],
        "warnings": case.warnings + found["warnings"],
        "model_version": MODEL_VERSION,
    }
