"""Budget plans in the API."""

from typing import Any
from uuid import UUID

from django.http import QueryDict
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django_filters.rest_framework import FilterSet
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from codes.budget.calculators import MOST_BAHT
from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import phrase
from screening.accounts.access import Action
from screening.buildings.filters import BuildingFilter
from screening.buildings.jobs import BAD_FILTER, valid_filter
from screening.buildings.models import Plan
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import FiniteField, MomentField, ObjectField, PathField
from screening.core.language import current_language
from screening.portfolio.plans import terms
from screening.portfolio.plans.documents import as_json
from screening.portfolio.plans.jobs import request_plan
from screening.portfolio.plans.terms import Terms, is_stale

UNKNOWN_TERM = phrase("plans.unknown_term", "A plan has no term of this name.")


def _references(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), max_length=terms.MOST_FORCED, **options)


class TermsSerializer(serializers.Serializer):
    budget_baht = serializers.IntegerField(min_value=0, max_value=MOST_BAHT)
    name = serializers.CharField(required=False, allow_blank=True, max_length=200)
    filter = serializers.CharField(
        required=False, allow_blank=True, max_length=2000, help_text="As in the list's address: province=57"
    )
    aim = serializers.ChoiceField([terms.LIVES, terms.LIVES_AND_LOSSES], required=False)
    value_of_life_baht = serializers.IntegerField(required=False, min_value=0, max_value=MOST_BAHT)
    discount_percent = FiniteField(required=False, min_value=0, max_value=terms.MOST_DISCOUNT_PERCENT)
    forced_in = _references(required=False)
    forced_out = _references(required=False)


class PlanSummarySerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    url = PathField("api:plan")
    name = serializers.CharField()
    created_at = MomentField()
    accepted_at = MomentField(allow_null=True)
    terms = TermsSerializer()
    cost_baht = serializers.IntegerField(source="totals.cost_baht")
    deaths_avoided_50y = serializers.FloatField(source="totals.deaths_avoided_50y")


class PlanSerializer(PlanSummarySerializer):
    stale = serializers.SerializerMethodField()
    result = serializers.SerializerMethodField(help_text="As `manage.py plan` writes it.")

    def get_stale(self, plan: Plan) -> bool:
        return is_stale(plan, self.context["user"])

    @extend_schema_field(ObjectField)
    def get_result(self, plan: Plan) -> dict[str, Any]:
        return as_json(plan, plan.issued_works(), current_language())


class PlanPendingSerializer(serializers.Serializer):
    url = serializers.CharField(help_text="Answers 404 until the job has made the plan.")
    job_page = serializers.CharField()


@extend_schema_view(get=extend_schema("list_plans", summary="List saved budget plans"))
class PlanListView(ListView):
    actions_by_method = {"GET": Action.PLAN, "POST": Action.PLAN}
    serializer_class = PlanSummarySerializer
    filterset_class = FilterSet  # no filters

    def get_queryset(self) -> Any:
        return Plan.objects.visible_to(self.user).defer("details")

    @extend_schema(
        "make_plan",
        summary="Make and save a budget plan",
        request=TermsSerializer,
        responses={201: PlanSerializer, 202: PlanPendingSerializer},
    )
    def post(self, request: Request) -> Response:
        sent = TermsSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        # A misspelt term or filter must not pass for none.
        if unknown := sorted(set(request.data) - set(sent.fields)):
            raise Refused({printable(name): [UNKNOWN_TERM()] for name in unknown})
        query = sent.validated_data.get("filter", "").removeprefix("?")
        if unknown := sorted(QueryDict(query).keys() - BuildingFilter.base_fields.keys()):
            raise Refused.field("filter", BAD_FILTER(fields=[printable(name) for name in unknown]))
        given = {**sent.validated_data, "filter": valid_filter(query, self.user).query()}
        made = request_plan(Terms(**given), self.user)
        if isinstance(made, Plan):
            return Response(PlanSerializer(made, context={"user": self.user}).data, status=201)
        url = reverse("api:plan", args=[made.params["uid"]])
        return Response({"url": url, "job_page": made.get_absolute_url()}, status=202)


class PlanView(ApiView):
    actions_by_method = {"GET": Action.PLAN}

    @extend_schema("get_plan", summary="Read a budget plan as it was issued", responses=PlanSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        plan = get_object_or_404(Plan.objects.visible_to(self.user), uid=uid)
        return Response(PlanSerializer(plan, context={"user": self.user}).data)
