"""Put the content security policy on every response."""

from csp.constants import SELF
from csp.middleware import CSPMiddleware, PolicyParts
from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from config.content_policy import tile_sources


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
