"""Plan the stripes, shake the frame once for each record and intensity, and combine the runs."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from codes.dynamics.records import Record
from codes.dynamics.storeys import COLLAPSE_DRIFT
from codes.errors import Refused
from codes.fragility import wording as fragility
from codes.fragility.constants import VALUES
from codes.fragility.fit import STATES, fit_curves, overall
from codes.fragility.members import tidy
from codes.fragility.scaling import Suite, default_suite
from codes.fragility.stripes import LEVELS, chances
from codes.fragility.target import Target
from codes.frame.model.layout import WAYS, Frame
from codes.frame.motion import motion_of
from codes.frame.process import TIME_LIMIT_S, Stopped, analyse
from codes.frame.statics import Result
from codes.frame.wording import REASONS, SAY
from codes.thailand.hazard import Site, site_for
from codes.wording import Message

# Raise this with any change that alters a result.
MODEL_VERSION = 2
STRIPES = 6

_WORST = len(STATES) - 1
_LEAST_DESIGN_G = 1e-3
_FEWEST_RECORDS = 11
# The stripes reach this far past the estimates for DS1 and DS4, and keep this far apart.
_BELOW, _ABOVE, _LEAST_GAP = 0.6, 1.2, 1.12


def site_of(frame: Frame) -> Site:
    """Raises `Refused` on "province" when there is nothing to scale records to."""
    site = site_for(frame)
    if site is None or min(site["sds"], site["sd1"]) < _LEAST_DESIGN_G:
        raise Refused.field("province", SAY["no_site"]())
    return site


def default_records(frame: Frame) -> tuple[Record, ...]:
    """The storey model's synthetic suite for the frame's site. The same on every call."""
    return default_suite(Target.of(site_of(frame))).records


def plan_stripes(
    frame: Frame,
    pushovers: Mapping[str, Result],
    records: Sequence[Record] | int | None = None,
    stripes: int = STRIPES,
) -> Result:
    """`pushovers` is {"x", "y"}. `records` is a suite, or how many of `default_records` (all, by default).

    Plain JSON, to store with the job: {intensities (rising multiples of DBE, always with 1 and 1.5),
    records (a count), periods_s (cracked, weaker direction first in `order`), order, pushover, site, suite,
    assumed, warnings}. Shake each record at each intensity.
    """
    site = site_of(frame)
    target = Target.of(site)
    if records is None or isinstance(records, int):
        suite = Suite(default_records(frame)[:records], synthetic=True)
    else:
        suite = Suite(records)
    periods = {way: pushovers[way]["oscillator"]["period_s"] for way in WAYS}
    estimates = {way: _estimates(pushovers[way], target) for way in WAYS}
    lowest, highest = (min(each[end] for each in estimates.values()) for end in (0, -1))
    scales = np.array([suite.scales(target, period) for period in periods.values()])
    if suite.synthetic and target.basin_zone is None:
        scales /= target.sds  # the shared suite is made for an SDS of 1
    pga, sa = target.sa_g([0, max(periods.values())]).tolist()
    count = len(suite.records)
    return {
        "intensities": _intensities(_BELOW * lowest, _ABOVE * highest, stripes),
        "records": count,
        "periods_s": periods,
        "order": sorted(WAYS, key=lambda way: estimates[way][-1]),
        "pushover": dict(pushovers),
        "site": {key: dict(site)[key] for key in ("sds", "sd1", "basin_zone", "soil")}
        | {"pga_g": pga, "sa_g": sa},
        "suite": {
            "synthetic": suite.synthetic,
            "label": (fragility.SYNTHETIC if suite.synthetic else fragility.SUPPLIED)(count=count),
            "records": count,
            "least_scale": tidy(scales.min()),
            "most_scale": tidy(scales.max()),
        },
        "assumed": list(site["assumed"]),
        "warnings": [each["text"] for each in pushovers.values() if not each["converged"]]
        + _doubts(suite, scales),
    }


def shake(
    frame: Frame, record: Record, intensity: float, plan: Result, time_limit_s: float = TIME_LIMIT_S
) -> Result:
    """One record along x and along y, scaled to `intensity` times DBE. The worse direction counts.

    {record (its name), im, state (0 to 4), converged, reason (None, or a key of `wording.REASONS`), retries,
    direction and cause ({mode, storey, column, short_column}; both None if undamaged), drift (the largest),
    peak_drifts ({direction: by storey}; the second direction is skipped after DS4)}.
    A run that crashes, overruns or does not converge is returned too: as DS4 with a drift of 0.1 and
    no cause, and with `converged` false.
    """
    target, suite = Target.of(site_of(frame)), Suite([record])
    motions = {}
    for way in plan["order"]:
        period = plan["periods_s"][way]
        motions[way] = motion_of(record, intensity * float(suite.scales(target, period)[0]), period)
    try:
        responses = analyse(frame, {"analysis": "response", "motions": motions}, time_limit_s)
    except Stopped as stopped:
        responses, reason = {}, stopped.reason
    else:
        settled = [each["state"] for each in responses.values() if each["converged"]]
        reason = "" if len(settled) == len(WAYS) or _WORST in settled else "not_converged"
    worse = max(responses, key=lambda way: responses[way]["state"], default="")
    cause = responses[worse]["cause"] if not reason else None
    drifts = {way: [tidy(drift) for drift in each["peak_drifts"]] for way, each in responses.items()}
    return {
        "record": record.name,
        "im": intensity,
        "state": _WORST if reason else responses[worse]["state"],
        "converged": not reason,
        "reason": reason or None,
        "retries": sum(each["retries"] for each in responses.values()),
        "direction": worse if cause else None,
        "cause": cause,
        "drift": COLLAPSE_DRIFT if reason else max(map(max, drifts.values())),
        "peak_drifts": drifts,
    }


def combine(runs: Sequence[Result], plan: Result) -> Result:
    """Every planned run, in the records' order. Raises `Refused` on "runs" if any is missing or extra.

    The shape of `codes.fragility.simulate`, without model, edited and steps. Each stripe also counts its
    `unconverged` runs, and the result lists them under that name, as {record, im, reason}.
    """
    if Counter(run["im"] for run in runs) != dict.fromkeys(plan["intensities"], plan["records"]):
        raise Refused.field("runs", SAY["runs_missing"]())
    stripes = {im: _stripe(im, [run for run in runs if run["im"] == im]) for im in plan["intensities"]}
    rising = [stripes[im] for im in sorted(stripes)]
    curves = fit_curves(rising, "ordered")
    lost = [{key: run[key] for key in ("record", "im", "reason")} for run in runs if not run["converged"]]
    warnings = list(plan["warnings"])
    if lost:
        reasons = [REASONS[reason]() for reason in sorted({run["reason"] for run in lost})]
        warnings.insert(0, SAY["unconverged"](count=len(lost), total=len(runs), reasons=reasons))
    if unfitted := [f"DS{curve['state']}" for curve in curves if not curve["identifiable"]]:
        warnings.append(fragility.COUNTED(states=unfitted))
    return {
        "curves": curves,
        "stripes": list(stripes.values()),
        **{f"overall_{name}": stripes[im]["overall"] for name, im in LEVELS.items()},
        "chances": {name: chances(curves, stripes[im], rising) for name, im in LEVELS.items()},
        "beta_model": VALUES["beta_model"],
        "period_s": max(plan["periods_s"].values()),
        **{key: plan[key] for key in ("periods_s", "pushover", "site", "suite", "assumed")},
        "unconverged": lost,
        "warnings": [*warnings, fragility.WIDENED(beta=VALUES["beta_model"]), SAY["limits"]()],
        "model_version": MODEL_VERSION,
    }


def _stripe(im: float, runs: list[Result]) -> Result:
    states = [run["state"] if run["converged"] else _WORST for run in runs]
    counts = [states.count(state) for state in range(len(STATES))]
    return {
        "im": im,
        "counts": counts,
        "overall": overall(counts),
        "collapsed": sum(run["converged"] and run["drift"] >= COLLAPSE_DRIFT for run in runs),
        "unconverged": sum(not run["converged"] for run in runs),
        "drifts": [run["drift"] for run in runs],
    }


def _estimates(push: Result, target: Target) -> tuple[float, float]:
    """Roughly the intensities of the first and last states, by the N2 method (Fajfar 2000, recalled).

    They only place the stripes.
    """
    oscillator = push["oscillator"]
    period = oscillator["period_s"]
    yielding = oscillator["strength_g"] / float(target.sa_g(period)[0])
    shortness = min(period * target.sds / target.sd1, 1)
    ductilities = [max(each, 0.1) for each in oscillator["ductilities"]] or [1]
    first, last = (yielding * min(ductilities[at], 1 + (ductilities[at] - 1) * shortness) for at in (0, -1))
    # N2 takes the strength as lasting. A frame whose infill breaks fails far sooner than that would say.
    return first, max(first, last * push["base_shear_kn"][-1] / push["peak_kn"])


def _intensities(lowest: float, highest: float, count: int) -> list[float]:
    """DBE and MCE, then each time the point of the range that lies farthest from those chosen."""
    chosen = list(LEVELS.values())
    while len(chosen) < count:
        candidates = [float(f"{im:.3g}") for im in np.geomspace(lowest, highest, 41)]
        gap, best = max((min(abs(math.log(im / other)) for other in chosen), im) for im in candidates)
        if gap >= math.log(_LEAST_GAP):
            chosen.append(best)
        else:
            lowest, highest = lowest / _LEAST_GAP, highest * _LEAST_GAP
    return sorted(chosen)


def _doubts(suite: Suite, scales: np.ndarray) -> list[Message]:
    doubts, count, most = [], len(suite.records), VALUES["most_scale"]
    if count < _FEWEST_RECORDS:
        doubts.append(fragility.FEW_RECORDS(count=count, fewest=_FEWEST_RECORDS))
    far = int((np.abs(np.log(scales)) > math.log(most)).any(axis=0).sum())
    if far and not suite.synthetic:
        doubts.append(fragility.SCALED_FAR(count=far, records=count, most=most))
    return doubts
