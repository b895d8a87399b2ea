"""Calculators and fragility curves in the API."""

from typing import Any
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from codes.calculator import Calculator
from codes.calculators import CALCULATORS, parse_json, run
from codes.errors import Refused
from codes.facts import Fact
from codes.facts.values import size_limit
from codes.wording import phrase
from screening.accounts.access import Action
from screening.analysis.fragility.current import is_stale, why_not_covered
from screening.analysis.models import EARTHQUAKES, FragilityRun
from screening.buildings.models import Building
from screening.buildings.tables.editions import edition_of
from screening.core.api.base import ApiView
from screening.core.api.fields import MomentField, ObjectField, PathField, TextOrNullField, list_of
from screening.core.language import current_language
from screening.core.templatetags.display import say

# A list of the heaviest inputs would otherwise hold a web worker for minutes.
SECONDS_FOR_A_LIST = 20

_TOO_MANY = phrase("calculator.too_many", "The list has {count:,} items; one request takes at most {most:,}.")


OBJECT = {"type": "object"}


class WordsField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return value.text(current_language())


class NumberField(serializers.FloatField):
    def to_representation(self, value: Any) -> Any:
        return value  # a whole number stays whole


class ChoiceSerializer(serializers.Serializer):
    value = serializers.CharField()
    label = WordsField()  # type: ignore[assignment]


class CalculatorInputSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, Any]:
        """Not declared as attributes, since a serializer has its own `fields`, `label` and `required`."""
        return {
            "key": serializers.CharField(),
            "kind": serializers.CharField(),
            "label": WordsField(),
            "help": WordsField(allow_null=True),
            "unit": WordsField(allow_null=True),
            "minimum": NumberField(allow_null=True),
            "maximum": NumberField(allow_null=True),
            "size_limit": serializers.SerializerMethodField(help_text="The most items, or characters."),
            "choices": ChoiceSerializer(many=True),
            "required": serializers.BooleanField(),
            "default": serializers.JSONField(),
            "fields": CalculatorInputSerializer(many=True),
        }

    def get_size_limit(self, fact: Fact) -> int | None:
        return size_limit(fact)


class CalculatorSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = WordsField()
    url = PathField("api:calculator", source="name")
    most_at_once = serializers.IntegerField()
    inputs = CalculatorInputSerializer(many=True)


class CalculatorListView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema(
        "list_calculators",
        summary="List calculators and their inputs",
        responses=CalculatorSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        return Response(CalculatorSerializer(list(CALCULATORS.values()), many=True).data)


class CalculatorView(ApiView):
    actions_by_method = {"GET": Action.READ, "POST": Action.READ}

    @extend_schema("get_calculator", summary="One calculator's inputs", responses=CalculatorSerializer)
    def get(self, request: Request, name: str) -> Response:
        return Response(CalculatorSerializer(_find(name)).data)

    @extend_schema(
        request=None,
        responses={
            200: OpenApiResponse({"oneOf": [OBJECT, list_of(OBJECT)]}, "Each result and its working.")
        },
    )
    def post(self, request: Request, name: str) -> Response:
        """An object or a list in, the same shape out. A refused element of a list does not stop the rest."""
        calculator, data = _find(name), parse_json(request.body)
        if isinstance(data, list) and len(data) > calculator.most_at_once:
            raise Refused.field("input", _TOO_MANY(count=len(data), most=calculator.most_at_once))
        answer = run(
            name, data, current_language(), edition_of(self.user.organisation_id), SECONDS_FOR_A_LIST
        )
        return Response(answer, status=400 if isinstance(answer, dict) and "errors" in answer else 200)


def _find(name: str) -> Calculator:
    if name not in CALCULATORS:
        raise Http404
    return CALCULATORS[name]


class CurveSerializer(serializers.Serializer):
    state = serializers.IntegerField(help_text="1 to 4, for DS1 to DS4.")
    identifiable = serializers.BooleanField(help_text="If false, the counts fix no curve: figures are null.")
    median = serializers.FloatField(
        allow_null=True, help_text="In multiples of the site's design earthquake."
    )
    median_low = serializers.FloatField(allow_null=True, help_text="95% confidence.")
    median_high = serializers.FloatField(allow_null=True)
    beta = serializers.FloatField(allow_null=True, help_text="Between records only.")


class ChancesSerializer(serializers.Serializer):
    """The chances of reaching DS1 to DS4, from 0 to 1."""

    dbe = serializers.ListField(child=serializers.FloatField())
    mce = serializers.ListField(child=serializers.FloatField())


class FragilityRunSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    created_at = MomentField()
    stale = serializers.SerializerMethodField(help_text="The survey or the method has changed since.")
    suite = TextOrNullField(source="suite_name", help_text="The uploaded suite. Null: synthetic records.")
    edited_by = TextOrNullField(source="editor_name", help_text="Null if it was built from the survey.")
    period_s = serializers.FloatField(source="simulation.output.period_s")
    sa_g = serializers.FloatField(
        source="simulation.output.site.sa_g", help_text="The design earthquake's, at that period."
    )
    curves = CurveSerializer(source="simulation.output.curves", many=True)
    beta_model = serializers.FloatField(
        source="simulation.output.beta_model",
        help_text="The model's own uncertainty. The chances use sqrt(beta² + beta_model²).",
    )
    chances = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    model = ObjectField(source="simulation.output.model", help_text="As the fragility calculator takes it.")

    def get_stale(self, run: FragilityRun) -> bool:
        return is_stale(run, run.building)

    @extend_schema_field(ChancesSerializer)
    def get_chances(self, run: FragilityRun) -> dict[str, Any]:
        return {earthquake: run.chances(earthquake) for earthquake in EARTHQUAKES}

    def get_warnings(self, run: FragilityRun) -> list[str]:
        return say(run.simulation.output["warnings"])


class FragilitySerializer(serializers.Serializer):
    building = serializers.UUIDField()
    not_covered = serializers.ListField(child=serializers.CharField(), help_text="Why it cannot be run.")
    run = FragilityRunSerializer(allow_null=True, help_text="The latest. Null does not mean safe.")


class CurvesView(ApiView):
    """From a simplified storey model: an estimate for ranking, not an evaluation of the building."""

    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_fragility", summary="A building's fragility curves", responses=FragilitySerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        buildings = Building.objects.visible_to(self.user).select_related("result__revision")
        building = get_object_or_404(buildings, uid=uid)
        run = building.fragility_runs.filter(is_latest=True).select_related("simulation").first()
        found = {"building": building.uid, "not_covered": say(why_not_covered(building)), "run": run}
        return Response(FragilitySerializer(found).data)
