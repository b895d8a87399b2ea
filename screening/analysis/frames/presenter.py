"""A frame's run, ready for a page or a report."""

from dataclasses import replace
from typing import Any

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from codes.fragility.stripes import SEVERE_STATE
from codes.frame.analysis import MODEL_VERSION
from codes.frame.wording import MODES, NOTES, REASONS
from screening.accounts.models import User
from screening.analysis.fragility import charts
from screening.analysis.fragility.current import is_stale
from screening.analysis.fragility.presenter import no_curve, not_reached, percent, severe_chance, warnings_of
from screening.analysis.frames.queueing import jobs_of
from screening.analysis.models import FrameRun
from screening.analysis.models import fragility as storey_model
from screening.buildings.models import Building
from screening.core.jobs.control import may_control
from screening.core.models import Queue, State, Worker
from screening.core.plots import Plot
from screening.core.templatetags.display import say

Output = dict[str, Any]


def latest_finished(building: Building) -> FrameRun | None:
    """Of the newest version that has one."""
    runs = FrameRun.objects.filter(version__building=building, finished_at__isnull=False)
    runs = runs.select_related("version", "suite").defer("plan", "pushover_x", "pushover_y")
    return runs.order_by("version__number", "pk").last()


def summary(run: FrameRun, building: Building) -> dict[str, Any]:
    """What every reader sees of a finished run."""
    not_a_frame = [note for note in run.version.notes if note == NOTES["not_a_frame"]()]
    return {
        "building": building,
        "frame_run": run,
        "frame_stale": run.version.is_stale(building) or run.model_version != MODEL_VERSION,
        "frame_severe": {name: percent(each["severe"]) for name, each in run.output["chances"].items()},
        "frame_not_reached": not_reached(run.output),
        "frame_warnings": say([*not_a_frame, *warnings_of(run.output)]),
    }


def comparison(
    run: FrameRun, building: Building, storeys: storey_model.FragilityRun | None
) -> dict[str, Any]:
    """A finished run beside the storey model's, if there is one."""
    outputs = {_("Detailed frame"): run.output}
    if storeys:
        outputs[_("Storey model")] = storeys.simulation.output
    curves = replace(charts.fragility_plot(run.output), title=_("Fragility curves of the detailed frame"))
    return summary(run, building) | {
        "models": list(outputs),
        "medians": [
            (f"DS{index + 1}", [_median(output, index) for output in outputs.values()])
            for index in range(len(run.output["curves"]))
        ],
        "severe_chances": [
            (name.upper(), [severe_chance(output, name) for output in outputs.values()])
            for name in ("dbe", "mce")
        ],
        "frame_plots": [curves, _severe_in_both(outputs, curves)] if storeys else [curves],
        "storeys_stale": storeys and is_stale(storeys, building),
        "other_shaking": storeys and _shaken_differently(run, storeys),
    }


def _median(output: Output, index: int) -> str:
    curve = output["curves"][index]
    return f"{curve['median']:.2f}" if curve["identifiable"] else no_curve(output, curve)


def _shaken_differently(run: FrameRun, storeys: storey_model.FragilityRun) -> bool:
    ours, theirs = run.output["site"], storeys.simulation.output["site"]
    other_site = any(ours.get(key) != theirs.get(key) for key in ("sds", "sd1", "basin_zone"))
    return other_site or storeys.suite_digest != (run.suite.digest if run.suite else "")


def _severe_in_both(outputs: dict[str, Output], curves: Plot) -> Plot:
    series = []
    for style, (label, output) in zip((1, 0), outputs.items(), strict=True):
        series += charts.state_series(output, SEVERE_STATE, curves.x, label, style)
    return replace(curves, title=_("Severe damage (DS3) in both models"), series=series)


def progress(run: FrameRun, user: User) -> dict[str, Any]:
    jobs = list(jobs_of(run).order_by("pk"))
    run.refresh_from_db()  # after the jobs: the last of them goes only once the run is finished
    active = [] if run.finished_at else [job for job in jobs if job.is_active]
    reasons = [say(job.summary) for job in jobs if job.state == State.FAILED]
    if run.finished_at:
        state = State.DONE
    elif active:
        started = run.periods or any(job.state == State.RUNNING for job in active)
        state = State.RUNNING if started else State.WAITING
    else:
        state = State.FAILED if reasons else State.CANCELLED
    return run.analyses.aggregate(total=Count("pk"), done=Count("pk", Q(result__isnull=False))) | {
        "job": {"state": state.value, "get_state_display": state.label},  # as `core/jobs/state.html` reads it
        "is_active": bool(active),
        "reasons": [] if run.finished_at else list(dict.fromkeys(reasons)),
        "no_worker": bool(active) and not Worker.objects.alive().filter(queue=Queue.LONG).exists(),
        "may_cancel": bool(active) and all(may_control(user, job) for job in active),
        "resumable": not active and not run.finished_at and run.model_version == MODEL_VERSION,
    }


def workings(run: FrameRun) -> dict[str, Any]:
    """Whatever has arrived so far."""
    pushovers = {way: curve for way, curve in (("x", run.pushover_x), ("y", run.pushover_y)) if curve}
    lost: Any = (
        run.analyses.filter(result__converged=False).order_by("number").values_list("result", flat=True)
    )
    return {
        "pushovers": [
            (plot, curve, [mark | {"mode": MODES[mark["mode"]]()} for mark in curve["states"]])
            for plot, curve in zip(
                charts.pushover_plots({"pushover": pushovers}), pushovers.values(), strict=True
            )
        ],
        "unconverged": [each | {"reason": REASONS[each["reason"]]()} for each in lost],
        "stripes_plot": run.output and charts.stripes_plot(run.output),
    }
