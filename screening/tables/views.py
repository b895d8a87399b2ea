import io
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from codes.errors import Refused
from codes.wording import render as in_words
from codes.working import OFFICIAL
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Building
from screening.buildings.rebuilding import rebuild
from screening.common.language import current_language
from screening.jobs.control import submit
from screening.surveys.jobs import NOT_RESCORED, RESCORED
from screening.tables.editions import edition_of, editions_around
from screening.tables.effect import changed_cells, effect_on
from screening.tables.files import write_table
from screening.tables.forms import UploadForm
from screening.tables.jobs import RESCORE_ALL, TRY_TABLE, rescorable
from screening.tables.models import Switch, TableName, Upload
from screening.tables.switching import switch
from screening.tables.verdicts import unacknowledged

# With more buildings than these, the work is a job.
TRIED_AT_ONCE = 1_000
RESCORED_AT_ONCE = 50


@requires(Action.ADMINISTER)
@require_http_methods(["GET", "HEAD", "POST"])
def index(request: SignedInRequest) -> HttpResponse:
    user = request.user
    form = UploadForm(user, request.POST, request.FILES) if request.method == "POST" else UploadForm(user)
    if form.is_valid():
        return redirect(form.save())
    edition = edition_of(user.organisation_id)
    buildings = Building.objects.visible_to(user)
    tables = [
        {
            "name": name,
            "cells": len(edition.tables[name]),
            "official": sum(cell.provenance in OFFICIAL for cell in edition.tables[name].values()),
        }
        for name in TableName
    ]
    context = {
        "form": form,
        "edition": edition.name,
        "tables": tables,
        "uploads": Upload.objects.visible_to(user).defer("rows", "effect").order_by("-id"),
        "behind": buildings.filter(result__isnull=False).exclude(result__edition=edition.name).count(),
        "flagged": unacknowledged(buildings).count(),
    }
    return render(request, "tables/index.html", context, status=400 if form.errors else 200)


@requires(Action.ADMINISTER)
@require_safe
def download(request: SignedInRequest, table: str) -> HttpResponse:
    if table not in TableName.values:
        raise Http404
    edition, out = edition_of(request.user.organisation_id), io.BytesIO()
    write_table(out, edition, table)
    headers = {"Content-Disposition": f'attachment; filename="{table}-{edition.name}.csv"'}
    return HttpResponse(out.getvalue(), content_type="text/csv; charset=utf-8", headers=headers)


@requires(Action.ADMINISTER)
@require_safe
def upload_page(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = _find(request, uid)
    now, then = editions_around(upload)
    buildings = Building.objects.visible_to(request.user)
    if (count := buildings.count()) <= TRIED_AT_ONCE:
        effect = effect_on(buildings, now, then)
    else:
        effect = upload.effect if upload.effect.get("editions") == [now.name, then.name] else {}
    context = {
        "upload": upload,
        "cells": changed_cells(now, then, upload.table),
        "size": len(now.tables[upload.table]),
        "count": count,
        "effect": effect,
        "switches": list(upload.switches.all()),
    }
    return render(request, "tables/upload.html", context)


@requires(Action.ADMINISTER)
@require_POST
def try_upload(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = _find(request, uid)
    params = {"upload": str(uid), "editions": [edition.name for edition in editions_around(upload)]}
    try:
        return redirect(
            submit(TRY_TABLE, request.user, params, Building.objects.visible_to(request.user).count())
        )
    except Refused as refusal:
        return _refused(request, refusal, upload.get_absolute_url())


@requires(Action.ADMINISTER)
@require_POST
def switch_upload(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = _find(request, uid)
    try:
        switch(upload, request.user, request.POST.getlist("seen"))
    except Refused as refusal:
        return _refused(request, refusal, upload.get_absolute_url())
    messages.success(request, _("The tables have changed. Phones get them at their next sync."))
    return _rescore(request)


@requires(Action.ADMINISTER)
@require_POST
def discard(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """One that was ever applied stays: results name it."""
    never_applied = Upload.objects.visible_to(request.user).filter(switches=None)
    with transaction.atomic():
        get_object_or_404(never_applied.select_for_update(of=["self"]), uid=uid).delete()
    return redirect("tables:index")


@requires(Action.ADMINISTER)
@require_POST
def rescore(request: SignedInRequest) -> HttpResponse:
    return _rescore(request)


def _rescore(request: SignedInRequest) -> HttpResponse:
    user, buildings = request.user, rescorable(request.user)
    if (count := buildings.count()) > RESCORED_AT_ONCE:
        # A job that began before the last switch is not the same job.
        last = (
            Switch.objects.filter(upload__organisation=user.organisation_id)
            .values_list("pk", flat=True)
            .last()
        )
        try:
            return redirect(submit(RESCORE_ALL, user, {"switch": last}, count))
        except Refused as refusal:
            return _refused(request, refusal, "tables:index")
    done = rebuild(buildings)
    for reference in done.unscorable:
        messages.warning(request, in_words(NOT_RESCORED(reference=reference), current_language()))
    said = RESCORED(checked=done.checked, renewed=done.rescored, moved=done.moved)
    messages.info(request, in_words(said, current_language()))
    return redirect("tables:index")


def _find(request: SignedInRequest, uid: UUID) -> Upload:
    return get_object_or_404(Upload.objects.visible_to(request.user), uid=uid)


def _refused(request: SignedInRequest, refusal: Refused, back: str) -> HttpResponse:
    for reasons in refusal.by_field(current_language()).values():
        messages.error(request, " ".join(reasons))
    return redirect(back)
