"""The pages that merge, delete and overrule, and undo each."""

from collections.abc import Callable
from itertools import chain
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.curation import adopting, merging, overruling
from screening.buildings.curation import removals as deleting
from screening.buildings.curation.comparison import candidates, compare
from screening.buildings.curation.kinship import kept_for
from screening.buildings.models import Building, Removal, RiskLevel
from screening.core.language import current_language

LONGEST_REASON = 1000


class ReasonField(forms.CharField):
    def __init__(self, required: bool = True) -> None:
        super().__init__(
            label=gettext_lazy("Reason") if required else gettext_lazy("Reason (optional)"),
            required=required,
            max_length=LONGEST_REASON,
            widget=forms.Textarea({"rows": 3}),
        )


class ReasonForm(forms.Form):
    reason = ReasonField()


class OptionalReasonForm(forms.Form):
    reason = ReasonField(required=False)


class PairForm(forms.Form):
    keep = forms.UUIDField()
    merge = forms.UUIDField(required=False)


class OverruleForm(ReasonForm):
    level = forms.ChoiceField(label=gettext_lazy("Your level"), choices=[("", "—"), *RiskLevel.choices])
    revision = forms.UUIDField(widget=forms.HiddenInput)


PAGE_SIZE = 50
LONGEST_SEARCH = 200


@requires(Action.CURATE)
def merge(request: SignedInRequest) -> HttpResponse:
    pair = PairForm(request.GET)
    if not pair.is_valid():
        raise Http404
    kept = _owned(request, pair.cleaned_data["keep"])
    if not pair.cleaned_data["merge"]:
        words = request.GET.get("q", "")[:LONGEST_SEARCH]
        found = candidates(kept, Building.objects.visible_to(request.user), words)
        return render(
            request, "buildings/curation/choose.html", {"building": kept, "words": words, "found": found}
        )
    duplicate = _owned(request, pair.cleaned_data["merge"])
    try:
        merging.check_mergeable(kept, duplicate)
    except Refused as refusal:
        messages.error(request, _said(refusal))
        return redirect(kept_for(kept))
    form = OptionalReasonForm(_posted(request))
    if _done(form, lambda: merging.merge(kept, duplicate, request.user, form.cleaned_data["reason"])):
        messages.success(request, _("Merged. You can undo this on the History tab."))
        return redirect(kept)
    context = {"kept": kept, "duplicate": duplicate, "form": form, **compare(kept, duplicate)}
    return render(request, "buildings/curation/merge.html", context, status=_status(form))


@requires(Action.CURATE)
def delete(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building, form = _listed(request, uid), ReasonForm(_posted(request))
    if _done(form, lambda: deleting.delete(building, request.user, form.cleaned_data["reason"])):
        messages.success(request, _("%(name)s is deleted. You can restore it here.") % {"name": building})
        return redirect("curation:removed")
    return render(
        request, "buildings/curation/delete.html", {"building": building, "form": form}, status=_status(form)
    )


@requires(Action.CURATE)
def removed(request: SignedInRequest) -> HttpResponse:
    removals = Removal.objects.filter(building__organisation=request.user.organisation_id, undone_at=None)
    newest_first = removals.select_related("building", "kept").order_by("-pk")
    page = Paginator(newest_first, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "buildings/curation/removed.html", {"page": page})


@requires(Action.CURATE)
@require_POST
def restore(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _owned(request, uid)
    deleting.restore(building, request.user)
    messages.success(request, _("The building is restored."))
    return redirect(building)


@requires(Action.CURATE)
@require_POST
def unmerge(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _owned(request, uid)
    merging.unmerge(building, request.user)
    messages.success(request, _("The merge is undone."))
    return redirect(building)


@requires(Action.OVERRULE)
def overrule(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _listed(request, uid)
    revision = building.result.revision.uid if building.result else None
    form = OverruleForm(_posted(request), initial={"revision": revision})

    def apply() -> None:
        given = form.cleaned_data
        overruling.overrule(building, request.user, given["level"], given["reason"], given["revision"])

    if _done(form, apply):
        messages.success(request, _("The risk is overruled. Both levels stay visible."))
        return redirect(building)
    context = {"building": building, "form": form}
    return render(request, "buildings/curation/overrule.html", context, status=_status(form))


@requires(Action.OVERRULE)
@require_POST
def withdraw(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _listed(request, uid)
    try:
        overruling.withdraw(building, request.user)
    except Refused as refusal:
        messages.error(request, _said(refusal))
    else:
        messages.success(request, _("The computed level applies again."))
    return redirect(building)


@requires(Action.OVERRULE)
@require_POST
def withdraw_curves(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _listed(request, uid)
    adopting.withdraw(building, request.user)
    messages.success(request, _("The quick curves apply again."))
    return redirect(building)


def _listed(request: SignedInRequest, uid: UUID) -> Building:
    return get_object_or_404(Building.objects.visible_to(request.user), uid=uid)


def _owned(request: SignedInRequest, uid: UUID) -> Building:
    return get_object_or_404(Building.objects.owned_by(request.user), uid=uid)


def _posted(request: SignedInRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def _done(form: forms.Form, change: Callable[[], None]) -> bool:
    """Makes the change if the form is valid. A refusal becomes the form's error, and what was typed stays."""
    if form.is_valid():
        try:
            change()
        except Refused as refusal:
            form.add_error(None, _said(refusal))
    return form.is_valid()


def _said(refusal: Refused) -> str:
    return " ".join(chain(*refusal.by_field(current_language()).values()))


def _status(form: forms.Form) -> int:
    return 400 if form.errors else 200
