"""Upload a list, preview it, follow its import and undo it. Each kind of list mounts `routes`."""

import uuid
from functools import wraps
from hashlib import sha256
from pathlib import Path
from typing import Any

import orjson
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import SignedInRequest, View, requires
from screening.buildings.models import Response
from screening.core.jobs import control
from screening.core.language import current_language
from screening.core.models import Worker
from screening.core.shortcuts import page_of
from screening.exchange.imports import jobs, refused_rows, saved_mappings, wording
from screening.exchange.imports.forms import MappingForm, UploadForm
from screening.exchange.imports.importing import ENDED
from screening.exchange.imports.kinds import ListKind
from screening.exchange.imports.plan import FATES
from screening.exchange.imports.preview import first_layout, layout_or_nothing, preview_of
from screening.exchange.imports.uploads import expire_drafts, local_copy
from screening.exchange.models import Import, State, new_file_name
from screening.fieldwork.calls.intake import CLOSED
from screening.files.limits import MEGABYTE
from screening.files.mapping import Mapping

PAGE_SIZE = 20
FORM_BYTES = 64 * 1024  # what a request holds beside the file


def routes(kind: ListKind) -> list[URLPattern]:
    """A list that belongs to a response is mounted under an address that names `response`."""
    views: dict[str, tuple[str, Any]] = {
        "start": ("", start),
        "detail": ("<uuid:uid>/", detail),
        "preview": ("<uuid:uid>/preview/", preview),
        "discard": ("<uuid:uid>/discard/", discard),
        "cancel": ("<uuid:uid>/cancel/", cancel),
        "rejected": ("<uuid:uid>/refused.csv", download_rejected),
        "undo": ("<uuid:uid>/undo/", undo),
    }
    return [
        path(address, requires(kind.action)(never_cache(_finding(view))), {"kind": kind}, name)
        for name, (address, view) in views.items()
    ]


def _finding(view: View) -> View:
    """Gives the view its import, or for the first page its response if it has one."""

    @wraps(view)
    def found(
        request: SignedInRequest,
        kind: ListKind,
        uid: uuid.UUID | None = None,
        response: uuid.UUID | None = None,
    ) -> HttpResponseBase:
        responses = Response.objects.visible_to(request.user, kind.action)
        within = get_object_or_404(responses, uid=response) if response else None
        if uid is None:
            return view(request, kind, within)
        return view(request, kind, get_object_or_404(_imports(request, kind, within), uid=uid))

    return found


@csrf_exempt
def start(request: SignedInRequest, kind: ListKind, response: Response | None) -> HttpResponse:
    """The CSRF check reads the whole body, so it comes after the check of the declared size."""
    declared = request.headers.get("Content-Length", "")
    if declared.isdecimal() and int(declared) > kind.most_bytes + FORM_BYTES:
        return _start_page(request, kind, response, UploadForm(kind), is_too_large=True)
    return _upload(request, kind, response)


def preview(request: SignedInRequest, kind: ListKind, import_: Import) -> HttpResponse:
    if not _may_change(import_):
        return redirect(import_)
    try:
        with local_copy(import_) as file:
            return (_submit if request.method == "POST" else _show)(request, kind, import_, file)
    except FileNotFoundError:
        messages.error(request, wording.EXPIRED.text(current_language()))
        return redirect(import_.urls["start"])


@require_POST
def discard(request: SignedInRequest, kind: ListKind, import_: Import) -> HttpResponse:
    with transaction.atomic():
        import_ = Import.objects.select_for_update().get(pk=import_.pk)
        if import_.state != State.DRAFT:
            return redirect(import_)
        import_.delete()
    import_.file.delete(save=False)
    messages.info(request, _("The file was discarded. Nothing was imported."))
    return redirect(import_.urls["start"])


def detail(request: SignedInRequest, kind: ListKind, import_: Import) -> HttpResponse:
    if import_.state == State.DRAFT and import_.file:
        return redirect(import_.urls["preview"])
    job, is_undoing = import_.job, jobs.is_undoing(import_)
    context = {
        "kind": kind,
        "import": import_,
        "counts": {fate: getattr(import_, fate) for fate in FATES},
        "job": job,
        "is_undoing": is_undoing,
        "may_change": _may_change(import_),
        "notes": [note for note in import_.notes if not job or note != job.summary],
        "bad_rows": [] if job and job.is_active else refused_rows.first_reasons(import_),
    }
    if job and job.is_active:
        context |= {
            "no_worker": not Worker.objects.alive().filter(queue=job.queue).exists(),
            "may_cancel": not is_undoing and control.may_control(request.user, job),
        }
    return render(request, "exchange/imports/detail.html", context)


@require_POST
def cancel(request: SignedInRequest, kind: ListKind, import_: Import) -> HttpResponse:
    if import_.state == State.RUNNING and import_.job:
        if not control.may_control(request.user, import_.job):
            raise PermissionDenied
        control.cancel(import_.job)
    return redirect(import_)


def undo(request: SignedInRequest, kind: ListKind, import_: Import) -> HttpResponse:
    if request.method == "POST":
        try:
            jobs.undo(import_, request.user)
        except Refused as refusal:
            messages.error(request, " ".join(kind.reasons(refusal)))
    elif import_.state == State.DONE:
        return render(request, "exchange/imports/undo.html", {"import": import_})
    return redirect(import_)


def download_rejected(request: SignedInRequest, kind: ListKind, import_: Import) -> FileResponse:
    if not import_.rejected:
        raise Http404
    name = f"{refused_rows.file_stem(import_)}.csv"
    try:
        return FileResponse(import_.rejected.open("rb"), as_attachment=True, filename=name)
    except FileNotFoundError:
        raise Http404 from None


def _imports(request: SignedInRequest, kind: ListKind, response: Response | None) -> QuerySet[Import]:
    imports = Import.objects.visible_to(request.user, kind.action)
    return imports.filter(kind=kind.name, response=response).select_related("job", "response")


def _may_change(import_: Import) -> bool:
    """A draft, or an import that failed or was cancelled."""
    is_working = import_.job and import_.job.is_active
    return bool(import_.file) and import_.state not in ENDED and not is_working


@csrf_protect
def _upload(request: SignedInRequest, kind: ListKind, response: Response | None) -> HttpResponse:
    form = UploadForm(kind, request.POST, request.FILES) if request.method == "POST" else UploadForm(kind)
    if form.is_valid():
        if form.cleaned_data["file"].size > kind.most_bytes:
            return _start_page(request, kind, response, form, is_too_large=True)
        try:
            return redirect(_draft(request, kind, response, form.cleaned_data["file"]).urls["preview"])
        except Refused as refusal:
            form.add_error("file", " ".join(kind.reasons(refusal)))
    return _start_page(request, kind, response, form)


def _draft(
    request: SignedInRequest, kind: ListKind, response: Response | None, upload: UploadedFile
) -> Import:
    """Keeps nothing of a file that no choice could make readable."""
    if response and response.closed_at:
        raise Refused.field("file", CLOSED())
    expire_drafts()
    user = request.user
    import_ = Import(
        organisation_id=user.organisation_id,
        user=user,
        user_name=str(user),
        kind=kind.name,
        response=response,
        name=str(upload.name),
    )
    import_.file.save(new_file_name(import_.uid), upload, save=False)
    try:
        with local_copy(import_) as file:
            mapping, earlier = saved_mappings.first_mapping(import_, file, first_layout(import_, file))
    except Refused:
        import_.file.delete(save=False)
        raise
    if mapping != Mapping():
        messages.info(request, _("Read with the choices made for “%(name)s”.") % {"name": earlier})
    import_.mapping = mapping.as_json()
    import_.save()
    return import_


def _start_page(
    request: SignedInRequest,
    kind: ListKind,
    response: Response | None,
    form: UploadForm,
    is_too_large: bool = False,
) -> HttpResponse:
    imports = _imports(request, kind, response)
    context = {
        "kind": kind,
        "response": response,
        "form": form,
        "page": page_of(request, imports.defer("job__problems").order_by("-id"), PAGE_SIZE),
        "max_bytes": str(kind.most_bytes),
        "too_large": _("This file is larger than %(limit)s MB. Split it, for example by province.")
        % {"limit": kind.most_bytes // MEGABYTE},
        "is_too_large": is_too_large,
    }
    return render(request, "exchange/imports/start.html", context, status=413 if is_too_large else 200)


def _show(
    request: SignedInRequest, kind: ListKind, import_: Import, file: Path, refused: MappingForm | None = None
) -> HttpResponse:
    mapping = Mapping.from_json(import_.mapping)
    shown = preview_of(import_, file, mapping)
    form = refused or MappingForm(kind, shown.layout, mapping)
    context = {
        "import": import_,
        "preview": shown,
        "form": form,
        "shown": _digest(mapping),
        "fixed": [
            (field.label, dict(getattr(field.field, "choices", ())).get(field.initial, field.initial))
            for field in form.fixed_fields
            if field.initial
        ],
    }
    return render(request, "exchange/imports/preview.html", context)


def _submit(request: SignedInRequest, kind: ListKind, import_: Import, file: Path) -> HttpResponse:
    """Imports only with the choices whose preview was on the page. Others are previewed first."""
    before = Mapping.from_json(import_.mapping)
    form = MappingForm(kind, layout_or_nothing(import_, file, before), before, request.POST)
    if not form.is_valid():
        return _show(request, kind, import_, file, form)
    mapping = form.chosen()
    with transaction.atomic():
        import_ = Import.objects.select_for_update().get(pk=import_.pk)
        if not _may_change(import_):
            return redirect(import_)
        import_.mapping = mapping.as_json()
        import_.save(update_fields=["mapping"])
        if request.POST.get("import") == _digest(mapping):
            try:
                jobs.start(import_, request.user)
                return redirect(import_)
            except Refused as refusal:
                messages.error(request, " ".join(kind.reasons(refusal)))
        elif "import" in request.POST:
            messages.warning(request, _("Your choices have changed the preview. Check it, then import."))
    return redirect(import_.urls["preview"])


def _digest(mapping: Mapping) -> str:
    return sha256(orjson.dumps(mapping.as_json(), option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]
