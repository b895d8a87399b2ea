"""The searchable list of buildings."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Case, F, QuerySet, When
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import BuildingFilter, OptionField
from screening.buildings.models import Building
from screening.buildings.totals import LEVELS_WORST_FIRST, totals_of
from screening.surveys.models import Outcome

PAGE_SIZE = 50
LEVEL_RANK = Case(*(When(risk_level=level, then=rank) for rank, level in enumerate(LEVELS_WORST_FIRST)))
EVALUATION_RANK = Case(
    When(detailed_evaluation=True, then=0), When(detailed_evaluation=False, then=2), default=1
)
# Each ends with the key, so that no building is on two pages or on none.
ORDERS: dict[str, tuple[Any, ...]] = {
    "": (LEVEL_RANK, EVALUATION_RANK, "id"),
    "name": ("name", "reference", "id"),
    "surveyed": (F("surveyed_on").desc(nulls_last=True), "-id"),
}


class ListFilter(BuildingFilter):
    sort = forms.ChoiceField(
        label=_("Order"),
        required=False,
        choices=[
            ("", _("Highest risk first")),
            ("name", _("By name")),
            ("surveyed", _("Latest survey first")),
        ],
        error_messages=OptionField.default_error_messages,
    )

    def ordered(self) -> QuerySet[Building]:
        return self.buildings().order_by(*ORDERS[self.cleaned_data["sort"]])


@requires(Action.READ)
def building_list(request: SignedInRequest) -> HttpResponse:
    filters = ListFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "buildings/list.html", {"filters": filters}, status=400)
    totals = totals_of(filters.buildings())
    page = Paginator(filters.ordered().select_related("campus"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"filters": filters, "totals": totals, "page": page, "outcomes": Outcome.choices}
    return render(request, "buildings/list.html", context)
