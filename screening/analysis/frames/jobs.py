"""Push a frame, then shake it in one job for each record and intensity. See `queueing`."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

from django.db.models.functions import Now

from codes.dynamics.records import Record
from codes.errors import Refused
from codes.frame import analysis as engine
from codes.ground.declare import phrases
from screening.accounts.access import Action
from screening.analysis.frames.queueing import PUSH, PUSH_STEPS, SHAKE, jobs_of, locked, queue_next
from screening.analysis.models import FrameAnalysis, FrameRun
from screening.buildings.models import Building
from screening.core.jobs.kinds import Context, Kind, Outcome, Stopped, declare
from screening.core.models import Queue

SAY = phrases(
    "frames.job",
    push="Detailed frame: periods and pushovers",
    shake="Detailed frame: one record at one intensity",
    steps="steps",
    pushed="The pushovers are done. The result's page follows the {count} analyses of the stripes.",
    gone="The building or its frame has been removed.",
    other_method=(
        "The method has changed since this run began, or this worker has another release. Start a new run."
    ),
)


def push(context: Context) -> Outcome:
    run = _run(context)
    frame = run.version.frame
    steps: dict[str, Callable[[], dict[str, Any]]] = {
        "periods": partial(engine.periods, frame),
        "pushover_x": partial(engine.pushover, frame, "x"),
        "pushover_y": partial(engine.pushover, frame, "y"),
    }
    for done, (field, compute) in enumerate(steps.items(), start=1):
        if getattr(run, field) is None:
            setattr(run, field, compute())
            with locked(run), context.writing():
                run.save(update_fields=[field])
        context.progress(done, PUSH_STEPS)
    if run.plan is None:
        _plan(run, context)
    with locked(run), context.writing():
        queue_next(run, context.user)
    _combine_if_complete(run, context)
    context.progress(PUSH_STEPS, PUSH_STEPS)
    return Outcome(SAY["pushed"](count=run.analyses.count()), run.get_absolute_url())


def shake(context: Context) -> Outcome:
    run = _run(context)
    analysis = run.analyses.get(number=context.params["number"])
    with locked(run), context.writing():
        queue_next(run, context.user)
    if analysis.result is None:
        result = _response(run, analysis)
        with context.writing():
            run.analyses.filter(pk=analysis.pk, result__isnull=True).update(result=result)
    _combine_if_complete(run, context)
    with locked(run):
        with context.writing():
            queue_next(run, context.user)
        # The analysis's row is its record. A hundred finished jobs would bury the rest of the Jobs page.
        jobs_of(run).filter(token=context.token).delete()
    raise Stopped


def _run(context: Context) -> FrameRun:
    runs = FrameRun.objects.filter(version__building__in=Building.objects.visible_to(context.user))
    run = runs.select_related("version__building", "suite").filter(uid=context.params["run"]).first()
    if run is None:
        raise Refused.field("run", SAY["gone"]())
    if run.model_version != engine.MODEL_VERSION:
        raise Refused.field("run", SAY["other_method"]())
    return run


def _plan(run: FrameRun, context: Context) -> None:
    pushovers = {"x": run.pushover_x, "y": run.pushover_y}
    records = run.suite.records() if run.suite else None
    run.plan = plan = engine.plan_stripes(run.version.frame, pushovers, records, run.stripes)
    pairs = product(plan["intensities"], range(plan["records"]))
    with locked(run), context.writing():
        run.save(update_fields=["plan"])
        FrameAnalysis.objects.bulk_create(
            FrameAnalysis(run=run, number=number, intensity=intensity, record=record)
            for number, (intensity, record) in enumerate(pairs, start=1)
        )


def _response(run: FrameRun, analysis: FrameAnalysis) -> dict[str, Any]:
    frame = run.version.frame
    records: Sequence[Record] = run.suite.records() if run.suite else engine.default_records(frame)
    attempt = partial(engine.shake, frame, records[analysis.record], analysis.intensity, run.plan)
    result = attempt()
    # Stopping a worker can end its analysis a moment before itself, which says nothing about the frame.
    return attempt() if result["reason"] == "crashed" else result


def _combine_if_complete(run: FrameRun, context: Context) -> None:
    """Each job looks after storing its own result, so the last one sees them all."""
    if not run.analyses.filter(result__isnull=True).exists():
        results: list[Any] = list(run.analyses.order_by("number").values_list("result", flat=True))
        output = engine.combine(results, run.plan)
        with locked(run), context.writing():
            FrameRun.objects.filter(pk=run.pk, finished_at=None).update(output=output, finished_at=Now())


_kind = partial(Kind, action=Action.ANALYSE, queue=Queue.LONG, unit=SAY["steps"])
declare(_kind(name=PUSH, title=SAY["push"], limit=PUSH_STEPS, run=push))
declare(_kind(name=SHAKE, title=SAY["shake"], limit=1, run=shake))
