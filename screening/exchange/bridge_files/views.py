"""Export bridges, and fetch the blank file."""

from django.http import FileResponse, Http404
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.core.shortcuts import attachment, refusal_as_message
from screening.exchange.bridge_files import jobs
from screening.exchange.bridge_files.exporting import WRITERS, count_piers, file_name, pier_rows
from screening.exchange.bridge_files.template import BLANK
from screening.files.template import write_blank

# Above this, a job does the work.
MOST_EXPORTED_AT_ONCE = 2_000


@requires(Action.READ)
@require_POST
@never_cache
def export(request: SignedInRequest, format: str) -> HttpResponseBase:
    if format not in WRITERS:
        raise Http404
    language = current_language()
    with refusal_as_message(request):
        filters = jobs.bridge_filter(request.POST.get("query", ""), request.user)
        if (size := count_piers(filters.bridges())) > MOST_EXPORTED_AT_ONCE:
            params = {"query": filters.query(), "language": language, "format": format}
            return redirect(submit(jobs.EXPORT, request.user, params, size))
        rows = pier_rows(filters.bridges(), language)
        return attachment(file_name(format), lambda out: WRITERS[format](out, rows))
    return redirect("bridges:list")


@requires(Action.READ)
def blank_template(request: SignedInRequest, format: str) -> FileResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    name = f"quakescreen-bridge-template.{format}"
    return attachment(name, lambda out: write_blank(out, current_language(), format, BLANK))
