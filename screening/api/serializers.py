from datetime import date, timedelta
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers

from screening.surveys.models import FORM_VERSION, Photo, PhotoTag, Survey

EARLIEST_SURVEY = date(1990, 1, 1)


class PositionSerializer(serializers.Serializer):
    method = serializers.ChoiceField(["gps", "manual"], required=False)
    accuracy_m = serializers.FloatField(min_value=0, max_value=1e8, allow_null=True, required=False)
    taken_at = serializers.DateTimeField(allow_null=True, required=False)

    def validate(self, position: dict[str, Any]) -> dict[str, Any]:
        if not position.get("method"):
            return {}
        taken_at = position.get("taken_at")
        return {
            "method": position["method"],
            # A moved pin no longer has the receiver's accuracy.
            "accuracy_m": position.get("accuracy_m") if position["method"] == "gps" else None,
            "taken_at": taken_at and taken_at.isoformat(),
        }


class SubmissionSerializer(serializers.Serializer):
    revision = serializers.UUIDField()
    base_revision = serializers.UUIDField(allow_null=True, default=None)
    building = serializers.UUIDField()
    form_version = serializers.IntegerField(min_value=1, max_value=FORM_VERSION, default=FORM_VERSION)
    surveyed_on = serializers.DateField()
    facts = serializers.DictField()
    members = serializers.DictField(default=dict)
    position = PositionSerializer(default=dict)

    def validate_surveyed_on(self, day: date) -> date:
        # A day's grace for time zones.
        if not EARLIEST_SURVEY <= day <= timezone.localdate() + timedelta(days=1):
            raise serializers.ValidationError(_("The survey date is in the future, or too long ago."))
        return day


class PhotoUploadSerializer(serializers.Serializer):
    image = serializers.FileField(required=False)
    tag = serializers.ChoiceField(PhotoTag.choices, allow_blank=True, required=False)
    caption = serializers.CharField(max_length=1000, allow_blank=True, required=False)


def photo_json(photo: Photo) -> dict[str, Any]:
    return {
        "uid": photo.uid,
        "tag": photo.tag,
        "caption": photo.caption,
        "url": reverse("surveys:photo", args=[photo.uid]),
        "thumbnail_url": reverse("surveys:thumbnail", args=[photo.uid]),
    }


def survey_json(survey: Survey) -> dict[str, Any]:
    revision = survey.latest_revision()
    result = revision.latest_result()
    return {
        "uid": survey.uid,
        "revision": revision.uid,
        "number": revision.number,
        "building": survey.building.uid,
        "reference": survey.building.reference,
        "building_url": survey.building.get_absolute_url(),
        "state": survey.state,
        "source": survey.source,
        "surveyed_on": survey.surveyed_on,
        "facts": revision.facts,
        "members": revision.members,
        "position": revision.position,
        "risk": {"level": result.risk_level, "detailed_evaluation": result.detailed_evaluation},
        "photos": [photo_json(photo) for photo in survey.photos.all()],
    }
