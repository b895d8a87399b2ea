from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.serializers import (
    PhotoUploadSerializer,
    SubmissionSerializer,
    building_json,
    photo_json,
    survey_json,
)
from screening.buildings.models import Building
from screening.surveys.editing import may_correct
from screening.surveys.models import Photo, Survey
from screening.surveys.photos import add_photo, remove_photo
from screening.surveys.submission import Conflict, Submission, submit


class BuildingView(ApiView):
    actions_by_method = {"GET": Action.READ}

    def get(self, request: Request, uid: UUID) -> Response:
        building = get_object_or_404(Building.objects.visible_to(self.user), uid=uid)
        return Response(building_json(building, survey_json(building.survey) if building.survey else None))


class SurveyView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.SURVEY}

    def get(self, request: Request, uid: UUID) -> Response:
        return Response(survey_json(get_object_or_404(Survey.objects.visible_to(self.user), uid=uid)))

    def put(self, request: Request, uid: UUID) -> Response:
        sent = SubmissionSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        try:
            survey, added = submit(self.user, Submission(uid=uid, **sent.validated_data))
        except Conflict:
            why = _("This survey was changed elsewhere after you opened it. Both versions are kept.")
            return Response({"errors": {"revision": [why]}}, status=409)
        return Response(survey_json(survey), status=201 if added else 200)


class PhotoView(ApiView):
    actions_by_method = {"PUT": Action.SURVEY, "DELETE": Action.SURVEY}
    parser_classes = [MultiPartParser]

    def put(self, request: Request, survey_uid: UUID, uid: UUID) -> Response:
        survey = self.correctable_survey(survey_uid)
        sent = PhotoUploadSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        labels = dict(sent.validated_data)
        upload = labels.pop("image", None)
        if photo := Photo.objects.filter(uid=uid).first():
            if photo.survey_id != survey.pk:
                raise Http404
            for name, text in labels.items():
                setattr(photo, name, text)
            photo.save(update_fields=list(labels))
            return Response(photo_json(photo))
        if upload is None:
            raise ValidationError({"image": _("No picture was sent.")})
        return Response(photo_json(add_photo(survey, upload, uid, **labels)), status=201)

    def delete(self, request: Request, survey_uid: UUID, uid: UUID) -> Response:
        for photo in self.correctable_survey(survey_uid).photos.filter(uid=uid):
            remove_photo(photo)
        return Response(status=204)

    def correctable_survey(self, uid: UUID) -> Survey:
        survey = get_object_or_404(Survey.objects.visible_to(self.user), uid=uid)
        if not may_correct(self.user, survey):
            raise PermissionDenied
        return survey
