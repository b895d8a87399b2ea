"""Lists are paged by cursor, in the order that rows were made."""

import re
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request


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

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        cursor, size = super().get_schema_operation_parameters(view)
        size["schema"] |= {"minimum": 1, "maximum": self.max_page_size, "default": self.page_size}
        return [cursor, size]

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"next": link, "previous": link, "results": schema}
        return {"type": "object", "properties": properties, "required": list(properties)}
