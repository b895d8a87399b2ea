from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from codes.budget import RATES, WORKS
from codes.budget.calculators import MOST_BAHT
from codes.facts.damage import UNSAFE
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.buildings.costs import offers_for, quotations_of, rates_of
from screening.buildings.models import Building, Quotation
from screening.buildings.record import Record, find_record, requested_record
from screening.buildings.tables.editions import edition_of
from screening.core.templatetags.display import say

LEAST_BAHT = 1_000  # less is a price typed in millions


class BahtField(forms.IntegerField):
    widget = forms.TextInput({"inputmode": "numeric"})

    def to_python(self, value: Any) -> int | None:
        return super().to_python(value and str(value).replace(",", ""))


class QuotationForm(forms.Form):
    work = forms.ChoiceField(
        label=_("Work to be done"), choices=lambda: [(name, say(WORKS[name])) for name in WORKS]
    )
    cost_baht = BahtField(label=_("Price (baht)"), min_value=LEAST_BAHT, max_value=MOST_BAHT)
    source = forms.CharField(label=_("Quoted by"), required=False, max_length=200)


@requires(Action.READ)
@require_safe
def what_if(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return _page(request, requested_record(request, uid), QuotationForm())


def _page(request: SignedInRequest, record: Record, form: QuotationForm) -> HttpResponse:
    """Only those who plan see the organisation's rates and quotations."""
    building, plans = record.building, may(request.user, Action.PLAN)
    edition = edition_of(building.organisation_id)
    rates = rates_of(building.organisation_id) if plans else RATES
    quotations = quotations_of([building.pk])[building.pk] if plans else {}
    before, offers = offers_for(record.result, edition, rates, quotations)
    is_unknown = (building if record.is_current else record.result).risk_level == "unknown"
    is_wrecked = record.result.facts.get("damage_state") in UNSAFE
    context = {
        "record": record,
        "building": building,
        "form": form,
        "edition": edition.name,
        "before": before,
        "offers": [each for each in offers if each.quotation or not is_unknown],
        "is_unknown": is_unknown,
        "is_wrecked": is_wrecked,
        "has_figures": not (is_unknown or is_wrecked or building.leads),
    }
    return render(request, "analysis/whatif/building.html", context, status=400 if form.errors else 200)


@requires(Action.PLAN)
@require_POST
@transaction.atomic
def quote(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """Sets the price of a work, or with `remove` returns it to its estimate."""
    buildings = Building.objects.visible_to(request.user, Action.PLAN).select_for_update(of=["self"])
    building, form = get_object_or_404(buildings, uid=uid), QuotationForm(request.POST)
    if request.POST.get("remove") in WORKS:
        building.quotations.filter(work=request.POST["remove"]).delete()
        messages.success(request, gettext("The quotation is removed."))
    elif form.is_valid():
        building.quotations.filter(work=form.cleaned_data["work"]).delete()
        Quotation.objects.create(building=building, author_name=str(request.user), **form.cleaned_data)
        messages.success(request, gettext("The quotation is saved."))
    else:
        return _page(request, find_record(building), form)
    return redirect("whatif:building", building.uid)
