from django.http import FileResponse, Http404
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.core.shortcuts import attachment, refusal_as_message
from screening.exchange.exports.formats import FORMATS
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
    with refusal_as_message(request):
        filters = list_filter(request.POST.get("query", ""), request.user)
        query = filters.query(sort=filters.cleaned_data["sort"])
        size = filters.ordered(FORMATS[format].with_left_out).count()
        if size > MOST_AT_ONCE or kind is ARCHIVE:
            params = {"query": query, "language": language, "format": format}
            return redirect(submit(kind, request.user, params, size))
        chosen, selection = FORMATS[format], Selection(filters, language)
        return attachment(chosen.file_name(), lambda out: chosen.write(out, selection))
    return redirect(f"{reverse('buildings:list')}?{query}")


@requires(Action.READ)
def blank_template(request: SignedInRequest, format: str) -> FileResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    return attachment(
        f"quakescreen-template.{format}", lambda out: write_template(out, current_language(), format)
    )


@requires(Action.READ)
def xlsform(request: SignedInRequest) -> FileResponse:
    return attachment("quakescreen-xlsform.xlsx", write_xlsform)
