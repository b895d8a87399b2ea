"""What an inspector's phone keeps: their responses, their cards, and the notices that stand."""

import hashlib
import math
from collections.abc import Collection
from typing import Any

import orjson
from django.db.models import F, Q, QuerySet
from django.http import HttpResponseBase
from django.utils.cache import get_conditional_response
from django.utils.decorators import method_decorator
from django.views.decorators.cache import cache_control
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.inspections.standing import standing_notices
from screening.buildings.models import Assignment, Building, Inspection
from screening.buildings.nearby import box_round
from screening.core.api.base import ApiView
from screening.core.api.fields import MomentField
from screening.fieldwork.api.views import NamedSerializer, PointSerializer
from screening.fieldwork.calls.cases import cards, full_name
from screening.fieldwork.inspections.api import StandingSerializer
from screening.fieldwork.models import Case, Volunteer
from screening.fieldwork.responses.inspectors import responses_of

AROUND_M, MOST_AROUND = 200, 30


class BuildingToInspectSerializer(NamedSerializer):
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    standing = StandingSerializer(allow_null=True)


class CardCallSerializer(serializers.Serializer):
    complaint = serializers.CharField()
    caller_name = serializers.CharField()
    caller_phone = serializers.CharField()
    called_at = MomentField()


class CardSerializer(BuildingToInspectSerializer):
    response = serializers.UUIDField()
    building = serializers.UUIDField(
        allow_null=True, help_text="If null, give the card's uid as the building's."
    )
    address = serializers.CharField()
    collapse_reported = serializers.BooleanField()
    calls = CardCallSerializer(many=True)


class OpenResponseSerializer(NamedSerializer):
    authority = serializers.CharField()


class InspectorSerializer(NamedSerializer):
    licence = serializers.CharField()


class InspectorPackSerializer(serializers.Serializer):
    user = InspectorSerializer()
    responses = OpenResponseSerializer(many=True, help_text="Those open to this person, the newest first.")
    cards = CardSerializer(many=True, help_text="In queue order.")
    buildings = BuildingToInspectSerializer(
        many=True, help_text="Inspected by them, or assigned for a survey."
    )


def inspector_pack(user: User) -> dict[str, Any]:
    responses = list(responses_of(user).order_by("-pk"))
    cases = list(Case.objects.assigned_to(user).filter(response__in=responses).select_related("building"))
    standing = standing_notices(case.building for case in cases if case.building)
    by_case = {str(case.uid): standing.get(case.building_id or 0) for case in cases}
    licences = Volunteer.objects.filter(user=user).order_by("-pk").values_list("licence", flat=True)
    return {
        "user": {"uid": user.uid, "name": str(user), "licence": licences.first() or ""},
        "responses": [
            {"uid": each.uid, "name": each.name, "authority": each.authority} for each in responses
        ],
        "cards": [card | {"standing": by_case[card["uid"]]} for card in cards(cases)],
        "buildings": _described(_own_buildings(user, responses)) if responses else [],
    }


def _own_buildings(user: User, responses: list[Any]) -> QuerySet[Building]:
    inspected = Inspection.objects.filter(inspector=user, response__in=responses)
    assigned = Assignment.objects.visible_to(user, Action.SURVEY).open().filter(surveyor=user)
    keys = {*inspected.values_list("building", flat=True), *assigned.values_list("building", flat=True)}
    campuses = {*assigned.values_list("campus", flat=True)}
    theirs = Q(pk__in=keys - {None}) | Q(campus__in=campuses - {None})
    return Building.objects.visible_to(user, Action.INSPECT).filter(theirs, whole_campus=False).order_by("pk")


def _described(buildings: QuerySet[Building]) -> list[dict[str, Any]]:
    columns = ("uid", "name", "reference", "latitude", "longitude", "campus__name")
    found = list(buildings.select_related("campus").only(*columns))
    standing = standing_notices(found)
    return [
        {
            "uid": each.uid,
            "name": full_name(each.name, each.campus and each.campus.name) or each.reference,
            "latitude": each.latitude,
            "longitude": each.longitude,
            "standing": standing[each.pk],
        }
        for each in found
    ]


@method_decorator(cache_control(private=True, no_store=True), name="dispatch")
class InspectorPackView(ApiView):
    actions_by_method = {"GET": Action.INSPECT}
    serves_phones = True

    @extend_schema(
        "get_inspector_pack",
        summary="What an inspector's phone keeps for a day with no signal",
        responses={
            200: OpenApiResponse(InspectorPackSerializer, "With an ETag for If-None-Match."),
            304: None,
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        pack = inspector_pack(self.user)
        etag = f'"{hashlib.sha256(orjson.dumps(pack)).hexdigest()}"'
        response = get_conditional_response(request, etag=etag) or Response(pack)
        response["ETag"] = etag
        return response


class AroundView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    def parameter_names(self) -> Collection[str]:
        return list(PointSerializer().fields)

    @extend_schema(
        "list_buildings_to_inspect",
        summary="Buildings around a point, with their notices",
        parameters=[PointSerializer],
        responses={200: OpenApiResponse(BuildingToInspectSerializer(many=True), "The nearest first.")},
    )
    def get(self, request: Request) -> Response:
        point = PointSerializer(data=request.query_params)
        point.is_valid(raise_exception=True)
        north, east = point.validated_data["latitude"], point.validated_data["longitude"]
        squeeze, box = math.cos(math.radians(north)), box_round(north, east, AROUND_M)
        up, across = F("latitude") - north, (F("longitude") - east) * squeeze
        around = Building.objects.visible_to(self.user, Action.SURVEY).filter(
            box.condition(), whole_campus=False
        )
        return Response(_described(around.order_by(up * up + across * across, "pk")[:MOST_AROUND]))
