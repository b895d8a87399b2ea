from django import forms
from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import BuildingFilter
from screening.buildings.issuing import download
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.core.shortcuts import refusal_as_message
from screening.portfolio.reports.area.report import MOST_ROWS, area_report, is_long
from screening.portfolio.reports.jobs import AREA_REPORT


class LanguageForm(forms.Form):
    language = forms.ChoiceField(label=_("Language of the report"), choices=settings.LANGUAGES)


@requires(Action.READ)
def request_area_report(request: SignedInRequest) -> HttpResponse:
    """Shows what the filter selects. Only a POST issues a report, since each takes a number."""
    filters = BuildingFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "portfolio/reports/area/request.html", {"filters": filters}, status=400)
    totals, is_post = filters.figures().totals(), request.method == "POST"
    form = LanguageForm({"language": request.POST.get("language") or current_language()})
    if is_post and form.is_valid():
        query, language = filters.query(), form.cleaned_data["language"]
        with refusal_as_message(request):
            if is_long(totals):
                params = {"query": query, "language": language}
                return redirect(submit(AREA_REPORT, request.user, params, totals.buildings))
            return download(area_report(query, request.user, language))
    context = {
        "filters": filters,
        "form": form,
        "totals": totals,
        "is_long": is_long(totals),
        "most_rows": MOST_ROWS,
    }
    return render(request, "portfolio/reports/area/request.html", context, status=400 if is_post else 200)
