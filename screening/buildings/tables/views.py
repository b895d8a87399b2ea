"""The pages for scoring tables, and for the verdicts that they changed."""

import io
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from codes.wording import render as in_words
from codes.working import OFFICIAL
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.jobs import NOT_RESCORED, RESCORED
from screening.buildings.models import Building, TableName, TableSwitch, TableUpload
from screening.buildings.rebuilding import rebuild
from screening.buildings.tables.editions import edition_of, editions_around, switch
from screening.buildings.tables.effect import changed_cells, effect_on
from screening.buildings.tables.files import write_table
from screening.buildings.tables.forms import UploadForm
from screening.buildings.tables.jobs import RESCORE_ALL, TRY_TABLE, rescorable
from screening.buildings.tables.verdicts import unacknowledged
from screening.core.jobs.control import submit
from screening.core.language import current_language
from screening.core.shortcuts import page_of, refusal_as_message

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
        "uploads": TableUpload.objects.visible_to(user).defer("rows", "effect").order_by("-id"),
        "behind": buildings.filter(result__isnull=False).exclude(result__edition=edition.name).count(),
        "flagged": unacknowledged(buildings).count(),
    }
    return render(request, "buildings/tables/index.html", context, status=400 if form.errors else 200)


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
    return render(request, "buildings/tables/upload.html", context)


@requires(Action.ADMINISTER)
@require_POST
def try_upload(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = _find(request, uid)
    params = {"upload": str(uid), "editions": [edition.name for edition in editions_around(upload)]}
    size = Building.objects.visible_to(request.user).count()
    with refusal_as_message(request):
        return redirect(submit(TRY_TABLE, request.user, params, size))
    return redirect(upload)


@requires(Action.ADMINISTER)
@require_POST
def switch_upload(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = _find(request, uid)
    with refusal_as_message(request):
        switch(upload, request.user, request.POST.getlist("seen"))
        messages.success(request, _("The tables have changed. Phones get them at their next sync."))
        return _rescore(request)
    return redirect(upload)


@requires(Action.ADMINISTER)
@require_POST
def discard(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """Delete an upload, unless it was ever applied: stored results name it."""
    never_applied = TableUpload.objects.visible_to(request.user).filter(switches=None)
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
        switches = TableSwitch.objects.filter(upload__organisation=user.organisation_id)
        params = {"switch": switches.values_list("pk", flat=True).last()}
        with refusal_as_message(request):
            return redirect(submit(RESCORE_ALL, user, params, count))
        return redirect("tables:index")
    done = rebuild(buildings)
    for reference in done.unscorable:
        messages.warning(request, in_words(NOT_RESCORED(reference=reference), current_language()))
    said = RESCORED(checked=done.checked, renewed=done.rescored, moved=done.moved)
    messages.info(request, in_words(said, current_language()))
    return redirect("tables:index")


def _find(request: SignedInRequest, uid: UUID) -> TableUpload:
    return get_object_or_404(TableUpload.objects.visible_to(request.user), uid=uid)


@requires(Action.REVIEW)
@require_safe
def verdicts(request: SignedInRequest) -> HttpResponse:
    flags = unacknowledged(Building.objects.visible_to(request.user, Action.REVIEW))
    flags = flags.select_related("before", "after__revision__survey__building").order_by("id")
    page = page_of(request, flags.defer("before__packed", "after__packed"))
    return render(request, "buildings/tables/verdicts.html", {"page": page})


@requires(Action.REVIEW)
@require_POST
def acknowledge(request: SignedInRequest) -> HttpResponse:
    """Only the flags that were on the reviewer's screen: a verdict that changed again has a new one."""
    keys = [key for key in request.POST.getlist("flag") if key.isdecimal() and len(key) < 18]
    buildings = Building.objects.visible_to(request.user, Action.REVIEW)
    flags = unacknowledged(buildings).filter(pk__in=keys)
    building = buildings.filter(result__in=flags.values("after")).first() if "stay" in request.POST else None
    count = flags.update(acknowledged_at=timezone.now(), reviewer_name=str(request.user))
    messages.info(request, _("Changed verdicts acknowledged: %(count)s.") % {"count": count})
    return redirect(building or "tables:verdicts")
