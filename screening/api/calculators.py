from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema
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
from screening.api.base import ApiView
from screening.api.fields import PathField, list_of
from screening.common.language import current_language
from screening.tables.editions import edition_of

# A list of the heaviest inputs would otherwise hold a web worker for minutes.
SECONDS_FOR_A_LIST = 20

_TOO_MANY = phrase(
    "calculator.too_many",
    "The list has {count:,} items; one request takes at most {most:,}.",
    "มี {count:,} รายการ ส่งได้ครั้งละไม่เกิน {most:,} รายการ",
)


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
