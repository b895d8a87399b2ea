"""Upload, preview and import a bridge file; export one; fetch the blank one."""

import io
import uuid
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST

from codes.errors import Refused
from codes.facts.values import printable
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.core.templatetags.display import say
from screening.exchange.bridge_files import jobs
from screening.exchange.bridge_files.columns import LABELS
from screening.exchange.bridge_files.exporting import WRITERS, count_piers, file_name, pier_rows
from screening.exchange.bridge_files.forms import MOST_BYTES, TOO_LARGE, MappingForm, UploadForm
from screening.exchange.bridge_files.importing import MOST_ROWS, import_rows, read_rows
from screening.exchange.bridge_files.template import BLANK
from screening.exchange.bridge_files.uploads import expire_uploads, first_refused, open_upload, record
from screening.exchange.imports.views import FORM_BYTES
from screening.exchange.models import BridgeUpload, new_file_name
from screening.files.mapping import Mapping
from screening.files.template import write_blank

# Above these, a job does the work. The preview checks as many rows as are imported at once.
MOST_IMPORTED_AT_ONCE = 500
MOST_EXPORTED_AT_ONCE = 2_000
_UPLOADS_LISTED = 20


@requires(jobs.IMPORT.action)
@never_cache
@csrf_exempt
def start(request: SignedInRequest) -> HttpResponse:
    """The CSRF check reads the whole body, so it comes after the check of the declared size."""
    declared = request.headers.get("Content-Length", "")
    if declared.isdecimal() and int(declared) > MOST_BYTES + FORM_BYTES:
        messages.error(request, str(TOO_LARGE))
        return redirect("bridge_files:start")
    return _start(request)


@csrf_protect
def _start(request: SignedInRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        expire_uploads()
        sent = form.cleaned_data["file"]
        name = printable(sent.name)
        upload = BridgeUpload(organisation=request.user.organisation, name=name)
        upload.file.save(new_file_name(upload.uid), sent)
        return redirect(upload)
    recent = BridgeUpload.objects.visible_to(request.user).order_by("-pk")[:_UPLOADS_LISTED]
    return render(request, "exchange/bridge_files/start.html", {"form": form, "recent": recent})


@requires(jobs.IMPORT.action)
@never_cache
def upload_page(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    upload = get_object_or_404(BridgeUpload.objects.visible_to(request.user), uid=uid)
    if upload.summary:
        context = {"upload": upload, "refusals": _labelled(upload.first_refused)}
        return render(request, "exchange/bridge_files/outcome.html", context)
    form = _mapping_form(upload, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(
            request,
            "exchange/bridge_files/preview.html",
            {"upload": upload, "form": form, **_preview(upload)},
        )
    # A changed choice is always previewed before it is used.
    if (chosen := form.chosen()) != form.mapping:
        BridgeUpload.objects.filter(pk=upload.pk).update(mapping=chosen.as_json())
    elif request.POST.get("then") == "import":
        try:
            return _import(request, upload)
        except Refused as refusal:
            messages.error(request, " ".join(_reasons(refusal.errors)))
    return redirect(upload)


def _mapping_form(upload: BridgeUpload, data: Any) -> MappingForm:
    mapping = Mapping.from_json(upload.mapping)
    try:
        with open_upload(upload, lenient=True) as file:
            return MappingForm(mapping, file.columns, file.sheets, data)
    except Refused:  # the preview says why, and another encoding may help
        return MappingForm(mapping, [], [], data)


def _preview(upload: BridgeUpload) -> dict[str, Any]:
    try:
        with open_upload(upload) as file:
            report = read_rows(file, MOST_IMPORTED_AT_ONCE + 1)
    except Refused as refusal:
        return {"problems": _reasons(refusal.errors)}
    is_partial = len(report.rows) > MOST_IMPORTED_AT_ONCE
    del report.rows[MOST_IMPORTED_AT_ONCE:]
    import_rows(report, upload.organisation, dry_run=True)
    return {"report": report, "is_partial": is_partial, "refusals": _labelled(first_refused(report))}


def _import(request: SignedInRequest, upload: BridgeUpload) -> HttpResponse:
    with open_upload(upload) as file:
        report = read_rows(file, MOST_IMPORTED_AT_ONCE + 1)
        if len(report.rows) > MOST_IMPORTED_AT_ONCE:
            # Only a guess, for the choice of queue: the job counts the rows.
            size = min(round(len(report.rows) / max(file.fraction_read, 1e-6)), MOST_ROWS)
            params = {"upload": str(upload.uid), "mapping": upload.mapping}
            return redirect(submit(jobs.IMPORT, request.user, params, size))
    import_rows(report, upload.organisation)
    record(upload, report)
    return redirect(upload)


def _labelled(refused: list[dict[str, Any]]) -> list[tuple[int, list[str]]]:
    return [(each["row"], _reasons(each["errors"])) for each in refused]


def _reasons(errors: dict[str, Any]) -> list[str]:
    return [
        f"{say(LABELS[key])}: {say(why)}" if key in LABELS else say(why)
        for key, whys in errors.items()
        for why in whys
    ]


@requires(jobs.IMPORT.action)
@never_cache
def refused_rows(request: SignedInRequest, uid: uuid.UUID) -> FileResponse:
    upload = get_object_or_404(BridgeUpload.objects.visible_to(request.user).exclude(refused=""), uid=uid)
    name = f"{PurePath(upload.name).stem}-refused.csv"
    return FileResponse(upload.refused.open("rb"), as_attachment=True, filename=name)


@requires(Action.READ)
@require_POST
@never_cache
def export(request: SignedInRequest, format: str) -> HttpResponseBase:
    if format not in WRITERS:
        raise Http404
    language = current_language()
    try:
        filters = jobs.bridge_filter(request.POST.get("query", ""), request.user)
        if (size := count_piers(filters.bridges())) > MOST_EXPORTED_AT_ONCE:
            params = {"query": filters.query(), "language": language, "format": format}
            return redirect(submit(jobs.EXPORT, request.user, params, size))
        out = io.BytesIO()
        WRITERS[format](out, pier_rows(filters.bridges(), language))
    except Refused as refusal:
        messages.error(request, " ".join(_reasons(refusal.errors)))
        return redirect("bridges:list")
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=file_name(format))


@requires(Action.READ)
def blank_template(request: SignedInRequest, format: str) -> FileResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    out = io.BytesIO()
    write_blank(out, current_language(), format, BLANK)
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=f"quakescreen-bridge-template.{format}")
