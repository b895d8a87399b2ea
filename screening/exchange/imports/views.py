"""Upload a file, follow its import and undo it."""

import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs import control as jobs
from screening.core.models import Worker
from screening.exchange.imports import jobs as control
from screening.exchange.imports import refused_rows, saved_mappings
from screening.exchange.imports.forms import UploadForm
from screening.exchange.imports.jobs import UNDO
from screening.exchange.imports.preview import first_layout, reasons
from screening.exchange.imports.uploads import expire_drafts
from screening.exchange.models import Import, SavedMapping, State, new_file_name
from screening.files.limits import MAX_BYTES, MEGABYTE, check_bytes

PAGE_SIZE = 20
FORM_BYTES = 64 * 1024  # what a request holds beside the file


@requires(Action.MANAGE_INVENTORY)
@never_cache
@csrf_exempt
def start(request: SignedInRequest) -> HttpResponse:
    """The CSRF check reads the whole body, so it comes after the check of the declared size."""
    declared = request.headers.get("Content-Length", "")
    if declared.isdecimal() and int(declared) > MAX_BYTES + FORM_BYTES:
        return _start_page(request, UploadForm(), is_too_large=True)
    return _upload(request)


@requires(Action.MANAGE_INVENTORY)
@never_cache
def detail(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    import_ = visible_import(request, uid)
    if import_.state == State.DRAFT and import_.file:
        return redirect("imports:map", uid)
    job = import_.job
    is_undoing = bool(job and job.kind == UNDO.name)
    context = {
        "import": import_,
        "job": job,
        "is_undoing": is_undoing,
        "may_change": may_change(import_),
        "notes": [note for note in import_.notes if not job or note != job.summary],
        "bad_rows": [] if job and job.is_active else refused_rows.first_reasons(import_),
    }
    if job and job.is_active:
        context |= {
            "no_worker": not Worker.objects.alive().filter(queue=job.queue).exists(),
            "may_cancel": not is_undoing and jobs.may_control(request.user, job),
        }
    return render(request, "exchange/imports/detail.html", context)


@requires(Action.MANAGE_INVENTORY)
@require_POST
def cancel(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    import_ = visible_import(request, uid)
    if import_.state == State.RUNNING and import_.job:
        if not jobs.may_control(request.user, import_.job):
            raise PermissionDenied
        jobs.cancel(import_.job)
    return redirect("imports:detail", uid)


@requires(Action.MANAGE_INVENTORY)
@never_cache
def undo(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    import_ = visible_import(request, uid)
    if request.method == "POST":
        try:
            control.undo(import_, request.user)
        except Refused as refusal:
            messages.error(request, " ".join(reasons(refusal)))
    elif import_.state == State.DONE:
        return render(request, "exchange/imports/undo.html", {"import": import_})
    return redirect("imports:detail", uid)


@requires(Action.MANAGE_INVENTORY)
@never_cache
def download_rejected(request: SignedInRequest, uid: uuid.UUID) -> FileResponse:
    import_ = visible_import(request, uid)
    if not import_.rejected:
        raise Http404
    name = f"{refused_rows.file_stem(import_)}.csv"
    try:
        return FileResponse(import_.rejected.open("rb"), as_attachment=True, filename=name)
    except FileNotFoundError:
        raise Http404 from None


@requires(Action.MANAGE_INVENTORY)
@require_POST
def forget_mapping(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    get_object_or_404(SavedMapping.objects.visible_to(request.user), uid=uid).delete()
    messages.info(request, _("Those choices will no longer be offered."))
    return redirect("imports:start")


def visible_import(request: SignedInRequest, uid: uuid.UUID) -> Import:
    return get_object_or_404(Import.objects.visible_to(request.user).select_related("job"), uid=uid)


def may_change(import_: Import) -> bool:
    """A draft, or an import that failed or was cancelled."""
    is_working = import_.job and import_.job.is_active
    return bool(import_.file) and import_.state not in (State.DONE, State.UNDONE) and not is_working


@csrf_protect
def _upload(request: SignedInRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            return redirect("imports:map", _draft(request, form.cleaned_data["file"]).uid)
        except Refused as refusal:
            form.add_error("file", " ".join(reasons(refusal)))
    return _start_page(request, form)


def _draft(request: SignedInRequest, upload: UploadedFile) -> Import:
    """Keeps nothing of a file that no choice could make readable."""
    check_bytes(upload.size or 0)
    expire_drafts()
    user, name = request.user, str(upload.name)
    import_ = Import(organisation_id=user.organisation_id, user=user, user_name=str(user), name=name)
    import_.file.save(new_file_name(import_.uid), upload, save=False)
    try:
        with control.local_copy(import_) as path:
            layout = first_layout(path, name)
            mapping = saved_mappings.first_mapping(user, path, name, layout)
    except Refused:
        import_.file.delete(save=False)
        raise
    if earlier := refused_rows.source_of(user, name):
        mapping = refused_rows.mapping_for(earlier, layout)
        why = _("These are the refused rows of “%(name)s”, so they start with that import’s choices.")
        messages.info(request, why % {"name": earlier.name})
    import_.mapping = mapping.as_json()
    import_.save()
    return import_


def _start_page(request: SignedInRequest, form: UploadForm, is_too_large: bool = False) -> HttpResponse:
    imports = Import.objects.visible_to(request.user).select_related("job").order_by("-id")
    context = {
        "form": form,
        "page": Paginator(imports.defer("job__problems"), PAGE_SIZE).get_page(request.GET.get("page")),
        "saved_mappings": SavedMapping.objects.visible_to(request.user).order_by("name"),
        "max_bytes": str(MAX_BYTES),
        "too_large": _("This file is larger than %(limit)s MB. Split it, for example by province.")
        % {"limit": MAX_BYTES // MEGABYTE},
        "is_too_large": is_too_large,
    }
    return render(request, "exchange/imports/start.html", context, status=413 if is_too_large else 200)
