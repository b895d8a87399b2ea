from datetime import date, timedelta
from typing import Any
from uuid import UUID

import django_filters as filters
from django.db.models import OuterRef, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.api.photos import SentPhotoSerializer
from screening.buildings.api.results import RiskSerializer
from screening.buildings.contacts import readable_contacts
from screening.buildings.models import Outcome, Result, Review, Revision, Source, State, Survey
from screening.buildings.surveys.submission import Conflict, Submission, receive
from screening.buildings.surveys.versions import FORM_VERSION
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import FactsField, FiniteField, ObjectField, QuickSerializer
from screening.core.api.schema import refusal
from screening.core.language import local_date

EARLIEST_SURVEY = date(1990, 1, 1)
ISO_DATE = ["%Y-%m-%d"]  # 03/04/2025 is March or April by language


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


class SurveySerializer(serializers.Serializer):
    """A survey at its latest revision."""

    uid = serializers.UUIDField(source="survey.uid")
    revision = serializers.UUIDField(
        source="uid", help_text="Send it as base_revision to correct the survey."
    )
    number = serializers.IntegerField(help_text="Of the revision, from 1.")
    building = serializers.UUIDField(source="survey.building.uid")
    reference = serializers.CharField(source="survey.building.reference")
    building_url = serializers.CharField(source="survey.building.get_absolute_url")
    campus = serializers.UUIDField(source="survey.campus.uid", allow_null=True)
    state = serializers.ChoiceField(State.choices, source="survey.state")
    source = serializers.ChoiceField(Source.choices, source="survey.source")  # type: ignore[assignment]
    outcome = serializers.ChoiceField(Outcome.choices, source="survey.outcome")
    comment = serializers.CharField(help_text="The reviewer's.")
    form_version = serializers.IntegerField()
    surveyor = serializers.CharField(source="survey.surveyor_name", help_text="Their name.")
    surveyed_on = serializers.DateField(source="survey.surveyed_on", allow_null=True)
    facts = FactsField()
    extra_columns = ObjectField(help_text="An imported row's columns that are not facts, by header.")
    members = ObjectField(help_text="Columns and walls as counted.")
    position = ObjectField(help_text="How the position was taken.")
    risk = RiskSerializer(source="*")
    result = serializers.IntegerField(help_text="The id of the revision's latest result.")
    photos = SentPhotoSerializer(many=True)


# One instance, so that its fields are built once and not for each survey that arrives.
describe = SurveySerializer().to_representation


def latest_revisions(surveys: QuerySet[Survey], reader: User) -> dict[int, Any]:
    """By survey, with all that `SurveySerializer` reads, in a few queries however many there are."""
    last = Revision.objects.filter(survey=OuterRef("survey")).order_by("-number")
    results = Result.objects.filter(revision=OuterRef("pk")).order_by("-id")
    reviews = Review.objects.filter(survey=OuterRef("survey"), decision=OuterRef("survey__state")).order_by(
        "-id"
    )
    revisions: Any = (
        Revision.objects.filter(survey__in=surveys, pk=Subquery(last.values("pk")[:1]))
        .annotate(
            result=Subquery(results.values("pk")[:1]),
            risk_level=Subquery(results.values("risk_level")[:1]),
            detailed_evaluation=Subquery(results.values("detailed_evaluation")[:1]),
            comment=Coalesce(Subquery(reviews.values("comment")[:1]), Value(""), output_field=TextField()),
        )
        .select_related("survey__building", "survey__campus")
        .prefetch_related("survey__photos")
        .order_by("survey")
    )
    readable = readable_contacts(
        [each.survey.building_id for each in revisions if each.extra_columns], reader
    )
    for each in revisions:
        each.extra_columns = each.extra_columns if each.survey.building_id in readable else {}
        each.photos = each.survey.photos_in(each.number)
    return {each.survey_id: each for each in revisions}


def surveys_json(surveys: QuerySet[Survey], reader: User) -> dict[int, dict[str, Any]]:
    return {key: describe(revision) for key, revision in latest_revisions(surveys, reader).items()}


class SurveyFilter(filters.FilterSet):
    building = filters.UUIDFilter("building__uid", label="The building's uid")
    source = filters.ChoiceFilter(choices=Source.choices, label="Source")
    state = filters.ChoiceFilter(choices=State.choices, label="Review state")
    outcome = filters.ChoiceFilter(choices=Outcome.choices, label="How the visit ended")
    surveyed_from = filters.DateFilter(
        "surveyed_on", "gte", input_formats=ISO_DATE, label="In the Common Era"
    )
    surveyed_to = filters.DateFilter("surveyed_on", "lte", input_formats=ISO_DATE, label="In the Common Era")


@extend_schema_view(get=extend_schema("list_surveys", summary="List surveys"))
class SurveyListView(ListView):
    """Field surveys and desk records, each at its latest revision."""

    queryset = Survey.objects.none()  # names the model for the schema
    serializer_class = SurveySerializer
    filterset_class = SurveyFilter

    def get_queryset(self) -> QuerySet[Survey]:
        return Survey.objects.visible_to(self.user).only("id")

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        keys = [each.pk for each in super().paginate_queryset(queryset) or ()]
        return list(latest_revisions(Survey.objects.filter(pk__in=keys), self.user).values())


class SurveyView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.SURVEY}
    serves_phones = True

    @extend_schema("get_survey", summary="One survey", responses=SurveySerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(
            _read_json(get_object_or_404(Survey.objects.visible_to(self.user), uid=uid), self.user)
        )

    @extend_schema(
        "put_survey",
        summary="Send or correct a survey",
        description="The sender makes the UUIDs of the survey, the revision and a new building, "
        "so sending twice stores once. A correction names the revision that it replaces in base_revision.",
        request=SubmissionSerializer,
        responses={
            200: OpenApiResponse(SurveySerializer, "Already stored."),
            201: OpenApiResponse(SurveySerializer, "Stored and scored."),
            409: refusal("It was changed elsewhere meanwhile. Both versions are kept."),
        },
    )
    def put(self, request: Request, uid: UUID) -> Response:
        sent = SubmissionSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        try:
            survey, result = receive(self.user, Submission(uid=uid, **sent.validated_data))
        except Conflict:
            why = _("This survey was changed elsewhere after you opened it. Both versions are kept.")
            return Response({"errors": {"revision": [why]}}, status=409)
        if result is None or result.revision.extra_columns:
            return Response(_read_json(survey, self.user), status=201 if result else 200)
        return Response(_just_stored_json(survey, result), status=201)


def _read_json(survey: Survey, reader: User) -> dict[str, Any]:
    return surveys_json(Survey.objects.filter(pk=survey.pk), reader)[survey.pk]


def _just_stored_json(survey: Survey, result: Result) -> dict[str, Any]:
    """What `_read_json` would say, without reading back the rows that were just written."""
    revision: Any = result.revision
    revision.result, revision.comment = result.pk, ""
    revision.risk_level, revision.detailed_evaluation = result.risk_level, result.detailed_evaluation
    revision.photos = survey.photos.current() if revision.number > 1 else []
    return describe(revision)
