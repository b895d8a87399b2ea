"""Every refusal of input has one shape: {"errors": {field: [why]}}."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.utils.translation import gettext as _
from rest_framework import exceptions, views
from rest_framework.response import Response

from codes.errors import Refused
from screening.core.language import current_language


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if (reasons := reasons_by_field(error)) is not None:
        return Response({"errors": reasons}, status=400)
    return views.exception_handler(error, context)


def reasons_by_field(error: Exception) -> dict[str, list[str]] | None:
    """None for an error that is not a refusal of input."""
    if isinstance(error, Refused):
        return error.by_field(current_language())
    if isinstance(error, RequestDataTooBig):
        why = _("This is too much to send at once. Send at most %(megabytes).1f MB, besides files.")
        return {"body": [why % {"megabytes": settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 1e6}]}
    if isinstance(error, TooManyFieldsSent | TooManyFilesSent):
        return {"body": [_("This holds too many fields or files.")]}
    if isinstance(error, exceptions.ValidationError | exceptions.ParseError):
        detail = error.detail if isinstance(error.detail, dict) else {"body": error.detail}
        return {str(field): _reasons(why) for field, why in detail.items()}
    return None


def _reasons(detail: Any) -> list[str]:
    if isinstance(detail, dict):
        return [f"{name}: {reason}" for name, inner in detail.items() for reason in _reasons(inner)]
    if isinstance(detail, list):
        return [reason for inner in detail for reason in _reasons(inner)]
    return [str(detail)]
