"""Number a report, keep it and hand it out. While it would say the same, it is not issued again."""

import datetime
import hashlib
import json
import re
import uuid
from collections.abc import Callable
from dataclasses import dataclass

from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Max
from django.http import HttpResponse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from screening.accounts.access import readable_organisations
from screening.accounts.models import Organisation, User
from screening.buildings.models import Building, IssuedReport


@dataclass(frozen=True)
class Stamp:
    """What `common/report_stamp.html` prints. With no reviewer, it says that the report is not reviewed."""

    number: str = ""
    date: datetime.date | None = None
    edition: str = ""
    reviewer: str = ""


def issue(
    organisation: Organisation,
    kind: str,
    title: str,
    language: str,
    render: Callable[[Stamp], bytes],
    *,
    by: User | None,
    edition: str,
    reviewer: str,
    building: Building | None = None,
    subject: str = "",
    content: Callable[[Stamp], str] | None = None,
) -> IssuedReport:
    """Return the last report on this subject if its content is unchanged, or else issue a new one.

    `render` makes the PDF. `content` gives all that it says, such as its HTML, and is asked with a stamp that
    has no number or date; without it every call issues a new report. `subject` tells apart reports of one
    kind, such as by their filter.
    """
    private = building is None and by is not None and readable_organisations(by) is None
    reader = by.pk if private and by else None
    draft = IssuedReport(
        organisation=organisation,
        kind=kind,
        title=title,
        language=language,
        building=building,
        edition=edition,
        reviewer=reviewer,
        issued_by=by,
        issued_by_name=str(by or ""),
        private=private,
        series=_digest(kind, language, building and str(building.uid), subject, reader),
    )
    said = content(Stamp(edition=edition, reviewer=reviewer)) if content else str(draft.uid)
    draft.fingerprint = _digest(title, edition, reviewer, said)
    report = _same_as(draft)
    # A number never stands for two files, so a report whose file is lost is issued afresh.
    if report is None or (report.file and not report.file.storage.exists(report.file.name)):
        report = _reserve(draft, lost=report)
    if not report.file:
        _store(report, render(Stamp(report.number, report.issued_on, edition, reviewer)))
    return report


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _same_as(draft: IssuedReport) -> IssuedReport | None:
    """Compare with the last report only: undoing a change must not bring back a replaced report."""
    last = IssuedReport.objects.filter(organisation=draft.organisation, series=draft.series).last()
    if last is None or last.fingerprint != draft.fingerprint:
        return None
    # A number reserved on an earlier day and never printed would backdate the report.
    return last if last.file or last.issued_on == timezone.localdate() else None


@transaction.atomic
def _reserve(draft: IssuedReport, lost: IssuedReport | None) -> IssuedReport:
    """Printing is slow, so the lock covers the numbering alone."""
    Organisation.objects.select_for_update(no_key=True).get(pk=draft.organisation_id)
    meanwhile = _same_as(draft)
    if meanwhile and meanwhile != lost:
        return meanwhile
    draft.issued_on = timezone.localdate()
    draft.year = draft.issued_on.year
    this_year = IssuedReport.objects.filter(organisation=draft.organisation, year=draft.year)
    draft.serial = this_year.aggregate(last=Max("serial", default=0))["last"] + 1
    draft.save()
    return draft


def _store(report: IssuedReport, pdf: bytes) -> None:
    """If two requests print one report at once, the first file is kept and both return it."""
    storage = report.file.storage
    name = storage.save(f"reports/{report.year}/{uuid.uuid4()}.pdf", ContentFile(pdf))
    if not IssuedReport.objects.filter(pk=report.pk, file="").update(file=name):
        storage.delete(name)
    report.refresh_from_db(fields=["file"])


# In characters. A Thai one takes three of the 255 bytes that a file name may have.
LONGEST_REFERENCE = 60


def download(report: IssuedReport) -> HttpResponse:
    subject = report.building.reference if report.building else report.title
    return document(report.pdf(), file_name(f"{report.number} {subject}", report.language))


def document(content: bytes, name: str, content_type: str = "application/pdf") -> HttpResponse:
    disposition = {"Content-Disposition": content_disposition_header(True, name)}
    response = HttpResponse(content, content_type, headers=disposition)
    add_never_cache_headers(response)
    return response


def file_name(reference: str, last_word: str, ending: str = "pdf") -> str:
    words = re.findall(r"[0-9A-Za-z\u0e01-\u0e59]+", reference[:LONGEST_REFERENCE])
    return "-".join(["quakescreen", *words, last_word]) + f".{ending}"
