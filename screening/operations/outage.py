"""When file storage fails, say so with a 503: the same request may work later."""

import logging

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from config.storage import StorageUnavailable

logger = logging.getLogger(__name__)


class StorageOutageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, StorageUnavailable):
            return None
        logger.error("File storage failed", exc_info=error)
        why = _("The server's file storage is not working. Try again later, and tell your admin.")
        response: HttpResponse
        if request.resolver_match and request.resolver_match.namespace == "api":
            response = JsonResponse({"errors": {"storage": [why]}}, status=503)
        else:
            response = render(request, "operations/storage_outage.html", {"why": why}, status=503)
        response["Retry-After"] = "60"
        return response
