"""Reaching the broker that wakes workers."""

import os
import socket
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.cast import ROOT
from tests.certificates import certificate_for
from tests.processes import free_port, running, wait_until

CONNECT = """
import django; django.setup()
from config.celery import app
for connect in (app.connection_for_write, app.connection_for_read):
    try:
        connect().ensure_connection(max_retries=0)
        print("connected")
    except Exception as error:
        print("unverified" if "CERTIFICATE_VERIFY_FAILED" in str(error) else error)
"""
START_TOGETHER = """
import django, multiprocessing; django.setup()
from config.celery import EMBEDDED_BROKER, create_queues
forking = multiprocessing.get_context("fork")
together = forking.Barrier(4)
for _ in range(5):
    slots = [forking.Process(target=lambda: (together.wait(), create_queues())) for _ in range(4)]
    for slot in slots: slot.start()
    for slot in slots: slot.join()
    print(*(slot.exitcode for slot in slots))
    EMBEDDED_BROKER.unlink()
"""


def python(code, folder, **variables):
    inherited = {name: value for name, value in os.environ.items() if name == "PATH" or "DYLD" in name}
    environment = inherited | {"DJANGO_SETTINGS_MODULE": "config.settings", "QUAKESCREEN_DATA": str(folder)}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=environment | variables, capture_output=True, text=True
    )
    print(done.stderr[-3000:])
    return done.stdout.split()


def test_slots_that_start_together_on_a_new_folder_do_not_crash(tmp_path):
    assert python(START_TOGETHER, tmp_path) == ["0"] * 20


def accepts(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True


@pytest.mark.services
@pytest.mark.parametrize(
    ("certified", "query", "outcome"),
    [
        ("127.0.0.1", "", "unverified"),
        ("127.0.0.1", "?ssl_ca_certs={}", "connected"),
        ("127.0.0.2", "?ssl_ca_certs={}", "unverified"),
    ],
    ids=["unknown authority", "own authority", "another server's certificate"],
)
def test_redis_over_tls_must_prove_who_it_is(tmp_path, certified, query, outcome):
    (authority, certificate), port = certificate_for(certified, tmp_path), free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", "0", "--tls-port", str(port), "--save", ""]
    command += ["--tls-cert-file", certificate, "--tls-key-file", certificate, "--tls-auth-clients", "no"]
    with running(command, tmp_path / "log", cwd=tmp_path):
        wait_until(lambda: accepts(port))
        url = f"rediss://127.0.0.1:{port}/0{query.format(authority)}"
        assert python(CONNECT, tmp_path, REDIS_URL=url) == [outcome] * 2
