"""/healthz says the process is alive; /readyz says whether what it needs is there, and names what is not."""

import logging
from collections.abc import Callable
from uuid import uuid4

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.utils.crypto import constant_time_compare

from screening.core.operations.logs import Impersonal


def answer_scraper(request: HttpRequest) -> HttpResponse:
    headers = {"Cache-Control": "no-store", "Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
    if not settings.METRICS_TOKEN:
        return HttpResponse("Not found\n", status=404, headers=headers)
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token.strip(), settings.METRICS_TOKEN):
        headers["WWW-Authenticate"] = "Bearer"
        return HttpResponse("Send the metrics token as a Bearer token.\n", status=401, headers=headers)
    from screening.core.jobs.metrics import metrics_text

    return HttpResponse(metrics_text(), headers=headers)


logger = logging.getLogger(__name__)
Handler = Callable[[HttpRequest], HttpResponseBase]


class MigrationsPending(Exception):
    pass


def _query_database() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")


def _find_no_pending_migration() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise MigrationsPending


def _store_a_file() -> None:
    """Writes, because a full disk or a read-only key still answers reads."""
    default_storage.delete(default_storage.save(f"readyz-{uuid4().hex}", ContentFile(b"ready")))


def _outcome(name: str, probe: Callable[[], None]) -> str:
    try:
        probe()
    except Exception:
        logger.exception("Not ready: %s", Impersonal(name))
        return "failed"
    return "ok"


def readiness() -> dict[str, str]:
    checks = {"database": _outcome("database", _query_database), "migrations": "unknown"}
    if checks["database"] == "ok":
        checks["migrations"] = _outcome("migrations", _find_no_pending_migration)
    checks["storage"] = _outcome("storage", _store_a_file)
    if settings.REDIS_URL:
        from screening.core.jobs.metrics import ping_redis

        checks["redis"] = _outcome("redis", ping_redis)
    return checks


def answer_probes(get_response: Handler) -> Handler:
    """An early middleware: a probe comes over plain HTTP, under whatever host name its caller knows."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path_info == "/metrics":
            return answer_scraper(request)
        if request.path_info not in ("/healthz", "/readyz"):
            return get_response(request)
        checks = readiness() if request.path_info == "/readyz" else {}
        well = all(outcome == "ok" for outcome in checks.values())
        return JsonResponse(
            {"status": "ok" if well else "failed", **checks},
            status=200 if well else 503,
            headers={"Cache-Control": "no-store"},
        )

    return middleware
