"""What a finished analysis says. `codes.fragility.simulate` describes the shape."""

from typing import Any

import numpy as np

from codes.fragility import wording
from codes.fragility.analysis import Analysis
from codes.fragility.constants import VALUES
from codes.fragility.fit import fit_curves
from codes.fragility.members import tidy
from codes.fragility.pushover import marked_pushover
from codes.fragility.stripes import LEVELS, SEVERE_STATE, chances
from codes.thailand.hazard import Site
from codes.wording import Message
from codes.working import Step, step

_FEWEST_RECORDS = 11  # as ASCE 7-16 asks of a response history analysis (recalled)


def outcome(analysis: Analysis, site: Site, edited: bool) -> dict[str, Any]:
    stripes = [analysis.stripes[im] for im in sorted(analysis.stripes)]
    curves = fit_curves(stripes, "ordered")
    period = max(analysis.periods_s.values())
    pga, sa = analysis.target.sa_g([0, period]).tolist()
    pushovers = {way: marked_pushover(*direction) for way, direction in analysis.directions.items()}
    return {
        "curves": curves,
        "stripes": stripes,
        **{f"overall_{name}": analysis.stripes[im]["overall"] for name, im in LEVELS.items()},
        "chances": {name: chances(curves, analysis.stripes[im], stripes) for name, im in LEVELS.items()},
        "beta_model": VALUES["beta_model"],
        "period_s": period,
        "periods_s": analysis.periods_s,
        "pushover": pushovers,
        "site": {
            "sds": site["sds"],
            "sd1": site["sd1"],
            "basin_zone": site["basin_zone"],
            "soil": site["soil"],
            "pga_g": pga,
            "sa_g": sa,
        },
        "suite": _suite(analysis),
        "steps": [
            *_direction_steps(analysis, pushovers, edited),
            step(wording.DEMAND(), "=", tidy(sa), wording.DYNAMIC_SPECTRUM(), _spectrum_provenance(site)),
        ],
        "warnings": _warnings(analysis, curves),
    }


def _spectrum_provenance(site: Site) -> str:
    return "recalled" if site["basin_zone"] is None else "one_source"


def _suite(analysis: Analysis) -> dict[str, Any]:
    suite, scales = analysis.suite, analysis.scales
    if suite.synthetic and analysis.target.basin_zone is None:
        scales = scales / analysis.target.sds  # the shared suite is made for an SDS of 1
    return {
        "synthetic": suite.synthetic,
        "label": (wording.SYNTHETIC if suite.synthetic else wording.SUPPLIED)(count=len(suite.records)),
        "records": len(suite.records),
        "least_scale": tidy(scales.min()),
        "most_scale": tidy(scales.max()),
    }


def _direction_steps(analysis: Analysis, pushovers: dict[str, dict[str, Any]], edited: bool) -> list[Step]:
    steps = []
    source, provenance = (wording.OURS(), "surveyed") if edited else (wording.COLUMN_TESTS(), "decision")
    for way, direction in analysis.directions.items():
        strength = pushovers[way]["peak_kn"] / pushovers[way]["weight_kn"]
        drift = 100 * direction.limits[0, SEVERE_STATE - 1]
        steps += [
            step(wording.PERIOD(way=way), "=", tidy(analysis.periods_s[way]), wording.OURS(), "computed"),
            step(wording.STRENGTH(way=way), "=", tidy(strength), wording.PUSHOVER(), "computed"),
            step(wording.SEVERE_DRIFT(way=way), "=", tidy(drift), source, provenance),
        ]
    return steps


def _warnings(analysis: Analysis, curves: list[dict[str, Any]]) -> list[Message]:
    warnings = []
    records, most = len(analysis.suite.records), VALUES["most_scale"]
    if unfitted := [f"DS{curve['state']}" for curve in curves if not curve["identifiable"]]:
        warnings.append(wording.COUNTED(states=unfitted))
    if records < _FEWEST_RECORDS:
        warnings.append(wording.FEW_RECORDS(count=records, fewest=_FEWEST_RECORDS))
    far = int((np.abs(np.log(analysis.scales)) > np.log(most)).any(axis=0).sum())
    if far and not analysis.suite.synthetic:
        warnings.append(wording.SCALED_FAR(count=far, records=records, most=most))
    return [*warnings, wording.WIDENED(beta=VALUES["beta_model"])]
