"""Handing out an issued report."""

import re

from django.http import HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from screening.reports.models import IssuedReport

# In characters. A Thai one takes three of the 255 bytes that a file name may have.
LONGEST_REFERENCE = 60


def download(report: IssuedReport) -> HttpResponse:
    subject = report.building.reference if report.building else report.title
    name = file_name(f"{report.number} {subject}", report.language)
    response = HttpResponse(
        report.pdf(),
        content_type="application/pdf",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )
    add_never_cache_headers(response)
    return response


def file_name(reference: str, language: str) -> str:
    words = re.findall(r"[0-9A-Za-z\u0e01-\u0e59]+", reference[:LONGEST_REFERENCE])
    return "-".join(["quakescreen", *words, language]) + ".pdf"
