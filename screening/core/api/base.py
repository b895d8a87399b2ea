"""The views that every route of the API extends."""

import re
from collections.abc import Collection
from typing import Any, cast

from django import forms
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.exceptions import NotFound, PermissionDenied, ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request
from rest_framework.views import APIView

from codes.facts.values import printable
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.core.api.access import count_request


class Paging(CursorPagination):
    """Paging that names a bad parameter, where DRF would ignore it or answer 404."""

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

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        cursor, size = super().get_schema_operation_parameters(view)
        size["schema"] |= {"minimum": 1, "maximum": self.max_page_size, "default": self.page_size}
        return [cursor, size]

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"next": link, "previous": link, "results": schema}
        return {"type": "object", "properties": properties, "required": list(properties)}


class ApiView(APIView):
    actions_by_method: dict[str, Action] = {}
    # The phone app calls it. Signed in, that is never rate limited: an outbox must empty whatever its size.
    serves_phones = False

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def parameter_names(self) -> Collection[str]:
        return ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._check_parameters(request)

    def check_permissions(self, request: Request) -> None:
        # On a shared phone the session can change hands while an outbox is sending.
        owner = request.headers.get("X-Survey-Owner")
        if owner is not None and isinstance(request.user, User) and owner.lower() != str(request.user.uid):
            why = _("Someone else is signed in. Sign in as yourself to send your surveys.")
            raise PermissionDenied({"code": "other_user", "detail": why})
        super().check_permissions(request)

    def check_throttles(self, request: Request) -> None:
        if request.auth or not self.serves_phones:
            count_request(self.user)

    def _check_parameters(self, request: Request) -> None:
        """A misspelt filter must not pass for no filter."""
        known, errors = self.parameter_names(), {}
        for name, values in request.query_params.lists():
            if not known:
                errors[printable(name)] = _("This address takes no parameters.")
            elif name not in known:
                why = _("This parameter is not known. Use one of: %(names)s.")
                errors[printable(name)] = why % {"names": ", ".join(known)}
            elif len(set(values)) > 1:
                errors[name] = _("Give one value only.")
        if errors:
            raise ValidationError(errors)


class ListView(ApiView, ListAPIView):
    """Filtered by `filterset_class`, or by the `filter_form` of the page that lists the same rows."""

    actions_by_method = {"GET": Action.READ}
    pagination_class = Paging
    filter_backends = [DjangoFilterBackend]
    filterset_class: Any = None
    filter_form: Any = None

    def parameter_names(self) -> Collection[str]:
        if self.request.method == "POST":
            return ()
        names = self.filter_form.base_fields if self.filter_form else self.filterset_class.base_filters
        return [*names, "cursor", "page_size"]

    def valid_form(self) -> Any:
        form: forms.Form = self.filter_form(self.request.query_params, self.user)
        if not form.is_valid():
            raise ValidationError({name: [str(each) for each in why] for name, why in form.errors.items()})
        return form
