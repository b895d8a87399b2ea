"""When storage fails, name the cause and answer 503, so that a phone keeps its survey and tries again."""

import errno
import logging
import os
import sqlite3
import sys
import tempfile
from pathlib import Path

from django.conf import settings
from django.contrib.sessions.exceptions import SessionInterrupted
from django.core.exceptions import TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from django.views import defaults

from config.storage import StorageUnavailable
from screening.core.operations.logs import Impersonal

logger = logging.getLogger(__name__)

FULL = (errno.ENOSPC, errno.EDQUOT)
SQLITE_FAULTS = {
    sqlite3.SQLITE_FULL: errno.ENOSPC,
    sqlite3.SQLITE_READONLY: errno.EROFS,
    sqlite3.SQLITE_CANTOPEN: errno.EIO,
    sqlite3.SQLITE_IOERR: errno.EIO,
}
POSTGRESQL_FAULTS = {"53100": errno.ENOSPC, "25006": errno.EROFS}


def disk_fault(error: BaseException) -> OSError | None:
    """The fault of the disk behind an error, with the place as its `filename`. None for other errors."""
    cause = error.__cause__
    if number := POSTGRESQL_FAULTS.get(getattr(cause, "sqlstate", "")):
        return OSError(number, os.strerror(number), "the PostgreSQL database")
    # The low byte is SQLite's primary code.
    if number := SQLITE_FAULTS.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF):
        folder = Path(settings.DATABASES["default"]["NAME"]).parent
        # SQLite says only that it failed. Writing there ourselves shows why.
        number = _write_fault(folder) or number
        return OSError(number, os.strerror(number), str(folder))
    if isinstance(error, StorageUnavailable) and error.errno:
        return OSError(error.errno, error.strerror, str(settings.MEDIA_ROOT))
    if isinstance(error, OSError) and error.errno in (*FULL, errno.EROFS):
        # The folder alone, since a user may have chosen the file's name.
        return OSError(error.errno, error.strerror, error.filename and str(Path(error.filename).parent))
    return None


def _write_fault(folder: Path) -> int | None:
    try:
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(bytes(2**16))
    except OSError as error:
        return error.errno
    return None


def for_operator(error: BaseException) -> str:
    fault = disk_fault(error)
    return f"cannot write to {fault.filename or 'the disk'}: {fault.strerror}" if fault else str(error)


def outage_reply(request: HttpRequest, error: BaseException) -> HttpResponse | None:
    fault = disk_fault(error)
    if not fault and not isinstance(error, StorageUnavailable):
        return None
    cause = for_operator(error) if fault else "the S3 bucket failed"
    logger.error("Storage is not working: %s", Impersonal(cause), exc_info=error)
    if fault and fault.errno in FULL:
        why = _("The server's disk is full. Tell your admin, and try again later.")
    else:
        why = _("The server's file storage is not working. Try again later, and tell your admin.")
    headers = {"Retry-After": "60"}
    if request.path_info.startswith("/api/"):
        return JsonResponse({"errors": {"storage": [why]}}, status=503, headers=headers)
    # With no request, so that the page needs nothing from the database.
    page = render_to_string("core/operations/storage_outage.html", {"why": why})
    return HttpResponse(page, status=503, headers=headers)


class StorageOutageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return outage_reply(request, error)


def server_error(request: HttpRequest) -> HttpResponse:
    """The 500 handler. It also names a storage failure that happened in a middleware."""
    error = sys.exception()
    return (error and outage_reply(request, error)) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, TooManyFilesSent):
        request.POST = QueryDict()  # the page's frame must not try to read the body again
        context = {"most": settings.DATA_UPLOAD_MAX_NUMBER_FILES}
        return render(request, "common/too_many_files.html", context, status=413)
    # Django blames the request for a session that it could not save, whatever the reason.
    failed_update = exception.__context__ if isinstance(exception, SessionInterrupted) else None
    error = failed_update and failed_update.__context__
    return (error and outage_reply(request, error)) or defaults.bad_request(request, exception)
