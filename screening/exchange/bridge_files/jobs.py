"""Exports of bridges that are too large to write while a request waits."""

from collections.abc import Iterator

from django.http import QueryDict

from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.bridges.filters import BridgeFilter
from screening.buildings.jobs import checked
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.exchange.bridge_files.exporting import WRITERS, Cells, count_piers, file_name, pier_rows

_PIERS = phrase("bridge_files.unit", "piers")
_EXPORTED = phrase("bridge_files.exported", "Piers in the file: {count:,}.")


def bridge_filter(query: str, user: User) -> BridgeFilter:
    return checked(BridgeFilter(QueryDict(query), user))


def export(context: Context) -> Outcome:
    params = context.params
    bridges = bridge_filter(params["query"], context.user).bridges()
    EXPORT.check_size(total := count_piers(bridges))  # it may have grown while the job waited

    def rows() -> Iterator[Cells]:
        for done, row in enumerate(pier_rows(bridges, params["language"])):
            context.progress(done, total)
            yield row

    with context.output(file_name(params["format"])) as file:
        WRITERS[params["format"]](file, rows())
    return Outcome(_EXPORTED(count=total))


EXPORT = declare(
    Kind(
        name="export_bridges",
        title=phrase("bridge_files.export", "Export bridges"),
        action=Action.READ,
        long_above=20_000,
        limit=1_000_000,
        unit=_PIERS,
        run=export,
    )
)
