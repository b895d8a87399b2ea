"""Pages that change a bridge. Each form holds at most one pier, so a viaduct fits a phone too."""

from itertools import count
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.bridges import jobs, samples
from screening.bridges.filters import BridgeFilter
from screening.bridges.forms import BridgeForm, PierForm
from screening.bridges.models import Bridge, Pier
from screening.bridges.saving import Stated, as_stated, delete_bridges, release_piers, save_bridge
from screening.buildings.search import fold
from screening.core.shortcuts import posted, refusal_as_message
from screening.core.templatetags.display import say


def own_bridge(request: SignedInRequest, uid: UUID) -> Bridge:
    return get_object_or_404(Bridge.objects.visible_to(request.user, Action.MANAGE_BRIDGES), uid=uid)


def _own_pier(request: SignedInRequest, uid: UUID) -> Pier:
    piers = Pier.objects.visible_to(request.user, Action.MANAGE_BRIDGES)
    return get_object_or_404(piers.select_related("bridge"), uid=uid)


@requires(Action.MANAGE_BRIDGES)
def add_bridge(request: SignedInRequest) -> HttpResponse:
    form, pier_form = BridgeForm(posted(request), {}), PierForm(posted(request), {"name": "P1"})
    stated = {**form.values(), "piers": [pier_form.pier()]} if form.is_bound else {}
    return _form_page(request, _("Add a bridge"), None, stated, form, pier_form)


@requires(Action.MANAGE_BRIDGES)
def edit_bridge(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = own_bridge(request, uid)
    stated = as_stated(bridge)
    form = BridgeForm(posted(request), stated)
    if form.is_bound:
        stated = {**form.values(), "piers": stated["piers"]}
    return _form_page(request, _("Edit the bridge"), bridge, stated, form, None)


@requires(Action.MANAGE_BRIDGES)
def add_pier(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = own_bridge(request, uid)
    stated = as_stated(bridge)
    piers = stated["piers"]
    # Neighbouring piers are mostly alike.
    form = PierForm(posted(request), {**piers[-1], "name": _free_name(piers)})
    if form.is_bound:
        piers.append(form.pier())
    return _form_page(request, _("Add a pier"), bridge, stated, None, form, copied=not form.is_bound)


def _free_name(piers: list[Stated]) -> str:
    taken = {fold(pier["name"]) for pier in piers}
    return next(name for number in count(len(piers) + 1) if fold(name := f"P{number}") not in taken)


@requires(Action.MANAGE_BRIDGES)
def edit_pier(request: SignedInRequest, uid: UUID) -> HttpResponse:
    pier = _own_pier(request, uid)
    stated = as_stated(pier.bridge)
    form = PierForm(posted(request), {"name": pier.name, **pier.inputs})
    if form.is_bound:
        edited = {**form.pier(), "uid": str(uid)}
        stated["piers"] = [edited if each["uid"] == str(uid) else each for each in stated["piers"]]
    return _form_page(request, _("Edit the pier"), pier.bridge, stated, None, form)


def _form_page(
    request: SignedInRequest,
    title: str,
    bridge: Bridge | None,
    stated: Stated,
    form: BridgeForm | None,
    pier_form: PierForm | None,
    copied: bool = False,
) -> HttpResponse:
    problems: list[str] = []
    if request.method == "POST":
        try:
            saved = save_bridge(request.user.organisation, stated, bridge, _version(request))
        except Refused as refused:
            problems = _show(refused, form, pier_form)
        else:
            messages.success(request, _("Saved."))
            return redirect("bridges:add_pier", saved.uid) if "another" in request.POST else redirect(saved)
    context = {
        "title": title,
        "bridge": bridge,
        "form": form,
        "pier_form": pier_form,
        "copied": copied,
        "problems": problems,
        "wrong": [field for each in (form, pier_form) if each for field in each if field.errors],
        "version": _next_version(request, bridge, problems),
    }
    return render(request, "bridges/form.html", context, status=400 if request.method == "POST" else 200)


def _version(request: SignedInRequest) -> int:
    text = request.POST.get("version", "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def _next_version(request: SignedInRequest, bridge: Bridge | None, problems: list[str]) -> str:
    """The version that the form will name: the one first opened, until the user is told of a newer one."""
    if request.method == "POST" and _overwrite_hint() not in problems:
        return str(_version(request))
    return str(bridge.version) if bridge else ""


def _overwrite_hint() -> str:
    return _("Look at the bridge in another tab. Saving again stores what this form shows.")


def _show(refused: Refused, form: BridgeForm | None, pier_form: PierForm | None) -> list[str]:
    """Add each error to its form field, and return the errors that have no field."""
    problems = []
    for path, reasons in refused.errors.items():
        holder = pier_form if path.startswith("piers.") else form
        if holder and (key := path.rpartition(".")[2]) in holder.fields:
            holder.refuse(key, reasons)
        else:
            problems += [say(why) for why in reasons]
    return [*problems, _overwrite_hint()] if "version" in refused.errors else problems


@requires(Action.MANAGE_BRIDGES)
def delete_bridge(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = own_bridge(request, uid)
    if request.method != "POST":
        question = _("Delete this bridge with its piers, results and photos?")
        return confirm(request, question, f"{bridge.reference} {bridge.name}", bridge.get_absolute_url())
    delete_bridges(Bridge.objects.filter(pk=bridge.pk))
    messages.success(request, _("Deleted."))
    return redirect("bridges:list")


@requires(Action.MANAGE_BRIDGES)
def delete_pier(request: SignedInRequest, uid: UUID) -> HttpResponse:
    pier = _own_pier(request, uid)
    if request.method != "POST":
        question = _("Delete this pier with its results?")
        return confirm(request, question, f"{pier.bridge} · {pier}", pier.get_absolute_url())
    stated = as_stated(pier.bridge)
    stated["piers"] = [each for each in stated["piers"] if each["uid"] != str(uid)]
    with refusal_as_message(request):
        save_bridge(request.user.organisation, stated, pier.bridge, pier.bridge.version)
        messages.success(request, _("Deleted."))
    return redirect(pier.bridge)


def confirm(request: SignedInRequest, question: str, subject: str, back: str) -> HttpResponse:
    return render(request, "bridges/confirm.html", {"question": question, "subject": subject, "back": back})


@requires(Action.MANAGE_BRIDGES)
@require_POST
def confirm_piers(request: SignedInRequest, uid: UUID) -> HttpResponse:
    release_piers(bridge := own_bridge(request, uid))
    return redirect(bridge)


@requires(Action.MANAGE_BRIDGES)
@require_POST
def assess_bridge(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return _start(request, bridge=str(own_bridge(request, uid).uid))


@requires(Action.MANAGE_BRIDGES)
@require_POST
def assess_pier(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return _start(request, pier=str(_own_pier(request, uid).uid))


@requires(Action.MANAGE_BRIDGES)
@require_POST
def assess_list(request: SignedInRequest) -> HttpResponse:
    filters = BridgeFilter(QueryDict(query := request.POST.get("query", "")), request.user)
    return _start(request, query=filters.query() if filters.is_valid() else query)


def _start(request: SignedInRequest, **params: str) -> HttpResponse:
    with refusal_as_message(request):
        return redirect(jobs.start(request.user, **params))
    return redirect("bridges:list")


@requires(Action.MANAGE_BRIDGES)
@require_POST
def add_samples(request: SignedInRequest) -> HttpResponse:
    samples.add_samples(request.user.organisation)
    return _start(request, query="invented=yes")


@requires(Action.MANAGE_BRIDGES)
def delete_samples(request: SignedInRequest) -> HttpResponse:
    invented = Bridge.objects.visible_to(request.user, Action.MANAGE_BRIDGES).filter(invented=True)
    if request.method != "POST":
        subject = _("Bridges marked as invented: %(count)s") % {"count": invented.count()}
        return confirm(request, _("Delete the sample bridges?"), subject, reverse("bridges:list"))
    delete_bridges(invented)
    messages.success(request, _("Deleted."))
    return redirect("bridges:list")
