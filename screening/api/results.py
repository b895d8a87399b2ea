from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from codes.wording import localise
from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.filters import ResultFilter, visible_results
from screening.api.listing import ListView
from screening.api.replies import page_of, ref
from screening.api.schema import reply
from screening.api.serializers import risk_json
from screening.common.language import current_language
from screening.surveys.models import Result


@extend_schema_view(
    get=extend_schema(
        "list_results", summary="List results", responses={200: reply(page_of("ResultSummary"), "A page.")}
    )
)
class ResultListView(ListView):
    """A result never changes: an edited survey or a new edition of the tables adds one."""

    filter_class = ResultFilter

    def rows(self, chosen: ResultFilter) -> QuerySet[Result]:
        return visible_results(self.user).filter(chosen.condition()).defer("packed", "revision__facts")

    def describe(self, page: list[Result]) -> list[dict[str, Any]]:
        return [_result_json(result) for result in page]


class ResultView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema(
        "get_result", summary="One result, with its working", responses={200: reply(ref("Result"), "Found.")}
    )
    def get(self, request: Request, id: int) -> Response:
        result = get_object_or_404(visible_results(self.user), pk=id)
        return Response(_result_json(result) | {"working": localise(result.screened, current_language())})


def _result_json(result: Result) -> dict[str, Any]:
    survey = result.revision.survey
    return {
        "id": result.pk,
        "building": survey.building.uid,
        "survey": survey.uid,
        "revision": result.revision.uid,
        "current": survey.building.result_id == result.pk,
        "edition": result.edition,
        "created_at": result.created_at,
        "risk": risk_json(result),
    }
