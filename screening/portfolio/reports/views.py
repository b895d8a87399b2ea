import re
import uuid

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.issuing import download
from screening.buildings.models import IssuedReport
from screening.buildings.record import requested_record
from screening.core.shortcuts import asked_language, page_of
from screening.portfolio.reports.building_report import building_report
from screening.portfolio.reports.data_sheet import SHEETS, data_sheet

NUMBER = re.compile(r"(\d{4})-(\d{1,9})")


@requires(Action.READ)
def download_building_report(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    return download(building_report(requested_record(request, uid), asked_language(request), request.user))


@requires(Action.READ)
def download_data_sheet(request: SignedInRequest, uid: uuid.UUID, kind: str) -> HttpResponse:
    if kind not in SHEETS:
        raise Http404
    return download(data_sheet(requested_record(request, uid), kind, asked_language(request), request.user))


@requires(Action.READ)
def download_issued(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    report = get_object_or_404(IssuedReport.objects.visible_to(request.user), uid=uid)
    try:
        return download(report)
    except FileNotFoundError:
        return render(request, "portfolio/reports/lost.html", {"report": report}, status=404)


@requires(Action.READ)
def list_issued(request: SignedInRequest) -> HttpResponse:
    reports = IssuedReport.objects.visible_to(request.user).select_related("building").order_by("-pk")
    search = request.GET.get("q", "").replace("\0", "").strip()
    if search:
        wanted = Q(title__icontains=search) | Q(building__reference__iexact=search)
        if number := NUMBER.fullmatch(search):
            wanted |= Q(year=int(number[1]), serial=int(number[2]))
        reports = reports.filter(wanted)
    page = page_of(request, reports)
    return render(request, "portfolio/reports/list.html", {"page": page, "search": search})
