"""Sending a survey back, and serving its photos."""

import logging
from typing import Any, Protocol
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import add_never_cache_headers, patch_cache_control
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from codes.errors import Refused
from config.storage import StorageUnavailable
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.buildings.models import Photo, Survey
from screening.buildings.surveys.review import AlreadyDecided, Seen, send_back
from screening.core.shortcuts import worded


class SendBackForm(forms.Form):
    revision = forms.UUIDField(widget=forms.HiddenInput)
    review = forms.IntegerField(widget=forms.HiddenInput, required=False)
    comment = forms.CharField(
        label=gettext_lazy("What needs correcting"), max_length=4000, widget=forms.Textarea(attrs={"rows": 2})
    )


logger = logging.getLogger(__name__)


@requires(Action.READ)
@require_safe
def photo(request: SignedInRequest, uid: UUID, small: bool = False) -> HttpResponseBase:
    return serve_photo(get_object_or_404(Photo.objects.visible_to(request.user), uid=uid), small)


class StoredPhoto(Protocol):
    uid: Any
    image: Any
    thumbnail: Any


def serve_photo(found: StoredPhoto, small: bool = False) -> HttpResponseBase:
    uid, stored = found.uid, found.thumbnail if small else found.image
    try:
        response = FileResponse(stored.open("rb"), content_type="image/jpeg", filename=f"{uid}.jpg")
    except FileNotFoundError:
        logger.error("The file of photo %s is missing: %s", uid, stored.name)
        return photo_problem(_("This photo's file is missing from the server. Tell your admin."), 410)
    except StorageUnavailable:
        logger.exception("Photo %s cannot be read", uid)
        return photo_problem(_("Photos cannot be read just now. Try again later."), 503)
    patch_cache_control(response, private=True, max_age=3600)
    return response


def photo_problem(text: str, status: int) -> HttpResponse:
    """Never cached, so the photo shows as soon as it is restored."""
    response = HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
    add_never_cache_headers(response)
    return response


@requires(Action.REVIEW)
@require_POST
def send_survey_back(request: SignedInRequest, uid: UUID) -> HttpResponse:
    survey = get_object_or_404(Survey.objects.visible_to(request.user), uid=uid)
    form = SendBackForm(request.POST)
    if form.is_valid():
        seen = Seen(form.cleaned_data["revision"], form.cleaned_data["review"] or 0)
        try:
            send_back(survey, request.user, form.cleaned_data["comment"], seen)
        except AlreadyDecided as overtaken:
            context = {"survey": survey, "form": form, "review": overtaken.review}
            return render(request, "buildings/surveys/not_sent_back.html", context, status=409)
        except Refused as refusal:
            form.add_error("comment", " ".join(worded(refusal)))
        else:
            if not warn_if_surveyor_is_gone(request, survey):
                messages.success(request, _("Sent back. It reaches the surveyor's phone at its next sync."))
            return redirect(survey.building)
    return render(
        request, "buildings/surveys/not_sent_back.html", {"survey": survey, "form": form}, status=400
    )


def warn_if_surveyor_is_gone(request: SignedInRequest, survey: Survey) -> bool:
    """After sending a survey back. Returns whether it warned."""
    if survey.surveyor and may(survey.surveyor, Action.SURVEY):
        return False
    text = _(
        "%(building)s was sent back, but %(surveyor)s has no working account. Assign it to someone else."
    )
    messages.warning(request, text % {"building": survey.building, "surveyor": survey.surveyor_name})
    return True
