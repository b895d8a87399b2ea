from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.filters import PhotoFilter, visible_photos
from screening.api.listing import ListView
from screening.api.replies import TEXT, page_of, ref
from screening.api.schema import reply
from screening.api.serializers import PhotoUploadSerializer, photo_json
from screening.surveys import views as survey_pages
from screening.surveys.editing import may_correct
from screening.surveys.models import Photo, Survey
from screening.surveys.photos import add_photo, relabel_photo, remove_photo


@extend_schema_view(
    get=extend_schema(
        "list_photos", summary="List photos", responses={200: reply(page_of("Photo"), "A page.")}
    )
)
class PhotoListView(ListView):
    filter_class = PhotoFilter

    def rows(self, chosen: PhotoFilter) -> QuerySet[Photo]:
        return visible_photos(self.user).filter(chosen.condition())

    def describe(self, page: list[Photo]) -> list[dict[str, Any]]:
        return [_placed_photo_json(photo) for photo in page]


class PhotoDetailView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_photo", summary="One photo's details", responses={200: reply(ref("Photo"), "Found.")})
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(_placed_photo_json(get_object_or_404(visible_photos(self.user), uid=uid)))


PICTURE = {
    (200, "image/jpeg"): reply(TEXT | {"format": "binary"}, "An upright JPEG with no metadata."),
    (410, "text/plain"): reply(TEXT, "The file is missing from the server."),
    (503, "text/plain"): reply(TEXT, "File storage is not working. Try again later."),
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
            200: reply(ref("SentPhoto"), "Already stored. Its labels are updated."),
            201: reply(ref("SentPhoto"), "Stored."),
            503: reply(ref("Errors"), "File storage is not working. Send it again later."),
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
            return Response(photo_json(photo))
        if upload is None:
            raise ValidationError({"image": _("No picture was sent.")})
        return Response(photo_json(add_photo(survey, upload, uid, str(self.user), **labels)), status=201)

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


def _placed_photo_json(photo: Photo) -> dict[str, Any]:
    place = {"survey": photo.survey.uid, "building": photo.survey.building.uid}
    return photo_json(photo) | place | {"created_at": photo.created_at}
