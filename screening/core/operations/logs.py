"""Production's log: one JSON object a line, with no personal data.

Paths hold one-time links, queries hold searches, and an exception may quote a survey. So a line names the
route, keeps only the numbers and ids among a message's arguments, and gives an exception's type and place.
"""

import json
import logging
import time
import traceback
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any
from uuid import UUID, uuid4

from django.http import HttpRequest
from django.http.response import HttpResponseBase

WITHHELD = "[withheld]"
METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}

logger = logging.getLogger("quakescreen.request")
request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
Handler = Callable[[HttpRequest], HttpResponseBase]


class Impersonal(str):
    """Text that no user wrote, and so may be an argument of a logged message."""


def log_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        started, identifier = time.perf_counter(), uuid4().hex
        previous = request_id.set(identifier)
        try:
            response = get_response(request)
            response["X-Request-ID"] = identifier
            # Only a user who is already loaded: logging must not need the database.
            user = getattr(request, "_cached_user", None)
            summary = {
                "method": request.method if request.method in METHODS else "other",
                "route": request.resolver_match.view_name if request.resolver_match else None,
                "status": response.status_code,
                "duration_ms": round(1000 * (time.perf_counter() - started), 1),
                "user": getattr(user, "uid", None),
            }
            logger.info("request", extra={"request_summary": summary})
            return response
        finally:
            request_id.reset(previous)

    return middleware


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _message(record),
            "request_id": request_id.get(),
            **getattr(record, "request_summary", {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["exceptions"] = _exceptions(record.exc_info[1])
        return json.dumps(line, default=str)


def _impersonal(value: object) -> object:
    return value if isinstance(value, int | float | UUID | Impersonal | None) else WITHHELD


def _message(record: logging.LogRecord) -> str:
    # Django's security messages quote the request; the logger's name says what was wrong with it.
    if not isinstance(record.msg, str) or record.name.startswith("django.security"):
        return WITHHELD
    try:
        if isinstance(record.args, Mapping) and "%(" in record.msg:
            return record.msg % {name: _impersonal(value) for name, value in record.args.items()}
        return record.msg % tuple(map(_impersonal, record.args or ()))
    except (TypeError, ValueError, KeyError):
        return record.msg


def _exceptions(outermost: BaseException) -> list[dict[str, Any]]:
    chain: list[BaseException] = []
    error: BaseException | None = outermost
    while error is not None and error not in chain:
        chain.append(error)
        error = error.__cause__ or error.__context__
    return [
        {
            "type": f"{type(each).__module__}.{type(each).__qualname__}",
            "frames": [
                f"{at.filename}:{at.lineno} {at.name}" for at in traceback.extract_tb(each.__traceback__)
            ],
        }
        for each in chain
    ]
