"""Exports that are too large to make while a request waits."""

from django.http import QueryDict

from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.jobs import BUILDINGS, checked
from screening.buildings.listing import ListFilter
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.exchange.exports.formats import FORMATS
from screening.exchange.exports.selection import Selection

EXPORTED = phrase("exports.exported", "Records in the list: {count:,}.")


def list_filter(query: str, user: User) -> ListFilter:
    return checked(ListFilter(QueryDict(query), user))


def kind_for(format: str) -> Kind:
    return ARCHIVE if format == "archive" else EXPORT


def export(context: Context) -> Outcome:
    params = context.params
    format = FORMATS[params["format"]]
    filters = list_filter(params["query"], context.user)
    selection = Selection(filters, params["language"], context.progress, format.with_left_out)
    kind_for(params["format"]).check_size(len(selection))  # it may have grown while the job waited
    with context.output(format.file_name()) as file:
        problems = format.write(file, selection)
    return Outcome(EXPORTED(count=len(selection)), problems=problems)


EXPORT = declare(
    Kind(
        name="export",
        title=phrase("exports.export", "Export a list"),
        action=Action.READ,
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
        long_above=200,
        limit=200_000,
        unit=BUILDINGS,
        run=export,
    )
)
