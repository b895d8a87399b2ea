"""Requests that do not arrive whole never reach the app. tests/deployment tries real servers."""

import io
import socket
from pathlib import Path

import pytest

from config import slow_clients


def status_of(environ):
    statuses = []
    app = slow_clients.ReceiveFirst(lambda *_: pytest.fail("The app was called"))
    app(environ, lambda status, _headers: statuses.append(int(status[:3])))
    return statuses


def test_a_phone_that_falls_silent_frees_its_thread(monkeypatch):
    monkeypatch.setattr(slow_clients, "SILENCE_SECONDS", 0.05)
    server, phone = socket.socketpair()
    with server, phone, server.makefile("rb") as stream:
        phone.send(b"half")
        assert status_of({"CONTENT_LENGTH": "8", "wsgi.input": stream, "gunicorn.socket": server}) == [408]


def test_a_body_that_ends_early_is_not_taken_for_the_whole():
    assert status_of({"CONTENT_LENGTH": "8", "wsgi.input": io.BytesIO(b"half")}) == [408]


def test_a_chunked_body_has_the_same_limit(monkeypatch):
    monkeypatch.setattr(slow_clients, "MOST_MEBIBYTES", 1)
    assert status_of({"wsgi.input": io.BytesIO(bytes(2**20 + 1))}) == [413]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="Only Linux has a device that is always full")
def test_with_no_room_for_an_upload_the_phone_is_told_to_try_later(monkeypatch, caplog):
    monkeypatch.setattr(slow_clients, "SpooledTemporaryFile", lambda _: Path("/dev/full").open("wb", 0))  # noqa: SIM115
    assert status_of({"wsgi.input": io.BytesIO(b"photo")}) == [503]
    assert "No space left" in caplog.text
