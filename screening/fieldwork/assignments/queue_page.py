"""The survey queue's page, and assigning from it."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.models import User
from screening.buildings.assigning import MOST_AT_ONCE, TOO_MANY, assign_all, unassign_all
from screening.buildings.dividing import Site, divide_by_area
from screening.buildings.models import Assignment, Building, Outcome
from screening.buildings.orders import BY_DEATHS
from screening.core.language import current_language
from screening.core.shortcuts import page_of
from screening.fieldwork.assignments.forms import BulkForm
from screening.fieldwork.assignments.queue import QueueFilter, has_namesake


@requires(Action.READ)
@require_http_methods(["GET", "HEAD", "POST"])
def survey_queue(request: SignedInRequest) -> HttpResponse:
    posted = [request.POST] if request.method == "POST" else []
    if posted and not may(request.user, Action.ASSIGN):
        raise PermissionDenied
    filters = QueueFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "fieldwork/assignments/queue.html", {"filters": filters}, status=400)
    records, form = filters.buildings(), BulkForm(request.user.organisation_id, *posted)
    if form.is_valid() and _apply(request, form, records):
        return redirect(request.get_full_path())
    page = page_of(request, records.order_by(*BY_DEATHS).values_list("pk", flat=True))
    context = {
        "filters": filters,
        "is_filtered": bool(filters.query()),
        "form": form,
        "ticked": request.POST.getlist("records"),
        "page": page,
        "rows": _rows(list(page)),
    }
    return render(request, "fieldwork/assignments/queue.html", context, status=400 if form.errors else 200)


def _apply(request: SignedInRequest, form: BulkForm, records: QuerySet[Building]) -> bool:
    """Does all that was asked, or nothing and tells the form why."""
    chosen = form.cleaned_data
    expected = chosen["shown"]
    if chosen["scope"] == "ticked":
        records, expected = records.filter(uid__in=chosen["records"]), len(set(chosen["records"]))
    if records.count() != expected:
        form.add_error(None, _("The queue has changed since you opened it. Check it and try again."))
        return False
    if chosen["action"] == "unassign":
        ended = unassign_all(records, request.user)
        messages.success(request, _("Assignments withdrawn: %(number)s.") % {"number": f"{ended:,}"})
        return True
    field = "surveyors" if chosen["action"] == "divide" else "surveyor"
    try:
        with transaction.atomic():
            shares = (
                _shares(records, list(chosen[field])) if field == "surveyors" else {chosen[field]: records}
            )
            done = {
                person: assign_all(share, person, request.user, chosen["note"])
                for person, share in shares.items()
            }
    except Refused as refusal:
        form.add_error(field, refusal.by_field(current_language())["surveyor"])
        return False
    told = _("Records assigned to %(name)s: %(number)s. They reach the phone at its next sync.")
    for person, each in done.items():
        messages.success(request, told % {"name": person, "number": f"{each.records:,}"})
    if taken := sum(each.taken_from_others for each in done.values()):
        messages.info(request, _("Taken over from other people: %(number)s.") % {"number": f"{taken:,}"})
    return True


def _shares(records: QuerySet[Building], people: list[User]) -> dict[User, QuerySet[Building]]:
    most = MOST_AT_ONCE * len(people)
    if len(sites := [Site(*row) for row in records.values_list(*Site._fields)[: most + 1]]) > most:
        raise Refused.field("surveyor", TOO_MANY(most=MOST_AT_ONCE))
    shares = zip(people, divide_by_area(sites, len(people)), strict=True)
    return {person: Building.objects.filter(pk__in=keys) for person, keys in shares}


def _rows(keys: Sequence[int]) -> list[dict[str, Any]]:
    """Only the keys are sorted and paged, so that the database reads one page of results, not all."""
    records = Building.objects.filter(pk__in=keys, result__isnull=False)
    held = Assignment.objects.open().filter(Q(building__in=keys) | Q(campus__in=records.values("campus")))
    holders = {(each.building_id, each.campus_id): each.surveyor for each in held.select_related("surveyor")}
    rows = []
    described = records.select_related("campus", "result__revision").annotate(has_namesake=has_namesake())
    for record in sorted(described, key=lambda each: keys.index(each.pk)):
        assert record.result is not None
        own, campus = holders.get((record.pk, None)), holders.get((None, record.campus_id))
        rows.append(
            {
                "record": record,
                "subdistrict": record.result.facts.get("subdistrict"),
                "holder": (campus or own) if record.whole_campus else own,
                "campus_holder": campus,
                "outcome": record.outcome and Outcome(record.outcome).label,
            }
        )
    return rows
