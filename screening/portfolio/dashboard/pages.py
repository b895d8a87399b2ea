"""What the dashboard, the ranking and the follow-up list share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from screening.accounts.access import SignedInRequest, View
from screening.buildings.filters import BuildingFilter

PAGE_SIZE = 25
MOST_PAGES = 1_000_000


def page_number(request: SignedInRequest) -> int:
    """For lists whose length is slow to count."""
    return Paginator(range(MOST_PAGES), 1).get_page(request.GET.get("page")).number


def filtered_page(template: str) -> Callable[[Callable[..., dict[str, Any]]], View]:
    """Makes a view of a function from a request and a valid filter to a template's context."""

    def decorate(context_for: Callable[..., dict[str, Any]]) -> View:
        @wraps(context_for)
        def view(request: SignedInRequest, **route: Any) -> HttpResponse:
            filters = BuildingFilter(request.GET, request.user)
            if not filters.is_valid():
                return render(request, template, {"filters": filters}, status=400)
            context = {"filters": filters, "query": filters.query(), **context_for(request, filters, **route)}
            return render(request, template, context)

        return view

    return decorate
