from typing import Any

import django_filters as filters
from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from codes.wording import localise
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building, Result, Survey
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import MomentField
from screening.core.language import current_language

LEVELS = [(level, level) for level in ("high", "medium", "low", "unknown")]


class RiskSerializer(serializers.Serializer):
    level = serializers.ChoiceField(LEVELS, source="risk_level", help_text="Unknown does not mean safe.")
    detailed_evaluation = serializers.BooleanField(
        allow_null=True, help_text="Whether an engineer should evaluate it. Null: unknown."
    )


class ResultSummarySerializer(serializers.Serializer):
    id = serializers.IntegerField()
    building = serializers.UUIDField(source="revision.survey.building.uid")
    survey = serializers.UUIDField(source="revision.survey.uid")
    revision = serializers.UUIDField(source="revision.uid")
    current = serializers.BooleanField(help_text="Whether its building shows it now.")
    edition = serializers.CharField()
    created_at = MomentField()
    risk = RiskSerializer(source="*")


class ResultSerializer(ResultSummarySerializer):
    working = serializers.SerializerMethodField(help_text="Every method, step by step.")

    def get_working(self, result: Result) -> dict[str, Any]:
        return localise(result.screened, current_language())


class ResultFilter(filters.FilterSet):
    building = filters.UUIDFilter("revision__survey__building__uid", label="The building's uid")
    survey = filters.UUIDFilter("revision__survey__uid", label="The survey's uid")
    risk = filters.ChoiceFilter("risk_level", choices=LEVELS, label="Risk")
    edition = filters.CharFilter(max_length=100, label="The edition of the tables")
    current = filters.TypedChoiceFilter(
        choices=[("true", "true"), ("false", "false")],
        coerce=lambda text: text == "true",
        label="Whether its building shows it now",
    )


def visible_results(user: User) -> QuerySet[Result]:
    survey = Survey.objects.visible_to(user).filter(pk=OuterRef("revision__survey"))
    showing = Building.objects.filter(pk=OuterRef("revision__survey__building"), result=OuterRef("pk"))
    results = Result.objects.filter(Exists(survey)).annotate(current=Exists(showing))
    return results.select_related("revision__survey__building")


@extend_schema_view(get=extend_schema("list_results", summary="List results"))
class ResultListView(ListView):
    """A result never changes: an edited survey or a new edition of the tables adds one."""

    queryset = Result.objects.none()  # names the model for the schema
    serializer_class = ResultSummarySerializer
    filterset_class = ResultFilter

    def get_queryset(self) -> QuerySet[Result]:
        return visible_results(self.user).defer("packed", "revision__facts")


class ResultView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_result", summary="One result, with its working", responses=ResultSerializer)
    def get(self, request: Request, id: int) -> Response:
        return Response(ResultSerializer(get_object_or_404(visible_results(self.user), pk=id)).data)
