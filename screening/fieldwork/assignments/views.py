from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from codes.facts import FACTS
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.models import User
from screening.buildings.assigning import assign, close, withdraw
from screening.buildings.models import Assignment, Building, Survey
from screening.buildings.surveys.review import withdraw_send_back
from screening.core.language import current_language
from screening.core.shortcuts import refusal_as_error, refusal_as_message
from screening.fieldwork.assignments.forms import AssignForm, OutboxForm
from screening.fieldwork.assignments.outbox_file import MAX_MEGABYTES
from screening.fieldwork.assignments.outbox_upload import take_outbox
from screening.fieldwork.models import OutboxUpload, OutboxUploadQuerySet, Taken

UPLOADS_SHOWN = 50


@requires(Action.ASSIGN)
@require_POST
def assign_building(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), uid=uid)
    form = AssignForm(building, request.POST)
    if not form.is_valid():
        return render(
            request, "fieldwork/assignments/assign.html", {"building": building, "form": form}, status=400
        )
    chosen = form.cleaned_data
    target = building.campus if building.campus and chosen["target"] == "campus" else building
    assign(target, chosen["surveyor"], request.user, chosen["note"])
    messages.success(request, _("Assigned. It reaches the surveyor's phone at its next sync."))
    return redirect(building)


@requires(Action.SURVEY)
@require_POST
def close_assignment(request: SignedInRequest, building_uid: UUID, uid: UUID) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), uid=building_uid)
    close(get_object_or_404(Assignment.objects.visible_to(request.user), uid=uid), request.user)
    messages.success(request, _("The assignment is closed."))
    return redirect(building)


@requires(Action.ASSIGN)
@require_POST
def withdraw_assignment(request: SignedInRequest, building_uid: UUID, uid: UUID) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), uid=building_uid)
    assignment = get_object_or_404(Assignment.objects.visible_to(request.user), uid=uid)
    withdraw(Assignment.objects.filter(pk=assignment.pk), request.user)
    messages.success(request, _("The assignment is closed."))
    return redirect(building)


@requires(Action.REVIEW)
@require_POST
def withdraw_sent_back(request: SignedInRequest, uid: UUID) -> HttpResponse:
    survey = get_object_or_404(Survey.objects.visible_to(request.user, Action.REVIEW), uid=uid)
    with refusal_as_message(request):
        withdraw_send_back(survey, request.user)
        messages.success(request, _("The send-back is withdrawn. The survey awaits review."))
    return redirect(survey.building)


@requires(Action.SURVEY)
@require_http_methods(["GET", "HEAD", "POST"])
def upload_outbox(request: SignedInRequest) -> HttpResponse:
    form = OutboxForm(request.POST, request.FILES) if request.method == "POST" else OutboxForm()
    if form.is_valid():
        with refusal_as_error(form, "file"):
            return redirect(take_outbox(request.user, form.cleaned_data["file"].file))
    uploads = _uploads(request.user).defer("report").order_by("-id")[:UPLOADS_SHOWN]
    context = {"form": form, "uploads": uploads, "megabytes": MAX_MEGABYTES}
    return render(
        request, "fieldwork/assignments/upload_outbox.html", context, status=400 if form.errors else 200
    )


@requires(Action.SURVEY)
@require_safe
def outbox_report(request: SignedInRequest, uid: UUID) -> HttpResponse:
    upload = get_object_or_404(_uploads(request.user), uid=uid)
    for survey in upload.report:
        for line in (survey, *survey["photos"]):
            line["taken"] = Taken(line["taken"])
            for reason in line.get("reasons", ()):
                if fact := FACTS.get(reason["field"]):
                    reason["field"] = fact.label.text(current_language())
                elif reason["field"] in ("file", "image", "surveyed_on", "outcome", "form_version"):
                    reason["field"] = ""  # the reason names it
    return render(request, "fieldwork/assignments/outbox_report.html", {"upload": upload})


@requires(Action.SURVEY)
@require_safe
def outbox_file(request: SignedInRequest, uid: UUID) -> FileResponse:
    upload = get_object_or_404(_uploads(request.user), uid=uid)
    if not upload.file:
        raise Http404
    return FileResponse(upload.file.open("rb"), as_attachment=True, filename=f"outbox-{uid}.json")


def _uploads(user: User) -> OutboxUploadQuerySet:
    uploads = OutboxUpload.objects.visible_to(user)
    return uploads if may(user, Action.RECOVER_OUTBOX) else uploads.filter(uploader=user)
