import json
import logging
import sys
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener
from uuid import uuid4

from screening.core.operations.logs import JsonFormatter
from tests.processes import free_port, running, wait_for_page
from tests.services import app_environment

PRIVATE = "private-words"


def test_production_logs_routes_and_ids_but_nothing_that_users_wrote(
    transactional_db, client_of, officer, settings, tmp_path
):
    settings.SECRET_KEY = "0123456789abcdef" * 4
    port, log = free_port(), tmp_path / "log"
    session = client_of(officer).cookies["sessionid"].value
    production = {
        "QUAKESCREEN_PRODUCTION": "1",
        "SECRET_KEY": settings.SECRET_KEY,
        "QUAKESCREEN_URL": "https://quake.test",
    }

    def visit(path, data=None, host="quake.test"):
        headers = {"Host": host, "X-Forwarded-Proto": "https", "Cookie": f"sessionid={session}"}
        try:
            response = build_opener(ProxyHandler({})).open(
                Request(f"http://127.0.0.1:{port}{path}", data, headers)
            )
        except HTTPError as refusal:
            response = refusal
        with response:
            return response.headers

    command = [sys.executable, "-m", "gunicorn", "config.wsgi", f"-b127.0.0.1:{port}", "--no-control-socket"]
    with running(command, log, env=app_environment() | production, cwd=settings.ROOT):
        wait_for_page(f"http://127.0.0.1:{port}/readyz")
        searched = visit(f"/buildings/?q={PRIVATE}")
        visit(f"/accounts/join/{PRIVATE}/")
        visit(f"/accounts/reset/{PRIVATE}/", urlencode({"name": PRIVATE}).encode())
        visit(f"/{PRIVATE}/")
        visit("/", host=PRIVATE)

    written = log.read_text()
    lines = [json.loads(line) for line in written.splitlines() if line.startswith("{")]
    requests = [line for line in lines if line["message"] == "request"]
    assert [(line["route"], line["status"]) for line in requests] == [
        ("buildings:list", 200),
        ("accounts:invitation", 404),
        ("accounts:reset", 403),
        (None, 404),
        (None, 400),
    ]
    assert (requests[0]["request_id"], requests[0]["user"]) == (searched["X-Request-ID"], str(officer.uid))
    assert requests[0]["duration_ms"] > 0
    assert "max-age=31536000" in searched["Strict-Transport-Security"]
    assert [word for word in (PRIVATE, officer.name, session) if word in written] == []
    assert "127.0.0.1" not in json.dumps(lines)


def test_a_crash_is_logged_by_type_and_place_without_its_words(caplog):
    uid = uuid4()
    try:
        try:
            int(PRIVATE)
        except ValueError as error:
            raise KeyError(PRIVATE) from error
    except KeyError:
        logging.getLogger("screening").exception("Photo %s of %s, try %d", uid, PRIVATE, 2)
    written = JsonFormatter().format(caplog.records[0])
    line = json.loads(written)
    assert line["message"] == f"Photo {uid} of [withheld], try 2"
    assert [each["type"] for each in line["exceptions"]] == ["builtins.KeyError", "builtins.ValueError"]
    assert "test_logs.py" in line["exceptions"][0]["frames"][0]
    assert PRIVATE not in written
