"""Describe a building's frame, run it, and read the run."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from codes import frame as engine
from codes.errors import Refused
from codes.facts.inputs import Errors
from codes.frame.inputs import FRAME_INPUTS, SITE_KEYS
from codes.frame.script import standalone
from codes.frame.stripes import STRIPES
from codes.frame.wording import SAY
from codes.wording import localise
from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.fragility.forms import SuiteForm, last_records
from screening.analysis.fragility.views import find_building
from screening.analysis.frames import describing, presenter, queueing
from screening.analysis.frames.describing import Start
from screening.analysis.frames.drawing import drawings
from screening.analysis.models import FrameRun, FrameVersion, current_revision
from screening.analysis.tools import entries
from screening.analysis.tools.controls import annotate, controls, flat, stated
from screening.buildings.issuing import file_name
from screening.buildings.models import Building
from screening.core.jobs.control import may_control
from screening.core.language import current_language
from screening.core.models import ACTIVE
from screening.core.shortcuts import attachment


class RunForm(SuiteForm):
    stripes = forms.IntegerField(
        label=gettext_lazy("Intensities"),
        help_text=gettext_lazy(
            "The first two are DBE and MCE. With fewer than six, the counts may fix no curve."
        ),
        min_value=2,
        max_value=12,
        initial=STRIPES,
    )


_LARGEST_ROW = 1 + max(len(fact.fields) for fact in FRAME_INPUTS)


@requires(Action.READ)
@require_safe
def version_page(request: SignedInRequest, uid: UUID, number: int | None = None) -> HttpResponse:
    building = find_building(request, uid)
    versions = building.frames.order_by("number")
    version = versions.last() if number is None else get_object_or_404(versions, number=number)
    last = FrameRun.objects.filter(version__building=building).order_by("pk").values("suite__uid").last()
    initial = {"suite": last["suite__uid"]} if last else last_records(request.user, building)
    return _show_version(request, building, version, RunForm(request.user, initial=initial))


@requires(Action.ANALYSE)
@require_http_methods(["GET", "HEAD", "POST"])
def describe(request: SignedInRequest, uid: UUID, number: int | None = None) -> HttpResponse:
    """Starts from a saved version, or else from the survey."""
    building, language = find_building(request, uid), current_language()
    base = None if number is None else get_object_or_404(building.frames, number=number)
    start = Start.of_version(base) if base else Start.of_survey(building)
    revision, posted = str(current_revision(building) or ""), request.POST
    if request.method == "POST":
        typed = entries.posted(FRAME_INPUTS, posted)
        entries.change_rows(FRAME_INPUTS, typed, posted.get(":add", ""), posted.get(":remove", ""))
    else:
        typed = entries.typed(FRAME_INPUTS, start.frame, language)
    assumed, survey_changed = start.still_assumed(typed), posted.get(":revision", revision) != revision
    errors: Errors = {}
    frame = None
    try:
        frame = describing.read(typed)
    except Refused as refused:
        if ":add" not in posted:  # a new row is not wrong before it is filled in
            errors = refused.errors
    if frame and posted.get(":do") == "save" and not survey_changed:
        described = replace(start, frame=frame, assumed=assumed)
        version = describing.save(building, request.user, described, current_revision(building))
        messages.success(request, _("The frame is saved."))
        return redirect(version)
    tree = controls(FRAME_INPUTS, typed)
    context = {
        "building": building,
        "base": base,
        "stale": base and base.is_stale(building),
        "survey_changed": survey_changed,
        "revision": revision,
        "notes": start.notes,
        "problems": annotate(tree, localise(errors, language), dict.fromkeys(assumed, _("Assumed value"))),
        "controls": [each for each in tree if each.path not in SITE_KEYS],
        "site_controls": [each for each in tree if each.path in SITE_KEYS],
        "has_room": len(list(flat(tree))) < entries.MOST_CONTROLS - _LARGEST_ROW,
        "drawings": frame and drawings(frame),
    }
    return render(request, "analysis/frames/describe.html", context)


@requires(Action.READ)
@require_safe
def download_script(request: SignedInRequest, uid: UUID, number: int) -> FileResponse:
    building = find_building(request, uid)
    script = standalone(get_object_or_404(building.frames, number=number).frame)
    name = file_name(building.reference, f"frame-{number}", "py")
    return attachment(name, lambda out: out.write(script.encode()))


@requires(Action.ANALYSE)
@require_POST
def start_run(request: SignedInRequest, uid: UUID, number: int) -> HttpResponse:
    building, form = find_building(request, uid), RunForm(request.user, request.POST)
    version = get_object_or_404(building.frames, number=number)
    if not form.is_valid():
        return _show_version(request, building, version, form)
    chosen = form.cleaned_data
    return redirect(queueing.start(version, request.user, chosen["suite"], chosen["stripes"]))


@requires(Action.READ)
@require_safe
@never_cache
def run_page(request: SignedInRequest, uid: UUID, run_uid: UUID) -> HttpResponse:
    building = find_building(request, uid)
    run = _run(building, run_uid)
    context = presenter.progress(run, request.user) | presenter.workings(run)
    if run.finished_at:
        context |= presenter.comparison(run, building, building.fragility_runs.filter(is_latest=True).first())
    context |= {"building": building, "run": run, "stale": run.version.is_stale(building)}
    return render(request, "analysis/frames/run.html", context)


@requires(Action.ANALYSE)
@require_POST
def cancel_run(request: SignedInRequest, uid: UUID, run_uid: UUID) -> HttpResponse:
    run = _run(find_building(request, uid), run_uid)
    if not all(may_control(request.user, job) for job in queueing.jobs_of(run).filter(state__in=ACTIVE)):
        raise PermissionDenied
    if not queueing.cancel(run):
        messages.info(request, _("This run had already ended."))
    return redirect(run)


@requires(Action.ANALYSE)
@require_POST
def resume_run(request: SignedInRequest, uid: UUID, run_uid: UUID) -> HttpResponse:
    run = _run(find_building(request, uid), run_uid)
    if not queueing.resume(run, request.user):
        messages.info(request, _("This run is already under way or finished."))
    return redirect(run)


def _show_version(
    request: SignedInRequest, building: Building, version: FrameVersion | None, form: RunForm
) -> HttpResponse:
    runs = FrameRun.objects.filter(version__building=building).order_by("-pk")
    context: dict[str, Any] = {
        "building": building,
        "version": version,
        "form": form,
        "install": None if engine.available() else SAY["install"](),
        "versions": building.frames.order_by("-number").values("number", "author_name", "created_at"),
        "runs": runs.values(
            "uid", "version__number", "suite__name", "author_name", "created_at", "finished_at"
        ),
    }
    if version:
        tree = controls(FRAME_INPUTS, entries.typed(FRAME_INPUTS, version.frame, current_language()))
        annotate(tree, {}, dict.fromkeys(version.assumed, _("Assumed value")))
        context |= {
            "stale": version.is_stale(building),
            "notes": version.notes,
            "drawings": drawings(version.frame),
            "stated": list(stated(tree)),
        }
    return render(request, "analysis/frames/version.html", context)


def _run(building: Building, uid: UUID) -> FrameRun:
    runs = FrameRun.objects.filter(version__building=building).select_related("version__building", "suite")
    return get_object_or_404(runs, uid=uid)
