"""Jobs over the buildings that a filter selects, and the one that scores them again."""

from typing import TypeVar

from django.db.models import QuerySet
from django.forms import Form
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building
from screening.buildings.rebuilding import rebuild
from screening.buildings.summaries import Refreshed
from screening.core.jobs import control
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.language import current_language
from screening.core.shortcuts import refusal_as_message

Filter = TypeVar("Filter", bound=Form)
BUILDINGS = phrase("jobs.buildings", "buildings")
BAD_FILTER = phrase(
    "jobs.bad_filter", "The filter cannot be used ({fields}). Choose the buildings again on the list."
)


def checked(filters: Filter) -> Filter:
    if not filters.is_valid():
        raise Refused.field("query", BAD_FILTER(fields=list(filters.errors)))
    return filters


def valid_filter(query: str, user: User) -> BuildingFilter:
    return checked(BuildingFilter(QueryDict(query), user))


def selected(query: str, user: User) -> QuerySet[Building]:
    return valid_filter(query, user).buildings().order_by("id")


RESCORED = phrase(
    "jobs.rescored",
    "Buildings checked: {checked:,}. With a new result: {renewed:,}. With a changed risk level: {moved:,}.",
)
NOT_RESCORED = phrase("jobs.not_rescored", "{reference}: could not be scored, and keeps its earlier result.")


def rescore(context: Context) -> Outcome:
    query = context.params["query"]
    buildings = selected(query, context.user).filter(organisation=context.user.organisation_id)
    return rescore_as_job(context, buildings, f"{reverse('buildings:list')}?{query}")


def rescore_as_job(context: Context, buildings: QuerySet[Building], link: str) -> Outcome:
    # A rerun checks every building again; only the counts of what was already changed carry over.
    before, total = {"renewed": 0, "moved": 0} | context.notes, buildings.filter(merged_into=None).count()
    context.notes = before

    def report(done: Refreshed) -> None:
        context.notes = {"renewed": before["renewed"] + done.rescored, "moved": before["moved"] + done.moved}
        context.progress(done.checked, total)

    done = rebuild(buildings, True, context.writing, report)
    problems = [NOT_RESCORED(reference=reference) for reference in done.unscorable]
    return Outcome(RESCORED(checked=done.checked, **context.notes), link, problems)


RESCORE = declare(
    Kind(
        name="rescore",
        title=phrase("jobs.rescore", "Rescore buildings"),
        action=Action.RESCORE,
        long_above=1_000,
        limit=500_000,
        unit=BUILDINGS,
        run=rescore,
    )
)


@requires(Action.READ)
@require_POST
def start_for_buildings(request: SignedInRequest, kind: Kind) -> HttpResponse:
    language, query = current_language(), ""
    with refusal_as_message(request):
        filters = valid_filter(request.POST.get("query", ""), request.user)
        query = filters.query()
        params = {"query": query, "language": language}
        return redirect(control.submit(kind, request.user, params, filters.buildings().count()))
    return redirect(f"{reverse('buildings:list')}?{query}")
