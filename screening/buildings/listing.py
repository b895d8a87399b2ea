"""The searchable list of buildings, and the `--filter` option that selects the same for commands."""

from typing import Any

from django import forms
from django.core.management.base import CommandError
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.models import Organisation, Role, User
from screening.buildings.filters import BuildingFilter, OptionField, QuickSelect
from screening.buildings.models import Building, Outcome, State
from screening.buildings.orders import BY_DATE, BY_DEATHS, BY_FIGURE, BY_NAME, BY_RISK, Order

PAGE_SIZE = 50
ORDERS = {"": BY_RISK, "name": BY_NAME, "surveyed": BY_DATE, **BY_FIGURE}
FIGURE_NAMES = {
    "deaths": _("Expected deaths in 50 years"),
    "chance": _("Chance of collapse in 50 years"),
    "loss": _("Loss a year (baht)"),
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
            *FIGURE_NAMES.items(),
        ],
        error_messages=OptionField.default_error_messages,
    )

    @property
    def order(self) -> Order:
        sort = self.cleaned_data["sort"]
        return BY_DEATHS if "plan" in self.chosen and not sort else ORDERS[sort]

    def ordered(self, with_left_out: bool = False) -> QuerySet[Building]:
        """Those that are left out of the totals come last."""
        rows = self.matching() if with_left_out else self.listed()
        return rows.order_by("left_out", *self.order)

    def page(self, number: str | None) -> Page[Any]:
        """A page of `ordered`, read through the order's index."""
        figures, order = self.figures(), self.order
        counted = figures.totals().buildings
        size = counted + (figures.left_out_count if self.lists_left_out else 0)
        page: Page[Any] = Paginator(range(size), PAGE_SIZE).get_page(number)
        start, stop = (page.number - 1) * PAGE_SIZE, page.end_index()
        ids = list(figures.in_order(order, start, stop))
        if stop > counted:
            others = figures.left_out().order_by("left_out", *order).values_list("pk", flat=True)
            ids += others[max(start - counted, 0) : stop - counted]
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


def command_filter(query: str, organisation: Organisation) -> ListFilter:
    given = QueryDict(query.removeprefix("?"))
    filters = ListFilter(given, User(organisation=organisation, role=Role.MANAGER))
    # A misspelt filter would otherwise export everything.
    if unknown := sorted(given.keys() - filters.fields.keys() - {"page"}):
        raise CommandError(f"No filter is called {', '.join(unknown)}. Use {', '.join(filters.fields)}.")
    if not filters.is_valid():
        raise CommandError(" ".join(f"{name}: {why[0]}" for name, why in filters.errors.items()))
    return filters
