"""Sending inspections and their photos, and reading them."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.buildings.api.photos import PICTURE
from screening.buildings.inspections.standing import standing_notices
from screening.buildings.models import Inspection, InspectionPhoto, Notice
from screening.buildings.surveys.views import serve_photo
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import ChoiceOrNullField, MomentField, TextOrNullField
from screening.core.api.schema import refusal
from screening.fieldwork.inspections.filters import NoticeFilter
from screening.fieldwork.inspections.receiving import Conflict, receive_inspection, receive_photo
from screening.fieldwork.inspections.sent import RatingsSerializer, SentInspectionSerializer


class StandingSerializer(serializers.Serializer):
    notice = serializers.ChoiceField(Notice.choices, allow_blank=True, help_text="Empty if none stands.")
    disputed = serializers.BooleanField(help_text="An officer must decide.")
    seen = serializers.ListField(child=serializers.UUIDField(), help_text="For the next inspection's `seen`.")
    inspected_at = MomentField(allow_null=True)
    restrictions = serializers.CharField()


class ReceiptSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    building = serializers.UUIDField(help_text="After a merge, not the one that was sent.")
    notice = serializers.ChoiceField(Notice.choices)
    standing = StandingSerializer()


class InspectionPhotoUploadSerializer(serializers.Serializer):
    image = serializers.FileField(required=False)
    caption = serializers.CharField(max_length=1000, allow_blank=True, default="")


class InspectionPhotoSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    caption = serializers.CharField()
    width = serializers.IntegerField()
    height = serializers.IntegerField()
    sha256 = serializers.CharField(help_text="Of the stored JPEG.")
    image_url = serializers.SerializerMethodField()

    def get_image_url(self, photo: InspectionPhoto) -> str:
        return reverse("api:inspection_photo", args=[photo.inspection.uid, photo.uid])


class NoticeBuildingSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    reference = serializers.CharField()
    name = serializers.CharField()
    district = TextOrNullField(help_text="Four-digit code.")
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    notice = ChoiceOrNullField(Notice.choices, help_text="The notice that stands now.")
    notice_disputed = serializers.BooleanField()
    reinspect_by = serializers.DateField(allow_null=True, help_text="By our own rule.")


class InspectionSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    response = serializers.UUIDField(source="response.uid")
    building = NoticeBuildingSerializer()
    notice = serializers.ChoiceField(Notice.choices)
    stands = serializers.BooleanField(help_text="Among the building's inspections in this response.")
    code = serializers.CharField(help_text="Its public page is /n/CODE/.")
    inspector = serializers.CharField(source="inspector_name", help_text="Their name.")
    licence = serializers.CharField()
    inspected_at = MomentField(help_text="When it arrived, if the phone's clock was wrong.")
    received_at = MomentField()
    went_inside = serializers.BooleanField()
    ratings = RatingsSerializer()
    reason = serializers.CharField()
    restrictions = serializers.CharField()
    barricades = serializers.BooleanField()
    detailed_evaluation = serializers.BooleanField()
    note = serializers.CharField()
    seen = serializers.ListField(child=serializers.UUIDField())
    photos = InspectionPhotoSerializer(many=True)


def _described(inspections: QuerySet[Inspection]) -> QuerySet[Inspection]:
    return inspections.select_related("response", "building").prefetch_related("photos")


@extend_schema_view(get=extend_schema("list_inspections", summary="List inspections"))
class InspectionListView(ListView):
    """With `standing=1`, one for each building: the one whose notice stands."""

    queryset = Inspection.objects.none()  # names the model for the schema
    serializer_class = InspectionSerializer
    filter_form = NoticeFilter

    def get_queryset(self) -> QuerySet[Inspection]:
        return _described(self.valid_form().listed())


class InspectionView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.INSPECT}
    serves_phones = True

    @extend_schema("get_inspection", summary="One inspection", responses=InspectionSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        inspection = get_object_or_404(_described(Inspection.objects.visible_to(self.user)), uid=uid)
        return Response(InspectionSerializer(inspection).data)

    @extend_schema(
        "put_inspection",
        summary="Send an inspection",
        description="The sender makes the UUIDs, so sending twice stores once. It is never edited.",
        request=SentInspectionSerializer,
        responses={
            200: OpenApiResponse(ReceiptSerializer, "Already stored."),
            201: OpenApiResponse(ReceiptSerializer, "Stored."),
            409: refusal("Another inspection has this uid."),
        },
    )
    def put(self, request: Request, uid: UUID) -> Response:
        try:
            inspection, is_new = receive_inspection(self.user, uid, request.data)
        except Conflict:
            why = _("This inspection is already stored with other answers. Send the change as a new one.")
            return Response({"errors": {"uid": [why]}}, status=409)
        building = inspection.building
        receipt = {
            "uid": uid,
            "building": building.uid,
            "notice": inspection.notice,
            "standing": standing_notices([building])[building.pk],
        }
        return Response(receipt, status=201 if is_new else 200)


class InspectionPhotoView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.INSPECT}
    parser_classes = [MultiPartParser]
    serves_phones = True

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """`Accept: image/jpeg` is welcome, though refusals are JSON."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema("get_inspection_photo", summary="The picture", responses=PICTURE)
    def get(self, request: Request, inspection_uid: UUID, uid: UUID) -> HttpResponseBase:
        photos = InspectionPhoto.objects.visible_to(self.user)
        return serve_photo(get_object_or_404(photos, inspection__uid=inspection_uid, uid=uid))

    @extend_schema(
        "put_inspection_photo",
        summary="Add a photo to your own inspection",
        request=InspectionPhotoUploadSerializer,
        responses={
            200: OpenApiResponse(InspectionPhotoSerializer, "Already stored."),
            201: OpenApiResponse(InspectionPhotoSerializer, "Stored."),
            503: refusal("File storage is not working. Send it again later."),
        },
    )
    def put(self, request: Request, inspection_uid: UUID, uid: UUID) -> Response:
        form = InspectionPhotoUploadSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        sent = form.validated_data
        photo, is_new = receive_photo(self.user, inspection_uid, uid, sent.get("image"), sent["caption"])
        return Response(InspectionPhotoSerializer(photo).data, status=201 if is_new else 200)
