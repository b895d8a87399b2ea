import math
from collections.abc import Iterable
from copy import copy
from datetime import date, timedelta
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from screening.api.replies import ref
from screening.buildings.models import Building
from screening.common.language import local_date
from screening.surveys.models import Outcome, Photo, PhotoTag, Result, Review, Revision, Survey
from screening.surveys.versions import FORM_VERSION

EARLIEST_SURVEY = date(1990, 1, 1)


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


@extend_schema_field(ref("Facts"))
class FactsField(serializers.DictField):
    """`read_facts` checks what it holds."""


class QuickSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, Any]:
        """DRF builds each field anew for every request, which takes longer than scoring the survey."""
        return {name: copy(field) for name, field in self._declared_fields.items()}


class PointSerializer(serializers.Serializer):
    latitude = FiniteField(min_value=-90, max_value=90)
    longitude = FiniteField(min_value=-180, max_value=180)


class PositionSerializer(QuickSerializer):
    method = serializers.ChoiceField(["gps", "manual"], required=False)
    accuracy_m = FiniteField(min_value=0, max_value=1e8, allow_null=True, required=False)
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


class SubmissionSerializer(QuickSerializer):
    revision = serializers.UUIDField()
    base_revision = serializers.UUIDField(allow_null=True, default=None)
    building = serializers.UUIDField()
    form_version = serializers.IntegerField(default=FORM_VERSION)
    surveyed_on = serializers.DateField()
    outcome = serializers.ChoiceField(Outcome.choices, default=Outcome.SURVEYED.value)
    campus = serializers.UUIDField(allow_null=True, default=None)
    earlier_revisions = serializers.ListField(child=serializers.UUIDField(), max_length=1000, default=list)
    facts = FactsField(default=dict)
    members = serializers.DictField(default=dict)
    position = PositionSerializer(default=dict)

    def validate_surveyed_on(self, day: date) -> date:
        today = timezone.localdate()
        if day > today + timedelta(days=1):  # a day's grace for time zones
            why = _(
                "The survey date is in the future: today is %(today)s. "
                "Correct the date, check the phone's clock and send again."
            )
        elif day < EARLIEST_SURVEY:
            why = _(
                "The survey date is too long ago: today is %(today)s. "
                "Correct the date, check the phone's clock and send again."
            )
        else:
            return day
        raise serializers.ValidationError(why % {"today": local_date(today)})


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
        "image_url": reverse("api:image", args=[photo.uid]),
        "small_image_url": reverse("api:small_image", args=[photo.uid]),
        "width": photo.width,
        "height": photo.height,
        "sha256": photo.sha256,
    }


def risk_json(scored: Building | Result) -> dict[str, Any]:
    return {"level": scored.risk_level, "detailed_evaluation": scored.detailed_evaluation}


def building_json(building: Building, survey: dict[str, Any] | None) -> dict[str, Any]:
    return {
        "uid": building.uid,
        "reference": building.reference,
        "url": building.get_absolute_url(),
        "survey": survey,
    }


def survey_json(survey: Survey) -> dict[str, Any]:
    return surveys_json(Survey.objects.filter(pk=survey.pk))[survey.pk]


def surveys_json(surveys: QuerySet[Survey]) -> dict[int, dict[str, Any]]:
    """By key, in two queries however many there are."""
    last = Revision.objects.filter(survey=OuterRef("survey")).order_by("-number")
    results = Result.objects.filter(revision=OuterRef("pk")).order_by("-id")
    reviews = Review.objects.filter(survey=OuterRef("survey"), decision=OuterRef("survey__state")).order_by(
        "-id"
    )
    revisions = (
        Revision.objects.filter(survey__in=surveys, pk=Subquery(last.values("pk")[:1]))
        .annotate(
            result=Subquery(results.values("pk")[:1]),
            risk_level=Subquery(results.values("risk_level")[:1]),
            detailed_evaluation=Subquery(results.values("detailed_evaluation")[:1]),
            comment=Subquery(reviews.values("comment")[:1]),
        )
        .select_related("survey__building", "survey__campus")
        .prefetch_related("survey__photos")
        .order_by("survey")
    )
    return {
        each.survey_id: revision_json(each.survey, each, each.survey.photos_in(each.number))
        for each in revisions
    }


def revision_json(survey: Survey, revision: Any, photos: Iterable[Photo]) -> dict[str, Any]:
    return {
        "uid": survey.uid,
        "revision": revision.uid,
        "number": revision.number,
        "building": survey.building.uid,
        "reference": survey.building.reference,
        "building_url": survey.building.get_absolute_url(),
        "campus": survey.campus and survey.campus.uid,
        "state": survey.state,
        "source": survey.source,
        "outcome": survey.outcome,
        "comment": revision.comment or "",
        "form_version": revision.form_version,
        "surveyor": survey.surveyor_name,
        "surveyed_on": survey.surveyed_on,
        "facts": revision.facts,
        "extra_columns": revision.extra_columns,
        "members": revision.members,
        "position": revision.position,
        "risk": risk_json(revision),
        "result": revision.result,
        "photos": [photo_json(photo) for photo in photos],
    }
