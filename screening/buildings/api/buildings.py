from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.api.results import RiskSerializer
from screening.buildings.api.surveys import SurveySerializer, latest_revisions
from screening.buildings.checks import doubts_by_building, tools_with
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building, Notice, Outcome, Source, Survey
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import ChoiceOrNullField, MomentField, TextOrNullField


class CampusSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    name = serializers.CharField()


class OverrulingSerializer(serializers.Serializer):
    reason = serializers.CharField()
    by = serializers.CharField(source="author_name")
    at = MomentField(source="created_at")


class BuildingRiskSerializer(RiskSerializer):
    """The figures are estimates while the level is unknown, and null with no site or after severe damage."""

    collapse_50y = serializers.FloatField(
        allow_null=True, help_text="Chance of collapse in 50 years, 0 to 1."
    )
    deaths_50y = serializers.FloatField(allow_null=True, help_text="Expected deaths in 50 years.")
    loss_baht_year = serializers.FloatField(allow_null=True, help_text="Expected loss in a year.")
    people = serializers.FloatField(allow_null=True, help_text="The head count behind the deaths.")
    people_estimated = serializers.BooleanField(help_text="True when the occupants are unknown.")


class BuildingSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    reference = serializers.CharField()
    name = serializers.CharField()
    url = serializers.CharField(source="get_absolute_url", help_text="The building's page.")
    campus = CampusSerializer(allow_null=True)
    record_of = serializers.ChoiceField(
        ["building", "campus"], help_text="A desk record may stand for a whole campus."
    )
    province = TextOrNullField(help_text="Two-digit code.")
    district = TextOrNullField(help_text="Four-digit code.")
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    source = ChoiceOrNullField(Source.choices)  # type: ignore[assignment]
    outcome = ChoiceOrNullField(Outcome.choices, help_text="How the last visit ended, if with no survey.")
    risk = BuildingRiskSerializer(source="*")
    computed_level = serializers.CharField(help_text="The level before any overruling.")
    damage = TextOrNullField(source="damage_state", help_text="The observed damage that stands.")
    notice = ChoiceOrNullField(Notice.choices, help_text="The notice that stands after an earthquake.")
    notice_disputed = serializers.BooleanField(help_text="An officer must decide between inspections.")
    reinspect_by = serializers.DateField(allow_null=True, help_text="By our own rule.")
    left_out = TextOrNullField(help_text="Why it is in no total: `demolished` or `campus`.")
    overruled = OverrulingSerializer(source="overruling", allow_null=True)
    failed_checks = serializers.ListField(
        child=serializers.CharField(), help_text="Calculators whose saved check failed, and so flags it."
    )
    undecided_checks = serializers.ListField(
        child=serializers.CharField(), help_text="Calculators whose saved check could not be decided."
    )
    result = serializers.IntegerField(source="result_id", allow_null=True, help_text="Behind the risk.")
    survey = SurveySerializer(source="revision", allow_null=True, help_text="The current survey.")


@extend_schema_view(get=extend_schema("list_buildings", summary="List buildings"))
class BuildingListView(ListView):
    """The filters are those of the building list and the map."""

    serializer_class = BuildingSerializer
    filter_form = BuildingFilter

    def get_queryset(self) -> QuerySet[Building]:
        return self.valid_form().listed().select_related("campus", "overruling")

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return _with_details(list(super().paginate_queryset(queryset) or ()), self.user)


class BuildingView(ApiView):
    actions_by_method = {"GET": Action.READ}
    serves_phones = True

    @extend_schema("get_building", summary="One building", responses=BuildingSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        [building] = _with_details(
            [get_object_or_404(Building.objects.visible_to(self.user), uid=uid)], self.user
        )
        return Response(BuildingSerializer(building).data)


def _with_details(buildings: list[Any], reader: User) -> list[Building]:
    """Adds what the serializer reads beyond a building's row, in a fixed number of queries."""
    revisions = latest_revisions(Survey.objects.filter(pk__in=[each.survey_id for each in buildings]), reader)
    doubts = doubts_by_building([each.pk for each in buildings])
    for each in buildings:
        each.revision = revisions.get(each.survey_id)
        each.people_estimated = each.occupants is None
        each.record_of = "campus" if each.whole_campus else "building"
        each.failed_checks = tools_with("fail", doubts[each.pk])
        each.undecided_checks = tools_with("unknown", doubts[each.pk])
    return buildings
