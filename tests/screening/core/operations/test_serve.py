"""`serve` and `setup_link`, as real processes."""

import os
import re
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from screening.accounts.models import Organisation
from tests.processes import wait_for_page, wait_until
from tests.serving import Laptop

JOB_MODULE = """
from screening.accounts.access import Action
from screening.core.jobs.kinds import Kind, Outcome, declare
from screening.core.jobs.wording import NOTHING_TO_DO as TEXT

KIND = declare(Kind(name="idle", title=TEXT, unit=TEXT, action=Action.ADMINISTER, queue="short", limit=1,
                    run=lambda context: Outcome(TEXT())))
"""
SUBMIT = """
from idle_job import KIND
from screening.core.jobs.control import submit
office = Organisation.objects.create(name="office")
submit(KIND, User.objects.create(username="admin", organisation=office, role="admin"), {}, 1)
"""


def processes():
    """Parent and command, by id, of every live process."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], text=True)
    rows = [line.split(None, 3) for line in listing.splitlines()]
    return {int(row[0]): (int(row[1]), row[-1]) for row in rows if not row[2].startswith("Z")}


def descendants(pid):
    table, family = processes(), [pid]
    for member in family:
        family += [child for child, (parent, _) in table.items() if parent == member]
    return {member: table[member][1] for member in family[1:]}


def workers(pid):
    return {child for child, command in descendants(pid).items() if "worker --queue all" in command}


def job_states(laptop):
    with closing(sqlite3.connect(laptop.data / "quakescreen.sqlite3")) as database:
        return database.execute("select state from core_job").fetchall()


def test_an_upgrade_is_backed_up_and_jobs_survive_the_workers_death(tmp_path):
    laptop = Laptop(tmp_path)
    (tmp_path / "idle_job.py").write_text(JOB_MODULE)
    laptop.environment |= {"PYTHONPATH": str(tmp_path), "QUAKESCREEN_JOB_MODULES": "idle_job"}
    laptop.manage("migrate", "accounts")
    with laptop.serving() as serve:
        (backup,) = laptop.data.rglob("before-migrating-*.tar")
        assert str(backup) in laptop.log.read_text()
        link = re.search(r"/accounts/\S+", laptop.log.read_text())[0]
        assert 'type="password"' in wait_for_page(laptop.site + link)

        (first,) = workers(serve.pid)
        family = set(descendants(serve.pid))
        os.kill(first, signal.SIGKILL)
        laptop.manage("shell", "-c", SUBMIT)
        wait_until(lambda: job_states(laptop) == [("done",)])
        assert workers(serve.pid) - {first}

        family |= set(descendants(serve.pid))
        serve.send_signal(signal.SIGINT)
        assert serve.wait(60) == 0
        wait_until(lambda: not family & processes().keys())
    assert laptop.log.read_text().count(link) == 1


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_nothing_outlives_serve(tmp_path, sent, status):
    laptop = Laptop(tmp_path)
    with laptop.serving() as serve:
        family = descendants(serve.pid)
        assert any("gunicorn" in command for command in family.values())
        serve.send_signal(sent)
        assert serve.wait(60) == status
        wait_until(lambda: not family.keys() & processes().keys())
    assert not list(laptop.data.rglob("*.tar")), "a new database needs no backup"


def test_a_taken_port_is_reported_before_the_database_is_touched(settings):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        settings.PORT = str(taken.getsockname()[1])
        with pytest.raises(CommandError, match=f"Port {settings.PORT} is already in use.*with PORT"):
            call_command("serve")


def test_an_address_without_lan_is_refused():
    with pytest.raises(CommandError, match="need --lan"):
        call_command("serve", "--address=127.0.0.1")


def test_setup_link_works_until_there_is_an_admin(db, client, settings, django_user_model):
    call_command("setup_link", stdout=(printed := StringIO()))
    assert printed.getvalue().startswith(settings.PUBLIC_URL)
    assert 'type="password"' in client.get(printed.getvalue().strip(), follow=True).text
    office = Organisation.objects.create(name="office")
    django_user_model.objects.create(username="admin", organisation=office, role="admin")
    with pytest.raises(CommandError, match="already an admin"):
        call_command("setup_link")
