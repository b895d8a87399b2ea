"""The searchable list of buildings."""

from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import Case, F, QuerySet, When
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import BuildingFilter, OptionField
from screening.buildings.models import Building
from screening.buildings.totals import LEVELS_WORST_FIRST
from screening.buildings.widgets import QuickSelect
from screening.surveys.models import Outcome, State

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
        widget=QuickSelect,
        choices=[
            ("", _("Highest risk first")),
            ("name", _("By name")),
            ("surveyed", _("Latest survey first")),
        ],
        error_messages=OptionField.default_error_messages,
    )

    def ordered(self) -> QuerySet[Building]:
        return self.buildings().order_by(*ORDERS[self.cleaned_data["sort"]])

    def page(self, number: str | None) -> Page[Any]:
        """The same order as `ordered`, without making the database sort or count."""
        figures, sort = self.figures(), self.cleaned_data["sort"]
        page: Page[Any] = Paginator(range(figures.totals().buildings), PAGE_SIZE).get_page(number)
        offset = (page.number - 1) * PAGE_SIZE
        if sort == "name":  # names are not kept in memory
            ids = list(self.ordered().values_list("pk", flat=True)[offset : offset + PAGE_SIZE])
        else:
            ids = figures.listed(sort or "risk", offset, PAGE_SIZE)
        found = Building.objects.select_related("campus", "organisation").in_bulk(ids)
        page.object_list = [found[key] for key in ids if key in found]
        return page


@requires(Action.READ)
def building_list(request: SignedInRequest) -> HttpResponse:
    filters = ListFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "buildings/list.html", {"filters": filters}, status=400)
    totals, page = filters.figures().totals(), filters.page(request.GET.get("page"))
    context = {
        "filters": filters,
        "totals": totals,
        "page": page,
        "outcomes": Outcome.choices,
        "states": State.choices,
    }
    return render(request, "buildings/list.html", context)
