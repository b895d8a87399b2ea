"""What a building's report and its data sheets share."""

from collections.abc import Callable

from screening.accounts.models import User
from screening.buildings.record import Record
from screening.reports.issuing import Stamp, issue
from screening.reports.models import IssuedReport, ReportKind
from screening.reports.photos import PrintedPhoto
from screening.surveys.models import Review, State


def approval_of(record: Record) -> Review | None:
    """An approval holds for one revision, and until a later decision on it."""
    last = record.revision.reviews.last()
    return last if last and last.decision == State.APPROVED else None


def overruled_level(record: Record) -> str:
    return record.building.overruled_level if record.is_current or not record.building.result_id else ""


def is_outsider(record: Record, reader: User | None) -> bool:
    """A national reader sees another organisation's building, but not that organisation's own work on it."""
    return reader is not None and reader.organisation_id != record.building.organisation_id


def issue_of_record(
    record: Record,
    kind: str,
    language: str,
    html: Callable[[Stamp], str],
    photos: list[PrintedPhoto],
    *,
    by: User | None,
    one_page: bool = False,
) -> IssuedReport:
    def render(stamp: Stamp) -> bytes:
        # WeasyPrint takes a second to import and needs Pango, so only printing loads it.
        from screening.reports.printing import print_one_page, print_pdf

        images = {each.path: each.jpeg for each in photos if each.jpeg}
        return (print_one_page if one_page else print_pdf)(html(stamp), images)

    approval = approval_of(record)
    return issue(
        record.building.organisation,
        kind,
        record.name,
        language,
        render,
        by=by,
        edition=record.result.edition,
        reviewer=approval.reviewer_name if approval else "",
        building=record.building,
        # An outsider's copy says less, and must not replace the owner's.
        subject=f"{record.query} outside"
        if kind == ReportKind.BUILDING and is_outsider(record, by)
        else record.query,
        content=html,
    )
