from collections.abc import Collection
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from django.utils.decorators import method_decorator
from django.views.decorators.cache import cache_control
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.pack import Pack, known_buildings
from screening.api.replies import list_of, ref
from screening.api.schema import reply
from screening.api.serializers import PointSerializer
from screening.assignments.assigning import close
from screening.assignments.models import Assignment
from screening.buildings.models import Building
from screening.buildings.nearby import surveyed_near


@method_decorator(cache_control(private=True, no_cache=True), name="dispatch")
class PackView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    @extend_schema(
        "get_field_pack",
        summary="What a phone keeps for a day with no signal",
        responses={200: reply(ref("FieldPack"), "With an ETag for If-None-Match."), 304: None},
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
        responses={200: reply(ref("KnownBuilding"), "As an assigned building is in the pack.")},
    )
    def get(self, request: Request, uid: UUID) -> Response:
        building = get_object_or_404(Building.objects.visible_to(self.user, Action.SURVEY), uid=uid)
        return Response(known_buildings(Building.objects.filter(pk=building.pk))[building.pk])


class NearbyView(ApiView):
    actions_by_method = {"GET": Action.SURVEY}
    serves_phones = True

    def parameter_names(self) -> Collection[str]:
        return list(PointSerializer().fields)

    @extend_schema(
        "list_nearby",
        summary="Surveyed buildings near a point",
        parameters=[PointSerializer],
        responses={200: reply(list_of(ref("NearbyBuilding")), "Possible duplicates of a building there.")},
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
