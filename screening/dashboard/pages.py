"""What the dashboard, the ranking and the follow-up list share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from screening.accounts.access import SignedInRequest, View
from screening.buildings.filters import BuildingFilter
from screening.surveys.models import State

PAGE_SIZE = 25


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


def counted_only(filters: BuildingFilter) -> dict[str, str]:
    """Narrows a list to the buildings that the risk figures count."""
    return {} if filters.figures().counts_all else {"status": State.APPROVED}
