"""Sending inspections and their photos, and reading them."""

from uuid import UUID

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.buildings.inspections.standing import standing_notices
from screening.buildings.models import Notice
from screening.core.api.base import ApiView
from screening.core.api.schema import refusal
from screening.fieldwork.inspections.receiving import Conflict, receive_inspection, receive_photo
from screening.fieldwork.inspections.sent import SentInspectionSerializer


class StandingSerializer(serializers.Serializer):
    notice = serializers.ChoiceField(Notice.choices, allow_blank=True, help_text="Empty if none stands.")
    disputed = serializers.BooleanField(help_text="An officer must decide.")
    seen = serializers.ListField(child=serializers.UUIDField(), help_text="For the next inspection's `seen`.")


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


class InspectionView(ApiView):
    actions_by_method = {"PUT": Action.INSPECT}
    serves_phones = True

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
        standing = standing_notices([building])[building.pk]
        receipt = {
            "uid": uid,
            "building": building.uid,
            "notice": inspection.notice,
            "standing": {key: standing[key] for key in ("notice", "disputed", "seen")},
        }
        return Response(receipt, status=201 if is_new else 200)


class InspectionPhotoView(ApiView):
    actions_by_method = {"PUT": Action.INSPECT}
    parser_classes = [MultiPartParser]
    serves_phones = True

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
