from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.filters import SurveyFilter
from screening.api.listing import ListView
from screening.api.replies import page_of, ref
from screening.api.schema import reply
from screening.api.serializers import SubmissionSerializer, revision_json, survey_json, surveys_json
from screening.surveys.models import Result, Survey
from screening.surveys.submission import Conflict, Submission, receive


@extend_schema_view(
    get=extend_schema(
        "list_surveys", summary="List surveys", responses={200: reply(page_of("Survey"), "A page.")}
    )
)
class SurveyListView(ListView):
    """Field surveys and desk records, each at its latest revision."""

    filter_class = SurveyFilter

    def rows(self, chosen: SurveyFilter) -> QuerySet[Survey]:
        return Survey.objects.visible_to(self.user).filter(chosen.condition()).only("id")

    def describe(self, page: list[Survey]) -> list[dict[str, Any]]:
        return list(surveys_json(Survey.objects.filter(pk__in=[each.pk for each in page])).values())


class SurveyView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.SURVEY}
    serves_phones = True

    @extend_schema("get_survey", summary="One survey", responses={200: reply(ref("Survey"), "Found.")})
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(survey_json(get_object_or_404(Survey.objects.visible_to(self.user), uid=uid)))

    @extend_schema(
        "put_survey",
        summary="Send or correct a survey",
        description="The sender makes the UUIDs of the survey, the revision and a new building, "
        "so sending twice stores once. A correction names the revision that it replaces in base_revision.",
        request=SubmissionSerializer,
        responses={
            200: reply(ref("Survey"), "Already stored."),
            201: reply(ref("Survey"), "Stored and scored."),
            409: reply(ref("Errors"), "It was changed elsewhere meanwhile. Both versions are kept."),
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
        if result is None:
            return Response(survey_json(survey))
        return Response(_just_stored_json(survey, result), status=201)


def _just_stored_json(survey: Survey, result: Result) -> dict[str, Any]:
    """What `survey_json` would say, without reading back the rows that were just written."""
    revision: Any = result.revision
    revision.result, revision.comment = result.pk, ""
    revision.risk_level, revision.detailed_evaluation = result.risk_level, result.detailed_evaluation
    return revision_json(survey, revision, survey.photos.current() if revision.number > 1 else [])
