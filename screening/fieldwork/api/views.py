from collections.abc import Collection
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from django.utils.decorators import method_decorator
from django.views.decorators.cache import cache_control
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.buildings.api.surveys import SurveySerializer
from screening.buildings.assigning import close
from screening.buildings.models import Assignment, Building, Outcome, State
from screening.buildings.nearby import surveyed_near
from screening.core.api.base import ApiView
from screening.core.api.fields import FactsField, FiniteField, ObjectField
from screening.fieldwork.api.pack import Pack, known_buildings


class PointSerializer(serializers.Serializer):
    latitude = FiniteField(min_value=-90, max_value=90)
    longitude = FiniteField(min_value=-180, max_value=180)


class NearbyBuildingSerializer(serializers.Serializer):
    building = serializers.UUIDField()
    name = serializers.CharField()
    distance_m = serializers.FloatField()


class NamedSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    name = serializers.CharField()


class PlacedSerializer(serializers.Serializer):
    name = serializers.CharField()
    province = serializers.CharField()
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)


class KnownBuildingSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    reference = serializers.CharField()
    url = serializers.CharField(help_text="The building's page.")
    survey = SurveySerializer(allow_null=True, help_text="With the facts kept from its other records.")


class CampusVisitSerializer(serializers.Serializer):
    survey = serializers.UUIDField()
    name = serializers.CharField()
    outcome = serializers.ChoiceField(Outcome.choices)
    surveyed_on = serializers.DateField()


class AssignedCampusSerializer(NamedSerializer):
    facts = FactsField()
    record = serializers.UUIDField(allow_null=True, help_text="Its whole-campus record.")
    visits = CampusVisitSerializer(many=True)


class AssignmentSerializer(PlacedSerializer):
    uid = serializers.UUIDField()
    note = serializers.CharField()
    kind = serializers.ChoiceField(["building", "campus"])
    district = serializers.CharField()
    building = KnownBuildingSerializer(allow_null=True)
    campus = AssignedCampusSerializer(allow_null=True)


class OwnSurveySerializer(PlacedSerializer):
    building = serializers.UUIDField()
    survey = serializers.UUIDField()
    state = serializers.ChoiceField(State.choices)
    outcome = serializers.ChoiceField(Outcome.choices)


@extend_schema_field({"type": "array", "prefixItems": [{"type": "number"}] * 2 + [{"type": "string"}] * 2})
class SurveyedField(serializers.ListField):
    pass


class FieldPackSerializer(serializers.Serializer):
    user = NamedSerializer()
    tables = ObjectField(help_text="What the phone scores with.")
    responding = serializers.BooleanField(help_text="A response to an earthquake is open.")
    assignments = AssignmentSerializer(many=True)
    returned = SurveySerializer(many=True)
    own = OwnSurveySerializer(many=True)
    surveyed = serializers.ListField(child=SurveyedField(), help_text="Latitude, longitude, uid and name.")
    surveyed_complete = serializers.BooleanField()


@method_decorator(cache_control(private=True, no_cache=True), name="dispatch")
class PackView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    @extend_schema(
        "get_field_pack",
        summary="What a phone keeps for a day with no signal",
        responses={200: OpenApiResponse(FieldPackSerializer, "With an ETag for If-None-Match."), 304: None},
    )
    def get(self, request: Request) -> HttpResponseBase:
        pack = Pack(self.user)
        etag = pack.etag()
        response = get_conditional_response(request, etag=etag) or Response(pack.content())
        response["ETag"] = etag
        return response


class KnownBuildingView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    @extend_schema(
        "get_known_building",
        summary="What a new survey of a building starts from",
        responses={200: OpenApiResponse(KnownBuildingSerializer, "As an assigned building is in the pack.")},
    )
    def get(self, request: Request, uid: UUID) -> Response:
        building = get_object_or_404(Building.objects.visible_to(self.user, Action.SURVEY), uid=uid)
        return Response(known_buildings(Building.objects.filter(pk=building.pk), self.user)[building.pk])


class NearbyView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    def parameter_names(self) -> Collection[str]:
        return list(PointSerializer().fields)

    @extend_schema(
        "list_nearby",
        summary="Surveyed buildings near a point",
        parameters=[PointSerializer],
        responses={
            200: OpenApiResponse(
                NearbyBuildingSerializer(many=True), "Possible duplicates of a building there."
            )
        },
    )
    def get(self, request: Request) -> Response:
        point = PointSerializer(data=request.query_params)
        point.is_valid(raise_exception=True)
        found = surveyed_near(Building.objects.visible_to(self.user), **point.validated_data)
        return Response(
            [{"building": each.uid, "name": str(each), "distance_m": round(far, 1)} for each, far in found]
        )


class AssignmentView(ApiView):
    actions_by_method = {"DELETE": Action.SURVEY}
    serves_phones = True

    @extend_schema("close_assignment", summary="Close an assignment", tags=["field"], responses={204: None})
    def delete(self, request: Request, uid: UUID) -> Response:
        """Closes it; the row stays."""
        close(get_object_or_404(Assignment.objects.visible_to(self.user), uid=uid), self.user)
        return Response(status=204)
