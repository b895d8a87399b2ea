"""Erase the uploads that a response's calls came in."""

from functools import partial
from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction

from screening.buildings.models import Response
from screening.core.jobs import control
from screening.core.models import Job
from screening.exchange.models import Import, ListOf, SavedMapping


def erase_uploads(response: Response, **signal: Any) -> None:
    """Notes, mappings and jobs can quote cells, so they go with the files."""
    imports = Import.objects.filter(response=response)
    found = list(imports.values_list("uid", "name", "file", "rejected"))
    jobs = Job.objects.filter(params__import__in=[str(uid) for uid, *_ in found])
    for job in jobs:
        control.cancel(job)
    jobs.update(summary={}, problems=[], link="")
    names = [name for _, name, *_ in found]
    SavedMapping.objects.filter(
        organisation=response.organisation_id, kind=ListOf.CALLS, name__in=names
    ).delete()
    imports.delete()
    for name in (name for row in found for name in row[2:] if name):
        transaction.on_commit(partial(default_storage.delete, name))
