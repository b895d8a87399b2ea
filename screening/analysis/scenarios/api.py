"""Earthquake scenarios in the API."""

from collections.abc import Collection
from typing import Any
from uuid import UUID

import django_filters
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from codes.calculators import parse_json
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.shaking.calculators import NOTICE
from codes.shaking.sources import EARTHQUAKE, SPECTRUM, read_shaking
from codes.wording import phrase
from screening.accounts.access import Action
from screening.analysis.scenarios import jobs
from screening.analysis.scenarios.exporting import building_rows, report
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import MomentField, ObjectField, PathField, declared
from screening.core.templatetags.display import say
from screening.hazards.models import Scenario

ABOUT = (
    Fact("name", "text", "scenario", phrase("scenario.name", "Name"), required=True),
    Fact(
        "filter",
        "text",
        "scenario",
        phrase("scenario.filter", "Filter of buildings"),
        maximum=2000,
        default="",
    ),
)
_ONE_OBJECT = phrase("scenario.one_object", "Send one scenario, as a JSON object.")


class ScenarioSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    url = PathField("api:scenario")
    name = serializers.CharField()
    notice = serializers.SerializerMethodField()
    created_at = MomentField()
    state = serializers.SerializerMethodField(help_text="running, done or stopped.")
    shaking = ObjectField()
    filter = serializers.CharField(source="query")

    def get_notice(self, _scenario: Scenario) -> str:
        return say(NOTICE)

    def get_state(self, scenario: Scenario) -> str:
        if scenario.finished_at:
            return "done"
        if any(job.is_active for job in jobs.jobs_of(scenario)):
            return "running"
        # Its last job may have ended since the scenario was read. The next request will show that.
        return "stopped" if Scenario.objects.filter(pk=scenario.pk, finished_at=None) else "running"


class ScenarioResultsSerializer(ScenarioSerializer):
    results = serializers.SerializerMethodField(help_text="As the command's JSON, less `buildings`.")

    @extend_schema_field({"type": ["object", "null"]})
    def get_results(self, scenario: Scenario) -> dict[str, Any] | None:
        return report(scenario, self.context["user"], "day") if scenario.finished_at else None


class ScenarioBuildingsSerializer(serializers.Serializer):
    notice = serializers.CharField()
    next = serializers.CharField(allow_null=True)
    results = serializers.ListField(child=ObjectField())


class ScenarioFilter(django_filters.FilterSet):
    name = django_filters.CharFilter()


@extend_schema_view(get=extend_schema("list_scenarios", summary="List earthquake scenarios"))
class ScenarioListView(ListView):
    actions_by_method = {"GET": Action.OVERSEE, "POST": Action.OVERSEE}
    serializer_class = ScenarioSerializer
    filterset_class = ScenarioFilter

    def get_queryset(self) -> Any:
        return Scenario.objects.visible_to(self.user).defer("results")

    @extend_schema(
        "start_scenario",
        summary="Start a scenario",
        request={"application/json": declared((*ABOUT, EARTHQUAKE, SPECTRUM))},
        responses={202: ScenarioSerializer},
    )
    def post(self, request: Request) -> Response:
        """Give an earthquake or a spectrum, then read `url` until its state is no longer running."""
        if not isinstance(sent := parse_json(request.body), dict):
            raise Refused.field("input", _ONE_OBJECT())
        about = read_inputs({fact.key: sent.pop(fact.key, None) for fact in ABOUT}, ABOUT)
        scenario = Scenario(name=about["name"], query=about["filter"], shaking=read_shaking(sent))
        return Response(ScenarioSerializer(jobs.start(scenario, self.user)).data, status=202)


class ScenarioView(ApiView):
    actions_by_method = {"GET": Action.OVERSEE}

    @extend_schema(
        "get_scenario", summary="A scenario's totals and lists", responses=ScenarioResultsSerializer
    )
    def get(self, request: Request, uid: UUID) -> Response:
        scenario = get_object_or_404(Scenario.objects.visible_to(self.user), uid=uid)
        return Response(ScenarioResultsSerializer(scenario, context={"user": self.user}).data)


class ScenarioBuildingsView(ApiView):
    actions_by_method = {"GET": Action.OVERSEE}

    def parameter_names(self) -> Collection[str]:
        return ("part",)

    @extend_schema(
        "list_scenario_buildings",
        summary="Each building's damage in a finished scenario",
        parameters=[OpenApiParameter("part", int, description="Follow `next`. A part may be empty.")],
        responses=ScenarioBuildingsSerializer,
    )
    def get(self, request: Request, uid: UUID) -> Response:
        scenario = get_object_or_404(
            Scenario.objects.visible_to(self.user).exclude(finished_at=None), uid=uid
        )
        numbers = {str(number): number for number in range(len(scenario.id_ranges))}
        if (number := numbers.get(request.query_params.get("part", "0"))) is None:
            raise Http404
        following = request.build_absolute_uri(f"?part={number + 1}") if number + 1 < len(numbers) else None
        rows = building_rows([scenario.parts.get(number=number).arrays], self.user, "day")
        return Response({"notice": say(NOTICE), "next": following, "results": list(rows)})
