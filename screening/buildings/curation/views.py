"""The pages that merge, delete and overrule, and undo each."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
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
from screening.core.shortcuts import page_of, posted, refusal_as_error, refusal_as_message, worded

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
        messages.error(request, " ".join(worded(refusal)))
        return redirect(kept_for(kept))
    form = OptionalReasonForm(posted(request))
    if form.is_valid():
        with refusal_as_error(form):
            merging.merge(kept, duplicate, request.user, form.cleaned_data["reason"])
            messages.success(request, _("Merged. You can undo this on the History tab."))
            return redirect(kept)
    context = {"kept": kept, "duplicate": duplicate, "form": form, **compare(kept, duplicate)}
    return render(request, "buildings/curation/merge.html", context, status=_status(form))


@requires(Action.CURATE)
def delete(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building, form = _listed(request, uid), ReasonForm(posted(request))
    if form.is_valid():
        with refusal_as_error(form):
            deleting.delete(building, request.user, form.cleaned_data["reason"])
            messages.success(request, _("%(name)s is deleted. You can restore it here.") % {"name": building})
            return redirect("curation:removed")
    return render(
        request, "buildings/curation/delete.html", {"building": building, "form": form}, status=_status(form)
    )


@requires(Action.CURATE)
def removed(request: SignedInRequest) -> HttpResponse:
    removals = Removal.objects.filter(building__organisation=request.user.organisation_id, undone_at=None)
    newest_first = removals.select_related("building", "kept").order_by("-pk")
    page = page_of(request, newest_first)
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
    form = OverruleForm(posted(request), initial={"revision": revision})
    if form.is_valid():
        given = form.cleaned_data
        with refusal_as_error(form):
            overruling.overrule(building, request.user, given["level"], given["reason"], given["revision"])
            messages.success(request, _("The risk is overruled. Both levels stay visible."))
            return redirect(building)
    context = {"building": building, "form": form}
    return render(request, "buildings/curation/overrule.html", context, status=_status(form))


@requires(Action.OVERRULE)
@require_POST
def withdraw(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = _listed(request, uid)
    with refusal_as_message(request):
        overruling.withdraw(building, request.user)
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


def _status(form: forms.Form) -> int:
    return 400 if form.errors else 200
