"""Send a row of who_may.txt as someone, note what it changed, and put everything back."""

import os
import re
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.test import override_settings

from screening.core.jobs.control import cancel
from screening.core.models import ACTIVE, Job
from tests.evidence.bodies import body
from tests.workers import run_here

WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)', re.IGNORECASE)
# Any request may renew a session, or count towards a limit.
BOOKKEEPING = ("django_session", "core_requestcount", "accounts_visitcount", "axes_")


@dataclass(frozen=True)
class Row:
    method: str
    who: str
    others: str
    gets: str
    shows: str
    path: str
    body: str = ""

    def __str__(self):
        return f"{self.method} {self.path}"

    def address(self, made):
        return self.path.format_map(vars(made))

    def shown_to(self, letter):
        whom, _, fields = self.shows.rpartition(":")
        return fields.split(",") if fields != "-" and letter in (whom or self.who) else []

    def sent_as(self, method):
        return replace(self, method=method, gets="-", body="")


_LINES = (Path(__file__).parent / "who_may.txt").read_text().splitlines()
ROWS = [Row(*line.split()) for line in _LINES if line and not line.startswith("#")]


@contextmanager
def for_a_module(blocker, folder):
    """Rows and files made inside last until the block ends."""
    with blocker.unblock(), override_settings(MEDIA_ROOT=folder), transaction.atomic():
        yield
        transaction.set_rollback(True)


def stored_files():
    root = Path(settings.MEDIA_ROOT)
    return {Path(folder, name) for folder, _, names in os.walk(root) for name in names}


class Walker:
    def __init__(self, made):
        self.made = made
        self.files = {path: path.read_bytes() for path in stored_files()}

    @contextmanager
    def visit(self, client, row):
        """Gives the reply, with `data`, and `changed`: the tables written to, and "files"."""
        changed, cookies = set(), deepcopy(client.cookies)

        def note(execute, sql, params, many, context):
            if (write := WRITE.match(sql)) and not write[1].startswith(BOOKKEEPING):
                changed.add(write[1])
            return execute(sql, params, many, context)

        content = ("", "") if row.method == "GET" else body(row.body, self.made)
        try:
            with transaction.atomic():
                with connection.execute_wrapper(note):
                    reply = client.generic(row.method, row.address(self.made), *content)
                reply.changed, reply.data = changed, reply.getvalue()
                if stored_files() != self.files.keys():
                    changed.add("files")
                yield reply
                transaction.set_rollback(True)
        finally:
            client.cookies = cookies
            if changed:
                self._put_files_back()

    def _put_files_back(self):
        present = stored_files()
        for path in present - self.files.keys():
            path.unlink()
        for path in self.files.keys() - present:
            path.write_bytes(self.files[path])


def output_of_job(client, reply):
    """Runs the job that the reply leads to, and downloads its file."""
    job = Job.objects.latest("pk")
    assert reply.url == job.get_absolute_url()
    for other in Job.objects.filter(state__in=ACTIVE).exclude(pk=job.pk):
        cancel(other)
    run_here(job)
    download = client.get(f"{reply.url}download/")
    assert download.status_code == 200, job.problems
    download.data = download.getvalue()
    return download
