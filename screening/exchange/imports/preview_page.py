"""The page on which an officer checks how a file is read, corrects it and starts the import."""

import uuid
from pathlib import Path

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.exchange.imports import jobs, saved_mappings
from screening.exchange.imports.forms import MappingForm
from screening.exchange.imports.preview import layout_or_nothing, preview_of, reasons
from screening.exchange.imports.views import may_change, visible_import
from screening.exchange.models import Import, State
from screening.files.mapping import Mapping


@requires(Action.MANAGE_INVENTORY)
@never_cache
def map_columns(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    import_ = visible_import(request, uid)
    if not may_change(import_):
        return redirect("imports:detail", uid)
    try:
        with jobs.local_copy(import_) as path:
            return (_submit if request.method == "POST" else _show)(request, import_, path)
    except FileNotFoundError:
        messages.error(request, _("The uploaded file is no longer stored. Upload it again."))
        return redirect("imports:start")


@requires(Action.MANAGE_INVENTORY)
@require_POST
def discard(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    with transaction.atomic():
        import_ = _locked(visible_import(request, uid))
        if import_.state != State.DRAFT:
            return redirect("imports:detail", uid)
        import_.delete()
    import_.file.delete(save=False)
    messages.info(request, _("The file was discarded. Nothing was imported."))
    return redirect("imports:start")


def _show(
    request: SignedInRequest, import_: Import, path: Path, refused_form: MappingForm | None = None
) -> HttpResponse:
    mapping = Mapping.from_json(import_.mapping)
    preview = preview_of(path, import_.name, mapping)
    context = {
        "import": import_,
        "preview": preview,
        "form": refused_form or MappingForm(preview.layout, mapping),
        "saved": saved_mappings.in_use(request.user, preview.layout.headers, mapping),
    }
    return render(request, "exchange/imports/preview.html", context)


def _submit(request: SignedInRequest, import_: Import, path: Path) -> HttpResponse:
    before = Mapping.from_json(import_.mapping)
    form = MappingForm(layout_or_nothing(path, import_.name, before), before, request.POST)
    if not form.is_valid():
        return _show(request, import_, path, form)
    mapping = form.chosen()
    then = None if form.changes_table else request.POST.get("then")
    if then and not _is_usable(request, import_, path, mapping):
        then = None
    with transaction.atomic():
        import_ = _locked(import_)
        if not may_change(import_):
            return redirect("imports:detail", import_.uid)
        import_.mapping = mapping.as_json()
        import_.save(update_fields=["mapping"])
        if then == "import":
            try:
                jobs.start(import_, request.user)
                return redirect("imports:detail", import_.uid)
            except Refused as refusal:
                messages.error(request, " ".join(reasons(refusal)))
    if then == "save":
        saved_mappings.save(request.user, import_.name, form.layout.headers, mapping)
        messages.success(
            request, _("Saved. These choices will be offered for any file with the same columns.")
        )
    return redirect("imports:map", import_.uid)


def _is_usable(request: SignedInRequest, import_: Import, path: Path, mapping: Mapping) -> bool:
    preview = preview_of(path, import_.name, mapping)
    if preview.refusal or not (preview.good or preview.is_partial):
        messages.error(request, _("With these choices no row can be imported. The reasons are below."))
        return False
    return True


def _locked(import_: Import) -> Import:
    return Import.objects.select_for_update().get(pk=import_.pk)
