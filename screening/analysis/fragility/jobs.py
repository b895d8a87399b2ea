"""Run one building or everything under a filter, and export a filter's curves."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse

from codes.errors import Refused
from codes.fragility.simulate import build_model
from codes.wording import Message, phrase
from screening.accounts.access import Action
from screening.analysis.fragility import wording
from screening.analysis.fragility.current import latest_runs, left_out, why_not_covered
from screening.analysis.fragility.exporting import FORMATS
from screening.analysis.fragility.forms import SYNTHETIC
from screening.analysis.fragility.running import Request, Runner
from screening.analysis.models import FragilityRun, MotionSuite
from screening.buildings.jobs import BUILDINGS, selected
from screening.buildings.kept_facts import with_kept
from screening.buildings.models import Building, Revision
from screening.core.jobs.kinds import Context, Kind, Outcome, declare

# A few seconds' work: the most that an interruption loses.
BATCH = 8
LIMIT = 100_000


def run_filter(context: Context) -> Outcome:
    query = context.params["query"]
    keys = list(selected(query, context.user).values_list("pk", flat=True))
    RUN_FILTER.check_size(len(keys))  # it may have grown while the job waited
    chosen = context.params["suite"]
    for_all = _suite(context)
    in_use = {suite.digest: suite for suite in MotionSuite.objects.visible_to(context.user).in_use()}
    runners: dict[MotionSuite | None, Runner] = {}
    made = 0
    problems: list[Message] = []
    for start in range(0, len(keys), BATCH):
        batch = keys[start : start + BATCH]
        by_suite: dict[MotionSuite | None, list[Request]] = defaultdict(list)
        for request in _requests(_buildings(context).filter(pk__in=batch), problems):
            own = request.follows.suite_digest if request.follows else ""
            if not chosen and own and own not in in_use:
                problems.append(left_out(request.building, [wording.SUITE_RETIRED()]))
            else:
                by_suite[for_all if chosen else in_use.get(own)].append(request)
        for suite, requests in by_suite.items():
            runners.setdefault(suite, Runner(context, suite, for_list=True)).run(requests)
            problems += [left_out(each.building, each.reasons) for each in requests if each.reasons]
            made += sum(each.run is not None for each in requests)
        context.progress(start + len(batch), len(keys))
    computed = sum(runner.computed for runner in runners.values())
    summary = wording.RAN(made=made, asked=len(keys), computed=computed)
    return Outcome(summary, f"{reverse('fragility:list')}?{query}", problems)


def _requests(buildings: QuerySet[Building], problems: list[Message]) -> list[Request]:
    """A list never replaces an engineer's model. One that no longer fits the survey is left, and named."""
    latest = {run.building_id: run for run in latest_runs(buildings)}
    requests = []
    for building in buildings.order_by("pk"):
        if reasons := why_not_covered(building):
            problems.append(left_out(building, reasons))
        elif building.result:
            run = latest.get(building.pk)
            request = Request(building, building.result.revision, building.result.kept_facts, follows=run)
            if run and run.edited_model is not None:
                if not _has_same_structure(run, request):
                    problems.append(left_out(building, [wording.EDIT_OUTDATED(name=run.editor_name)]))
                    continue
                request.model, request.editor_name = run.edited_model, run.editor_name
            requests.append(request)
    return requests


def _has_same_structure(run: FragilityRun, request: Request) -> bool:
    if run.revision is None:
        return False
    try:
        return build_model(with_kept(run.revision.scored_facts, run.kept_facts)) == build_model(request.facts)
    except Refused:
        return False


def run_building(context: Context) -> Outcome:
    request = _request(context, context.params)
    runner = Runner(context, _suite(context), for_list=False)
    runner.run([request])
    if request.run is None:
        raise Refused({"building": request.reasons or []})
    context.progress(1, 1)
    return Outcome(wording.RAN(made=1, asked=1, computed=runner.computed), request.run.get_absolute_url())


def _request(context: Context, params: dict[str, Any]) -> Request:
    building = _buildings(context).filter(uid=params["building"]).first()
    if building and "model" in params:
        # The survey that the engineer saw: if it has changed since, the run is stale from the start.
        revisions = Revision.objects.filter(survey__building=building, uid=params["revision"])
        if revision := revisions.first():
            kept = building.result.kept_facts if building.result else {}
            return Request(building, revision, kept, params["model"], params["editor"])
    elif building:
        if reasons := why_not_covered(building):
            raise Refused({"building": reasons})
        if building.result:
            return Request(building, building.result.revision, building.result.kept_facts)
    raise Refused.field("building", wording.GONE())


def _buildings(context: Context) -> QuerySet[Building]:
    buildings = Building.objects.visible_to(context.user, Action.ANALYSE)
    return buildings.select_related("result__revision").defer("result__packed")


def _suite(context: Context) -> MotionSuite | None:
    if (uid := context.params["suite"]) in ("", SYNTHETIC):
        return None
    if suite := MotionSuite.objects.visible_to(context.user).filter(uid=uid).first():
        return suite
    raise Refused.field("suite", wording.NO_SUITE())


def export_filter(context: Context) -> Outcome:
    format = FORMATS[context.params["format"]]
    runs = latest_runs(selected(context.params["query"], context.user))
    with context.output(f"quakescreen-fragility.{format.extension}") as file:
        count, problems = format.write(file, runs, context.progress)
        if not count:
            file.truncate(0)
    return Outcome(wording.EXPORTED(count=count) if count else wording.NONE_EXPORTED(), problems=problems)


RUN_BUILDING = declare(
    Kind(
        name="fragility_building",
        title=phrase("curves.run_building", "Fragility curves of one building"),
        action=Action.ANALYSE,
        limit=1,
        unit=BUILDINGS,
        run=run_building,
    )
)
RUN_FILTER = declare(
    Kind(
        name="fragility",
        title=phrase("curves.run_filter", "Fragility curves of a list"),
        action=Action.ANALYSE,
        long_above=20,
        limit=LIMIT,
        unit=BUILDINGS,
        run=run_filter,
    )
)
EXPORT = declare(
    Kind(
        name="fragility_export",
        title=phrase("curves.export", "Export fragility curves"),
        action=Action.READ,
        long_above=10_000,
        limit=500_000,
        unit=BUILDINGS,
        run=export_filter,
    )
)
