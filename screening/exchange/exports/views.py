import io
import tempfile
from contextlib import ExitStack

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.exchange.exports.formats import FORMATS, Format
from screening.exchange.exports.jobs import ARCHIVE, kind_for, list_filter
from screening.exchange.exports.selection import Selection
from screening.files.kobo.xlsform import write_xlsform
from screening.files.template import write_template

# More buildings than this are exported by a job.
MOST_AT_ONCE = 2_000


@requires(Action.READ)
@require_POST
@never_cache
def export_list(request: SignedInRequest, format: str) -> HttpResponseBase:
    if format not in FORMATS:
        raise Http404
    language, kind, query = current_language(), kind_for(format), ""
    try:
        filters = list_filter(request.POST.get("query", ""), request.user)
        query = filters.query(sort=filters.cleaned_data["sort"])
        size = filters.ordered(FORMATS[format].with_left_out).count()
        if size > MOST_AT_ONCE or kind is ARCHIVE:
            params = {"query": query, "language": language, "format": format}
            return redirect(submit(kind, request.user, params, size))
        return _download(FORMATS[format], Selection(filters, language))
    except Refused as refusal:
        for reasons in refusal.by_field(language).values():
            messages.error(request, " ".join(reasons))
        return redirect(f"{reverse('buildings:list')}?{query}")


def _download(format: Format, selection: Selection) -> FileResponse:
    """Through a file, so that a failure is an error and never a download that is cut short."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(tempfile.TemporaryFile(dir=settings.DATA_DIR))
        format.write(file, selection)
        on_failure.pop_all()
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=format.file_name())


@requires(Action.READ)
def blank_template(request: SignedInRequest, format: str) -> FileResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    file = io.BytesIO()
    write_template(file, current_language(), format)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"quakescreen-template.{format}")


@requires(Action.READ)
def xlsform(request: SignedInRequest) -> FileResponse:
    file = io.BytesIO()
    write_xlsform(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="quakescreen-xlsform.xlsx")
