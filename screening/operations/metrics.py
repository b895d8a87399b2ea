"""/metrics, for a scraper that holds the operator's token."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from screening.jobs.metrics import metrics_text


def answer_scraper(request: HttpRequest) -> HttpResponse:
    headers = {"Cache-Control": "no-store", "Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
    if not settings.METRICS_TOKEN:
        return HttpResponse("Not found\n", status=404, headers=headers)
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token.strip(), settings.METRICS_TOKEN):
        headers["WWW-Authenticate"] = "Bearer"
        return HttpResponse("Send the metrics token as a Bearer token.\n", status=401, headers=headers)
    return HttpResponse(metrics_text(), headers=headers)
