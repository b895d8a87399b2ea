"""A disk that is full or cannot be written is named, and a phone is told to try again."""

import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from django.utils import translation

from screening.buildings.models import Survey
from screening.core.operations.outages import server_error
from tests.cast import PASSWORD, ROOT
from tests.device import new_survey, send
from tests.processes import free_port


@contextmanager
def statement_in_force(begin, end):
    with connection.cursor() as cursor:
        cursor.execute(begin)
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute(end)


def read_only():
    if connection.vendor == "sqlite":
        return statement_in_force("PRAGMA query_only = 1", "PRAGMA query_only = 0")
    return statement_in_force("SET default_transaction_read_only = on", "RESET default_transaction_read_only")


@pytest.mark.sqlite_only
def test_a_full_database_is_a_503_and_the_survey_is_taken_once_there_is_room(
    transactional_db, client_of, surveyor, settings, caplog
):
    phone, survey = client_of(surveyor), new_survey()
    survey["facts"]["notes"] = os.urandom(900).hex()
    connection.cursor().execute("VACUUM")
    # SQLite raises a limit that is too low to the file's present size.
    with statement_in_force("PRAGMA max_page_count = 1", "PRAGMA max_page_count = 4294967294"):
        while (reply := send(phone, survey)).status_code == 201 and Survey.objects.count() < 50:
            survey = new_survey(notes=os.urandom(900).hex())
    assert (reply.status_code, reply["Retry-After"]) == (503, "60")
    assert "disk is full" in reply.json()["errors"]["storage"][0]
    assert f"cannot write to {settings.DATA_DIR}: No space left on device" in caplog.text
    assert send(phone, survey).status_code == 201


def test_a_read_only_database_is_a_503_in_a_view_and_outside_one(
    transactional_db, client_of, surveyor, caplog
):
    phone = client_of(surveyor)
    credentials = {"username": surveyor.username, "password": PASSWORD}
    phone.raise_request_exception = False
    with read_only():
        assert send(phone, new_survey()).status_code == 503
        # This view writes only to the session, which a middleware saves.
        page = phone.get("/accounts/profile/two-step/")
        signing_in = Client(raise_request_exception=False).post("/accounts/sign-in/", credentials)
    assert signing_in.status_code == 503
    assert (page.status_code, "storage is not working" in page.text) == (503, True)
    assert "Read-only file system" in caplog.text


@pytest.mark.parametrize(
    ("command", "said"),
    [("upgrade", "cannot write to {}: Permission denied"), ("serve", "is {}. Name a folder that this user")],
)
def test_a_command_names_a_data_folder_that_it_cannot_write_to(command, said):
    # Root can write anywhere, unless it gives that right up.
    limited = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (os.geteuid() == 0)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o555)
        environment = {name: value for name, value in os.environ.items() if name == "PATH" or "DYLD" in name}
        environment |= {"QUAKESCREEN_DATA": folder, "PORT": str(free_port())}
        done = subprocess.run(
            [*limited, sys.executable, "manage.py", command], cwd=ROOT, env=environment, capture_output=True
        )
        assert said.format(Path(folder).resolve()) in done.stderr.decode()
    assert done.returncode and b"Traceback" not in done.stderr


def test_the_page_of_a_crash_names_its_language_and_has_no_form_that_would_be_refused(rf):
    with translation.override("th"):
        page = server_error(rf.get("/")).content.decode()
    assert '<html lang="th">' in page
    assert "<form" not in page
