import re
import uuid

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from codes.wording import LANGUAGES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.record import requested_record
from screening.common.language import current_language
from screening.reports.building_report import building_report
from screening.reports.data_sheet import SHEETS, data_sheet
from screening.reports.models import IssuedReport

# In characters. A Thai one takes three of the 255 bytes that a file name may have.
LONGEST_REFERENCE = 60
PAGE_SIZE = 50
NUMBER = re.compile(r"(\d{4})-(\d{1,9})")


@requires(Action.READ)
def download_building_report(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    return _download(building_report(requested_record(request, uid), _language(request), request.user))


@requires(Action.READ)
def download_data_sheet(request: SignedInRequest, uid: uuid.UUID, kind: str) -> HttpResponse:
    if kind not in SHEETS:
        raise Http404
    return _download(data_sheet(requested_record(request, uid), kind, _language(request), request.user))


@requires(Action.READ)
def download_issued(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    report = get_object_or_404(IssuedReport.objects.visible_to(request.user), uid=uid)
    try:
        return _download(report)
    except FileNotFoundError:
        return render(request, "reports/lost.html", {"report": report}, status=404)


@requires(Action.READ)
def list_issued(request: SignedInRequest) -> HttpResponse:
    reports = IssuedReport.objects.visible_to(request.user).select_related("building").order_by("-pk")
    search = request.GET.get("q", "").replace("\0", "").strip()
    if search:
        wanted = Q(title__icontains=search) | Q(building__reference__iexact=search)
        if number := NUMBER.fullmatch(search):
            wanted |= Q(year=int(number[1]), serial=int(number[2]))
        reports = reports.filter(wanted)
    page = Paginator(reports, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "reports/list.html", {"page": page, "search": search})


def _language(request: SignedInRequest) -> str:
    language = request.GET.get("language", "")
    return language if language in LANGUAGES else current_language()


def _download(report: IssuedReport) -> HttpResponse:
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
