"""Starting a scenario, and the jobs that run it. A large run is shared among several."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import ceil
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, readable_organisations
from screening.accounts.models import User
from screening.analysis.scenarios.bridges import check_bridges
from screening.analysis.scenarios.estimating import Arrays, Estimator, id_ranges
from screening.analysis.scenarios.exporting import TABLES
from screening.analysis.scenarios.gathering import gather
from screening.bridges.models import Bridge
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Plan
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Job
from screening.hazards.models import Scenario, ScenarioPart

BUILDINGS_PER_JOB, MOST_JOBS = 200_000, 8
MOST_BUILDINGS = 5_000_000

_BUILDINGS = phrase("scenario.buildings", "buildings")
_NO_BUILDINGS = phrase(
    "scenario.no_buildings", "There are no buildings to shake. Import or survey some first."
)
_BAD_FILTER = phrase("scenario.bad_filter", "The filter cannot be used: {names}.")
_GONE = phrase("scenario.gone", "The scenario or its plan has been deleted.")
_ESTIMATED = phrase("scenario.estimated", "The damage has been estimated.")
_WRITTEN = phrase("scenario.written", "The scenario's file is ready.")


def filter_of(query: str, user: User) -> BuildingFilter:
    """A misspelt filter is refused, or it would take every building."""
    given = QueryDict(query)
    filters = BuildingFilter(given, user)
    if wrong := [*sorted(given.keys() - filters.fields.keys()), *filters.errors]:
        raise Refused.field("filter", _BAD_FILTER(names=wrong))
    return filters


def start(scenario: Scenario, user: User) -> Scenario:
    """Saves a scenario that has its name, shaking and any filter or plan, and submits its jobs."""
    scenario.id_ranges, count = id_ranges(filter_of(scenario.query, user).buildings())
    if not count:
        raise Refused.field("filter", _NO_BUILDINGS())
    RUN.check_size(count)
    scenario.organisation_id, scenario.national = user.organisation_id, readable_organisations(user) is None
    scenario.author, scenario.author_name = user, str(user)
    shares = min(ceil(count / BUILDINGS_PER_JOB), MOST_JOBS, len(scenario.id_ranges))
    with transaction.atomic():
        scenario.save()
        for share in range(shares):
            submit(RUN, user, {"scenario": str(scenario.uid), "share": share, "of": shares}, count // shares)
    return scenario


def jobs_of(scenario: Scenario) -> QuerySet[Job]:
    jobs = Job.objects.filter(organisation=scenario.organisation_id, kind=RUN.name)
    return jobs.filter(params__scenario=str(scenario.uid)).order_by("pk")


def stored_parts(scenario: Scenario) -> Iterator[Arrays]:
    """One query for each, so that no cursor stays open while a job writes."""
    return (scenario.parts.get(number=number).arrays for number in range(len(scenario.id_ranges)))


def results_of(parts: Iterable[Arrays], estimator: Estimator, filters: BuildingFilter) -> dict[str, Any]:
    place = {
        key: value for key, value in filters.chosen.items() if key in ("province", "district", "organisation")
    }
    return gather(parts) | check_bridges(
        estimator.source, Bridge.objects.visible_to(filters.user).filter(**place)
    )


def _scenario(context: Context) -> Scenario:
    if scenario := Scenario.objects.visible_to(context.user).filter(uid=context.params["scenario"]).first():
        return scenario
    raise Refused.field("scenario", _GONE())


def _run(context: Context) -> Outcome:
    scenario, changes = _scenario(context), None
    if scenario.plan_uid:
        if not (plan := Plan.objects.filter(uid=scenario.plan_uid).first()):
            raise Refused.field("plan", _GONE())
        changes = plan.after_works()
    filters = filter_of(scenario.query, context.user)
    buildings = filters.buildings()
    if not scenario.national:  # even if its author has become a national reader since
        buildings = buildings.filter(organisation=scenario.organisation_id)
    estimator = Estimator(scenario, buildings, changes)
    numbers = range(context.params["share"], len(scenario.id_ranges), context.params["of"])
    for done, number in enumerate(numbers, 1):
        if not scenario.parts.filter(number=number).exists():
            packed = ScenarioPart.pack(estimator.part(number))
            with context.writing():
                scenario.parts.create(number=number, packed=packed)
        context.progress(done, len(numbers))
    # Whichever job finds every part stored puts them together. If two do, the first answer stays.
    if scenario.parts.count() == len(scenario.id_ranges):
        results = results_of(stored_parts(scenario), estimator, filters)
        with context.writing():
            unfinished = Scenario.objects.filter(pk=scenario.pk, finished_at=None)
            unfinished.update(results=results, finished_at=timezone.now())
    return Outcome(_ESTIMATED(), scenario.get_absolute_url())


def _export(context: Context) -> Outcome:
    scenario, ending = _scenario(context), context.params["format"]

    def counted() -> Iterator[Arrays]:
        for done, part in enumerate(stored_parts(scenario)):
            context.progress(done, len(scenario.id_ranges))
            yield part

    with context.output(f"scenario.{ending}") as file:
        TABLES[ending](file, scenario, counted(), context.user, "day", context.params["language"])
    return Outcome(_WRITTEN(), scenario.get_absolute_url())


# Never on the long queue, where a first hour's answer could wait behind a night of simulations.
RUN = declare(
    Kind(
        name="scenario",
        title=phrase("scenario.run", "Earthquake scenario"),
        action=Action.OVERSEE,
        limit=MOST_BUILDINGS,
        unit=_BUILDINGS,
        run=_run,
    )
)
_EXPORT_TITLE = phrase("scenario.export", "Export a scenario")
EXPORT = declare(
    replace(RUN, name="scenario_export", title=_EXPORT_TITLE, long_above=BUILDINGS_PER_JOB, run=_export)
)
