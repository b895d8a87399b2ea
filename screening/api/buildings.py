from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.listing import ListView
from screening.api.replies import page_of, ref
from screening.api.schema import reply
from screening.api.serializers import building_json, risk_json, surveys_json
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building
from screening.curation.models import Overruling
from screening.surveys.models import Survey
from screening.tools.flag import doubts_by_building, tools_with


@extend_schema_view(
    get=extend_schema(
        "list_buildings", summary="List buildings", responses={200: reply(page_of("Building"), "A page.")}
    )
)
class BuildingListView(ListView):
    """The filters are those of the building list and the map."""

    filter_class = BuildingFilter

    def bound_filter(self) -> BuildingFilter:
        return BuildingFilter(self.request.query_params, self.user)

    def rows(self, chosen: BuildingFilter) -> QuerySet[Building]:
        return chosen.buildings().select_related("campus")

    def describe(self, page: list[Building]) -> list[dict[str, Any]]:
        return _buildings_json(page)


class BuildingView(ApiView):
    actions_by_method = {"GET": Action.READ}
    serves_phones = True

    @extend_schema("get_building", summary="One building", responses={200: reply(ref("Building"), "Found.")})
    def get(self, request: Request, uid: UUID) -> Response:
        building = get_object_or_404(Building.objects.visible_to(self.user).select_related("campus"), uid=uid)
        return Response(_buildings_json([building])[0])


def _buildings_json(buildings: list[Building]) -> list[dict[str, Any]]:
    surveys = surveys_json(Survey.objects.filter(pk__in=[each.survey_id for each in buildings]))
    overruled = Overruling.objects.filter(pk__in=[each.overruling_id for each in buildings])
    overrulings: dict[int | None, dict[str, Any]] = {
        each.pk: {"reason": each.reason, "by": each.author_name, "at": each.created_at} for each in overruled
    }
    doubts = doubts_by_building([each.pk for each in buildings])
    return [
        _summary(each)
        | {"failed_checks": tools_with("fail", doubts[each.pk])}
        | {"undecided_checks": tools_with("unknown", doubts[each.pk])}
        | {"overruled": overrulings.get(each.overruling_id)}
        | building_json(each, surveys.get(each.survey_id or 0))
        for each in buildings
    ]


def _summary(building: Building) -> dict[str, Any]:
    return {
        "uid": building.uid,
        "name": building.name,
        "campus": building.campus and {"uid": building.campus.uid, "name": building.campus.name},
        "record_of": "campus" if building.whole_campus else "building",
        **{key: getattr(building, key) or None for key in ("province", "district", "source", "outcome")},
        "latitude": building.latitude,
        "longitude": building.longitude,
        "risk": risk_json(building),
        "computed_level": building.computed_level,
        "result": building.result_id,
    }
