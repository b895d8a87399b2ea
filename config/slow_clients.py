"""Keep slow clients from holding up everyone else.

gunicorn gives each connection one of many threads, which only waits on the network. The app itself runs in a
few threads of its own, each with its database connection, and gets a request only once all of it has come.
"""

import json
import logging
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from screening.core.operations.logs import Impersonal

logger = logging.getLogger(__name__)

APP_THREADS = 4
MOST_MEBIBYTES = 256  # as in the Caddyfile
MOST_IN_MEMORY = 2**20
CHUNK = 2**16
SILENCE_SECONDS = 120


class BodyRefused(Exception):
    def __init__(self, status: str, why: str) -> None:
        self.status, self.why = status, why


TOO_LARGE = ("413 Content Too Large", f"A request may be at most {MOST_MEBIBYTES} MiB.")
CUT_OFF = ("408 Request Timeout", "The request did not arrive whole. Send it again.")
NO_ROOM = ("503 Service Unavailable", "The server has no room for uploads. Try again later.")


class ReceiveFirst:
    def __init__(self, application: WSGIApplication) -> None:
        self.application = application
        self.threads = ThreadPoolExecutor(APP_THREADS, thread_name_prefix="app")

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with SpooledTemporaryFile(MOST_IN_MEMORY) as body:
            try:
                _receive(environ, body)
            except BodyRefused as refusal:
                content = json.dumps({"errors": {"body": [refusal.why]}}).encode()
                headers = [("Content-Type", "application/json"), ("Content-Length", str(len(content)))]
                start_response(refusal.status, headers)
                return [content]
            # Django reads only as far as the stated length, and a chunked request states none.
            environ["CONTENT_LENGTH"], environ["wsgi.input"] = str(body.tell()), body
            body.seek(0)
            return self.threads.submit(self.application, environ, start_response).result()


def _receive(environ: WSGIEnvironment, body: IO[bytes]) -> None:
    stated = int(environ.get("CONTENT_LENGTH") or 0)
    if stated > MOST_MEBIBYTES * 2**20:
        raise BodyRefused(*TOO_LARGE)
    try:
        for chunk in _chunks(environ):
            body.write(chunk)
            if body.tell() > MOST_MEBIBYTES * 2**20:
                raise BodyRefused(*TOO_LARGE)
        body.flush()
    except OSError as error:
        logger.error("Cannot write to %s: %s", Impersonal(gettempdir()), Impersonal(error.strerror))
        raise BodyRefused(*NO_ROOM) from error
    if body.tell() < stated:
        raise BodyRefused(*CUT_OFF)


def _chunks(environ: WSGIEnvironment) -> Iterator[bytes]:
    # A phone that loses its signal never closes the connection.
    connection = environ.get("gunicorn.socket")
    try:
        if connection:
            connection.settimeout(SILENCE_SECONDS)
        while chunk := environ["wsgi.input"].read(CHUNK):
            yield chunk
    except OSError as error:
        raise BodyRefused(*CUT_OFF) from error
    # For a reply, the limit would be on sending all of it, which may rightly take longer.
    if connection:
        connection.settimeout(None)
