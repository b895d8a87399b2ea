from typing import Any
from uuid import UUID

import django_filters as filters
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Photo, PhotoTag, Survey
from screening.buildings.surveys import views as survey_pages
from screening.buildings.surveys.photos import add_photo, relabel_photo, remove_photo
from screening.buildings.surveys.recording import may_correct
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import MomentField, PathField
from screening.core.api.schema import refusal


class PhotoUploadSerializer(serializers.Serializer):
    image = serializers.FileField(required=False)
    tag = serializers.ChoiceField(PhotoTag.choices, allow_blank=True, required=False)
    caption = serializers.CharField(max_length=1000, allow_blank=True, required=False)


class SentPhotoSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    tag = serializers.ChoiceField(PhotoTag.choices, allow_blank=True)
    caption = serializers.CharField()
    url = PathField("surveys:photo", help_text="For a signed-in browser. With a token, use image_url.")
    thumbnail_url = PathField("surveys:thumbnail", help_text="Likewise. With a token, use small_image_url.")
    image_url = PathField("api:image")
    small_image_url = PathField("api:small_image")
    width = serializers.IntegerField()
    height = serializers.IntegerField()
    sha256 = serializers.CharField(help_text="Of the stored JPEG.")


class PhotoSerializer(SentPhotoSerializer):
    survey = serializers.UUIDField(source="survey.uid")
    building = serializers.UUIDField(source="survey.building.uid")
    created_at = MomentField()


class PhotoFilter(filters.FilterSet):
    building = filters.UUIDFilter("survey__building__uid", label="The building's uid")
    survey = filters.UUIDFilter("survey__uid", label="The survey's uid")
    tag = filters.ChoiceFilter(choices=PhotoTag.choices, label="What it shows")


def visible_photos(user: User) -> QuerySet[Photo]:
    survey = Survey.objects.visible_to(user).filter(pk=OuterRef("survey"))
    return Photo.objects.current().filter(Exists(survey)).select_related("survey__building")


@extend_schema_view(get=extend_schema("list_photos", summary="List photos"))
class PhotoListView(ListView):
    """The photos of each survey's latest revision."""

    queryset = Photo.objects.none()  # names the model for the schema
    serializer_class = PhotoSerializer
    filterset_class = PhotoFilter

    def get_queryset(self) -> QuerySet[Photo]:
        return visible_photos(self.user)


class PhotoDetailView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_photo", summary="One photo's details", responses=PhotoSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(PhotoSerializer(get_object_or_404(visible_photos(self.user), uid=uid)).data)


PICTURE = {
    (200, "image/jpeg"): OpenApiResponse(OpenApiTypes.BINARY, "An upright JPEG with no metadata."),
    (410, "text/plain"): OpenApiResponse(str, "The file is missing from the server."),
    (503, "text/plain"): OpenApiResponse(str, "File storage is not working. Try again later."),
}


class ImageView(ApiView):
    actions_by_method = {"GET": Action.READ}
    small = False

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """`Accept: image/jpeg` is welcome, though refusals are JSON."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema("get_image", summary="The picture", responses=PICTURE)
    def get(self, request: Request, uid: UUID) -> HttpResponseBase:
        get_object_or_404(visible_photos(self.user), uid=uid)
        return survey_pages.photo(request, uid, small=self.small)


@extend_schema_view(get=extend_schema("get_small_image", summary="A small copy of the picture"))
class SmallImageView(ImageView):
    small = True


@extend_schema(tags=["photos"])
class PhotoView(ApiView):
    actions_by_method = {"PUT": Action.SURVEY, "DELETE": Action.SURVEY}
    parser_classes = [MultiPartParser]
    serves_phones = True

    @extend_schema(
        "put_photo",
        summary="Add or relabel a photo",
        request=PhotoUploadSerializer,
        responses={
            200: OpenApiResponse(SentPhotoSerializer, "Already stored. Its labels are updated."),
            201: OpenApiResponse(SentPhotoSerializer, "Stored."),
            503: refusal("File storage is not working. Send it again later."),
        },
    )
    def put(self, request: Request, survey_uid: UUID, uid: UUID) -> Response:
        survey = self.correctable_survey(survey_uid)
        sent = PhotoUploadSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        labels = dict(sent.validated_data)
        upload = labels.pop("image", None)
        if Photo.objects.filter(uid=uid).exclude(survey=survey).exists():
            raise Http404
        if photo := relabel_photo(survey, uid, str(self.user), **labels):
            return Response(SentPhotoSerializer(photo).data)
        if upload is None:
            raise ValidationError({"image": _("No picture was sent.")})
        photo = add_photo(survey, upload, uid, str(self.user), **labels)
        return Response(SentPhotoSerializer(photo).data, status=201)

    @extend_schema("delete_photo", summary="Remove a photo", responses={204: None})
    def delete(self, request: Request, survey_uid: UUID, uid: UUID) -> Response:
        remove_photo(self.correctable_survey(survey_uid), uid, str(self.user))
        return Response(status=204)

    def correctable_survey(self, uid: UUID) -> Survey:
        # A deleted building's too: photos still on a phone must not be lost.
        survey = get_object_or_404(Survey, organisation=self.user.organisation_id, uid=uid)
        if not may_correct(self.user, survey):
            raise PermissionDenied
        return survey
