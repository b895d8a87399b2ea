"""The queue, a case's page, and the forms that add to the queue."""

import uuid
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest, ValidationError
from django.db import transaction
from django.db.models import Count, F, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from codes.errors import Refused
from codes.thailand.places import DISTRICTS
from screening.accounts.access import Action, SignedInRequest, View, requires
from screening.accounts.models import User
from screening.buildings.inspections.standing import standing_on
from screening.buildings.models import Building, Response
from screening.buildings.nearby import metres
from screening.buildings.search import matching
from screening.core.language import current_language
from screening.core.shortcuts import page_of, refusal_as_error, worded
from screening.fieldwork.calls import cases, dispatching, regrouping
from screening.fieldwork.calls.forms import CallForm, PeopleForm, PlaceForm, QueueFilter, WorstForm
from screening.fieldwork.calls.grouping import exact_point
from screening.fieldwork.calls.intake import lock_open, receive_calls
from screening.fieldwork.calls.naming import read_name
from screening.fieldwork.calls.ranking import reasons
from screening.fieldwork.calls.reading import phone_links
from screening.fieldwork.models import Call, Case
from screening.fieldwork.responses.inspectors import inspectors_of
from screening.fieldwork.responses.views import find_response

FOUND_LISTED = 10
NEIGHBOURS_M = 60


def office_page(view: View) -> View:
    """A refused change leads back to the page that asked for it, with the reason."""

    @wraps(view)
    def page(request: SignedInRequest, uid: uuid.UUID) -> Any:
        try:
            return view(request, uid)
        except Refused as refusal:
            whys = worded(refusal)
        except ValidationError as error:
            whys = error.messages
        messages.error(request, " ".join(whys))
        return redirect(request.get_full_path())

    return requires(Action.RESPOND)(never_cache(page))


@office_page
def queue(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    response = find_response(request, uid)
    filters = QueueFilter(response, request.GET)
    context: dict[str, Any] = {"response": response, "filters": filters}
    if not filters.is_valid():
        return render(request, "fieldwork/calls/queue.html", context, status=400)
    if request.method == "POST":
        return _change_queue(request, response, filters.cases()) or redirect(request.get_full_path())
    listed = filters.cases().select_related("inspector").annotate(notice=F("building__notice"))
    page = page_of(request, listed)
    waiting = response.cases.waiting()
    loads = dict(waiting.values_list("inspector").annotate(Count("pk")))
    context |= {
        "page": page,
        "rows": [(case, reasons(case)) for case in page],
        "people": [(person, loads.get(person.pk, 0)) for person in filters.people],
        "waiting": sum(loads.values()),
        "unassigned": loads.get(None, 0),
        "collapses": waiting.filter(collapse_reported=True).count(),
        "is_filtered": any(filters.cleaned_data.values()),
    }
    return render(request, "fieldwork/calls/queue.html", context)


def _change_queue(
    request: SignedInRequest, response: Response, listed: QuerySet[Case]
) -> HttpResponse | None:
    ticked = response.cases.filter(uid__in=_uids(request, "cases"))
    match request.POST.get("action"):
        case "divide":
            chosen = ticked if "cases" in request.POST else listed
            given = dispatching.divide(response, chosen, _people(response, request.POST.getlist("people")))
            told = _(
                "Cases divided: {cases:,}. People: {people:,}. Each phone gets its share at its next sync."
            )
            messages.success(request, told.format(cases=sum(given.values()), people=len(given)))
        case "assign":
            if not (keys := list(ticked.values_list("pk", flat=True))):
                raise ValidationError(_("Tick at least one case."))
            _give(request, response, keys)
        case "join":
            return redirect(regrouping.join(response, list(ticked)))
        case _:
            raise BadRequest
    return None


@office_page
def new_call(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    response = find_response(request, uid)
    latest = (
        Call.objects.filter(case__response=response, imported=False).select_related("case").order_by("-pk")
    )
    province = latest.exclude(province="").values_list("province", flat=True).first()
    form = CallForm(response, request.POST or None, initial={"province": province})
    if form.is_valid():
        with refusal_as_error(form):
            receive_calls(response, [form.call])
            messages.success(request, _("Call saved: %(name)s") % {"name": form.call.title})
            return redirect(request.path)
    context = {"response": response, "form": form, "latest": latest[:5]}
    return render(request, "fieldwork/calls/new.html", context, status=400 if form.errors else 200)


@office_page
def add_buildings(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    response = find_response(request, uid)
    due = dispatching.reinspections_due(response)
    if request.method != "POST":
        context = {
            "response": response,
            "due": due.count(),
            "worst": WorstForm(),
            **_search(request, response),
        }
        return render(request, "fieldwork/calls/add.html", context)
    match request.POST.get("action"):
        case "due":
            keys = list(due.order_by("reinspect_by").values_list("pk", flat=True)[: dispatching.MOST_ADDED])
        case "worst":
            keys = dispatching.scenario_worst(response, _valid(WorstForm(request.POST))["count"])
        case _:
            return redirect(dispatching.send_to(response, [_building(request, response).pk])[0])
    dispatching.send_to(response, keys)
    messages.success(request, _("Added to the queue: {count:,}.").format(count=len(keys)))
    return redirect("calls:queue", response.uid)


@office_page
def case_page(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    case = get_object_or_404(Case.objects.visible_to(request.user, Action.RESPOND), uid=uid)
    if case.joined_to:
        if request.method == "POST":
            messages.warning(request, _("Someone has joined that case to this one. Nothing was changed."))
        return redirect(cases.surviving(case))
    if case.building:
        cases.take_place(case, case.building)
    response, place = case.response, _place_form(request, case)
    if request.method == "POST" and not place.errors:
        return redirect(_change_case(request, case, place) or case)
    page = page_of(request, case.calls.order_by("-collapse", "-called_at", "-pk"))
    context = {
        "response": response,
        "case": case,
        "reasons": reasons(case),
        "standing": case.building and standing_on(case.building),
        "page": page,
        "calls": [(call, phone_links(call.caller_phone)) for call in page],
        "can_split": page.paginator.count > 1 and not response.closed_at,
        "directions": _directions(case),
        "people": inspectors_of(response).order_by("name", "pk"),
        "similar": _similar(case),
        "place": place,
        **_search(request, response),
    }
    return render(request, "fieldwork/calls/case.html", context, status=400 if place.errors else 200)


def _change_case(request: SignedInRequest, case: Case, place: PlaceForm) -> Case | None:
    """Returns the case to show next, if that is another."""
    response = case.response
    match request.POST.get("action"):
        case "assign":
            _give(request, response, [case.pk])
        case "split":
            other = regrouping.split(case, case.calls.filter(uid__in=_uids(request, "calls")))
            messages.success(request, _("These calls now have a case of their own, which is in the queue."))
            return other
        case "join":
            return regrouping.join(response, [case, *response.cases.filter(uid__in=_uids(request, "cases"))])
        case "unmatch":
            return regrouping.match(case, None)
        case "collapse" | "no_collapse" as action:
            regrouping.correct_collapse(case, action == "collapse")
        case "withdraw":
            dispatching.withdraw(case)
        case "bring_back":
            dispatching.bring_back(case)
        case "place":
            regrouping.move(case, place.call)
        case _:
            return regrouping.match(case, _building(request, response))
    return None


def _valid(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise ValidationError([str(why) for whys in form.errors.values() for why in whys])
    return form.cleaned_data


def _uids(request: SignedInRequest, name: str) -> list[uuid.UUID]:
    return [forms.UUIDField().clean(each) for each in request.POST.getlist(name)]


def _people(response: Response, uids: list[str]) -> list[User]:
    return list(_valid(PeopleForm(response, {"people": uids}))["people"])


def _building(request: SignedInRequest, response: Response) -> Building:
    return get_object_or_404(dispatching.inventory_of(response), uid__in=_uids(request, "building")[:1])


@transaction.atomic
def _give(request: SignedInRequest, response: Response, keys: list[int]) -> None:
    lock_open(response)
    person = _people(response, [uid])[0] if (uid := request.POST.get("person")) else None
    told = _("Cases given to {name}: {count:,}.") if person else _("Cases now with no inspector: {count:,}.")
    messages.success(request, told.format(name=person, count=cases.give(keys, person)))


def _search(request: SignedInRequest, response: Response) -> dict[str, Any]:
    words = request.GET.get("q", "").strip()[:200]
    found = dispatching.inventory_of(response).filter(matching(words)).select_related("campus")
    return {"words": words, "found": list(found.order_by("pk")[:FOUND_LISTED]) if words else []}


def _place_form(request: SignedInRequest, case: Case) -> PlaceForm:
    district = DISTRICTS.get(case.district)
    initial = {
        **{key: getattr(case, key) for key in ("name", "address", "province")},
        "district": district and district.name(current_language()),
        "position": "" if case.latitude is None else f"{case.latitude}, {case.longitude}",
    }
    sent = request.POST if request.POST.get("action") == "place" else None
    return PlaceForm(case.response, sent, initial=initial)


def _directions(case: Case) -> str:
    words = f"{case.name} {cases.full_address(case)}".strip()
    goal = words if case.latitude is None else f"{case.latitude},{case.longitude}"
    return goal and "https://www.google.com/maps/dir/?" + urlencode({"api": 1, "destination": goal})


def _similar(case: Case) -> list[Case]:
    """Cases that were kept apart from this one, but that the office may know to be the same building."""
    others = case.response.cases.in_play().exclude(pk=case.pk)
    if case.district:
        others = others.filter(district__in=(case.district, ""))
    if case.building_id:
        others = others.filter(building=None)
    words, point = read_name(case.name).words, exact_point(case)

    def is_similar(row: Any) -> bool:
        theirs = read_name(row.name).words
        if words and theirs and (words in theirs or theirs in words):
            return True
        return bool(point and row.latitude and metres(point, (row.latitude, row.longitude)) <= NEIGHBOURS_M)

    rows = others.values_list("pk", "name", "latitude", "longitude", named=True)
    keys = [row.pk for row in rows if is_similar(row)]
    return list(Case.objects.filter(pk__in=keys[:FOUND_LISTED]).order_by("name"))
