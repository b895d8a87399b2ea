import re
import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from codes.wording import LANGUAGES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.record import requested_record
from screening.common.language import current_language
from screening.reports.building_report import building_report
from screening.reports.models import IssuedReport

# In characters. A Thai one takes three of the 255 bytes that a file name may have.
LONGEST_REFERENCE = 60


@requires(Action.READ)
def download_building_report(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    record = requested_record(request, uid)
    language = request.GET.get("language", "")
    if language not in LANGUAGES:
        language = current_language()
    disposition = content_disposition_header(True, file_name(record.building.reference, language))
    response = HttpResponse(
        building_report(record, language),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition},
    )
    add_never_cache_headers(response)
    return response


def file_name(reference: str, language: str) -> str:
    words = re.findall(r"[0-9A-Za-z\u0e01-\u0e59]+", reference[:LONGEST_REFERENCE])
    return "-".join(["quakescreen", *words, language]) + ".pdf"


@requires(Action.READ)
def download_issued(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    report = get_object_or_404(IssuedReport.objects.visible_to(request.user), uid=uid)
    with report.file.open("rb") as file:
        return HttpResponse(file.read(), content_type="application/pdf")
