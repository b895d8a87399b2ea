"""Filtered lists, paged by cursor in the order that rows were made."""

import re
from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView


class Paging(CursorPagination):
    """Refuses by name what DRF would pass over or answer with a 404."""

    ordering = "id"
    page_size = 100
    max_page_size = 500
    page_size_query_param = "page_size"

    def get_page_size(self, request: Request) -> int:
        size = request.query_params.get("page_size") or str(self.page_size)
        if not re.fullmatch("[0-9]{1,9}", size) or not 1 <= int(size) <= self.max_page_size:
            why = _("Give a whole number from 1 to %(most)s.") % {"most": self.max_page_size}
            raise ValidationError({"page_size": why})
        return int(size)

    def decode_cursor(self, request: Request) -> Cursor | None:
        refusal = ValidationError({"cursor": _("This is not a cursor. Follow the “next” link as it is.")})
        if not request.query_params.get("cursor"):
            return None
        try:
            cursor = super().decode_cursor(request)
        except NotFound:
            raise refusal from None
        # Any text in base 64 decodes to the first page, which would start a reader's loop again.
        if cursor is None or cursor == Cursor(offset=0, reverse=False, position=None):
            raise refusal
        if not re.fullmatch("[0-9]{1,18}", str(cursor.position or 0)):
            raise refusal
        return cursor


class ListView(ApiView):
    actions_by_method = {"GET": Action.READ}
    filter_class: type[forms.Form]

    def get(self, request: Request) -> Response:
        chosen = self.bound_filter()
        if not chosen.is_valid():
            raise ValidationError({name: [str(each) for each in why] for name, why in chosen.errors.items()})
        paging = Paging()
        page = paging.paginate_queryset(self.rows(chosen), request) or []
        return paging.get_paginated_response(self.describe(page))

    def parameter_names(self) -> Collection[str]:
        return [*self.filter_class.base_fields, "cursor", "page_size"]

    def bound_filter(self) -> forms.Form:
        return self.filter_class(self.request.query_params)

    def rows(self, chosen: Any) -> QuerySet[Any]:
        raise NotImplementedError

    def describe(self, page: list[Any]) -> Any:
        """In a fixed number of queries."""
        raise NotImplementedError
