"""Bridge files that are too large to read or write while a request waits."""

import tempfile
from collections.abc import Iterator

from django.conf import settings
from django.http import QueryDict

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.bridges.filters import BridgeFilter
from screening.buildings.jobs import BAD_FILTER
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Queue
from screening.exchange.bridge_files.exporting import WRITERS, Cells, count_piers, file_name, pier_rows
from screening.exchange.bridge_files.importing import MOST_ROWS, import_rows, read_rows
from screening.exchange.bridge_files.uploads import open_upload, record
from screening.exchange.models import BridgeUpload

_PIERS = phrase("bridge_files.unit", "piers")
_EXPORTED = phrase("bridge_files.exported", "Piers in the file: {count:,}.")
_EXPIRED = phrase("bridge_files.expired", "The file is no longer kept. Upload it again.")


def bridge_filter(query: str, user: User) -> BridgeFilter:
    filters = BridgeFilter(QueryDict(query), user)
    if not filters.is_valid():
        raise Refused.field("query", BAD_FILTER(fields=list(filters.errors)))
    return filters


def import_upload(context: Context) -> Outcome:
    upload = BridgeUpload.objects.visible_to(context.user).filter(uid=context.params["upload"]).first()
    if upload is None:
        raise Refused.field("file", _EXPIRED())
    upload.mapping = context.params["mapping"]  # as it was previewed, whatever was chosen since
    with open_upload(upload) as file:
        report = read_rows(file)
    import_rows(report, upload.organisation, writing=context.writing, progress=context.progress)
    with context.writing():
        record(upload, report)
    return Outcome(report.summary, link=upload.get_absolute_url())


def export(context: Context) -> Outcome:
    params = context.params
    bridges = bridge_filter(params["query"], context.user).bridges()
    EXPORT.check_size(total := count_piers(bridges))  # it may have grown while the job waited

    def rows() -> Iterator[Cells]:
        for done, row in enumerate(pier_rows(bridges, params["language"])):
            context.progress(done, total)
            yield row

    # In the data folder, since /tmp is often held in memory.
    with tempfile.TemporaryFile(dir=settings.DATA_DIR) as file:
        WRITERS[params["format"]](file, rows())
        context.save_output(file_name(params["format"]), file)
    return Outcome(_EXPORTED(count=total))


IMPORT = declare(
    Kind(
        name="import_bridges",
        title=phrase("bridge_files.import", "Import bridges"),
        action=Action.MANAGE_BRIDGES,
        queue=Queue.SHORT,
        long_above=5_000,
        limit=MOST_ROWS,
        unit=_PIERS,
        run=import_upload,
    )
)
EXPORT = declare(
    Kind(
        name="export_bridges",
        title=phrase("bridge_files.export", "Export bridges"),
        action=Action.READ,
        queue=Queue.SHORT,
        long_above=20_000,
        limit=1_000_000,
        unit=_PIERS,
        run=export,
    )
)
