"""Put the content security policy on every response, and answer 503 when file storage fails."""

import logging

from csp.constants import SELF
from csp.middleware import CSPMiddleware, PolicyParts
from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from config.content_policy import tile_sources
from config.storage import StorageUnavailable


class ContentPolicyMiddleware(CSPMiddleware):
    def get_policy_parts(
        self, request: HttpRequest, response: HttpResponseBase, report_only: bool = False
    ) -> PolicyParts:
        if report_only:
            return super().get_policy_parts(request, response, report_only)
        route = request.resolver_match.view_name if request.resolver_match else ""
        tiles = tile_sources(settings.TILE_URL)
        extra = {"img-src": tiles}
        if route.startswith("field:"):
            extra["img-src"] = [*tiles, "blob:"]  # photos that have not left the phone
        if route == "field:service_worker":
            extra["connect-src"] = tiles  # it fetches the tiles that it keeps
        if response.get("Content-Type") == "application/pdf":
            extra["object-src"] = [SELF]  # some browsers show a PDF by embedding it in itself
        return PolicyParts(update=extra)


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
            response = render(request, "core/operations/storage_outage.html", {"why": why}, status=503)
        response["Retry-After"] = "60"
        return response
