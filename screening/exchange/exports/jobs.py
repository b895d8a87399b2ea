"""Exports that are too large to make while a request waits."""

import tempfile

from django.conf import settings
from django.http import QueryDict

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.jobs import BAD_FILTER, BUILDINGS
from screening.buildings.listing import ListFilter
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Queue
from screening.exchange.exports.formats import FORMATS
from screening.exchange.exports.selection import Selection

EXPORTED = phrase("exports.exported", "Records in the list: {count:,}.")


def list_filter(query: str, user: User) -> ListFilter:
    filters = ListFilter(QueryDict(query), user)
    if not filters.is_valid():
        raise Refused.field("query", BAD_FILTER(fields=list(filters.errors)))
    return filters


def kind_for(format: str) -> Kind:
    return ARCHIVE if format == "archive" else EXPORT


def export(context: Context) -> Outcome:
    params = context.params
    format = FORMATS[params["format"]]
    filters = list_filter(params["query"], context.user)
    selection = Selection(filters, params["language"], context.progress, format.with_left_out)
    kind_for(params["format"]).check_size(len(selection))  # it may have grown while the job waited
    # In the data folder, since /tmp is often held in memory.
    with tempfile.TemporaryFile(dir=settings.DATA_DIR) as file:
        problems = format.write(file, selection)
        context.save_output(format.file_name(), file)
    return Outcome(EXPORTED(count=len(selection)), problems=problems)


EXPORT = declare(
    Kind(
        name="export",
        title=phrase("exports.export", "Export a list"),
        action=Action.READ,
        queue=Queue.SHORT,
        long_above=20_000,
        limit=1_000_000,
        unit=BUILDINGS,
        run=export,
    )
)
ARCHIVE = declare(
    Kind(
        name="archive",
        title=phrase("exports.archive", "Full archive with photos"),
        action=Action.READ,
        queue=Queue.SHORT,
        long_above=200,
        limit=200_000,
        unit=BUILDINGS,
        run=export,
    )
)
