from typing import Any

from django.http import Http404
from django.urls import reverse
from drf_spectacular.utils import extend_schema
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
from screening.api.replies import OBJECT, list_of, ref
from screening.api.schema import reply
from screening.common.language import current_language
from screening.tables.editions import edition_of

# A list of the heaviest inputs would otherwise hold a web worker for minutes.
SECONDS_FOR_A_LIST = 20

_TOO_MANY = phrase(
    "calculator.too_many",
    "The list has {count:,} items; one request takes at most {most:,}.",
    "มี {count:,} รายการ ส่งได้ครั้งละไม่เกิน {most:,} รายการ",
)


class CalculatorListView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema(
        "list_calculators",
        summary="List calculators and their inputs",
        responses={200: reply(list_of(ref("Calculator")), "All of them.")},
    )
    def get(self, request: Request) -> Response:
        return Response([_calculator_json(each) for each in CALCULATORS.values()])


class CalculatorView(ApiView):
    actions_by_method = {"GET": Action.READ, "POST": Action.READ}

    @extend_schema(
        "get_calculator",
        summary="One calculator's inputs",
        responses={200: reply(ref("Calculator"), "Found.")},
    )
    def get(self, request: Request, name: str) -> Response:
        return Response(_calculator_json(_find(name)))

    @extend_schema(
        request=None,
        responses={200: reply({"oneOf": [OBJECT, list_of(OBJECT)]}, "Each result and its working.")},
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


def _calculator_json(calculator: Calculator) -> dict[str, Any]:
    language = current_language()
    return {
        "name": calculator.name,
        "title": calculator.title.text(language),
        "url": reverse("api:calculator", args=[calculator.name]),
        "most_at_once": calculator.most_at_once,
        "inputs": [_input_json(fact, language) for fact in calculator.inputs],
    }


def _input_json(fact: Fact, language: str) -> dict[str, Any]:
    return {
        "key": fact.key,
        "kind": fact.kind,
        "label": fact.label.text(language),
        "help": fact.help and fact.help.text(language),
        "unit": fact.unit and fact.unit.text(language),
        "minimum": fact.minimum,
        "maximum": fact.maximum,
        "size_limit": size_limit(fact),
        "choices": [{"value": each.value, "label": each.label.text(language)} for each in fact.choices],
        "required": fact.required,
        "default": fact.default,
        "fields": [_input_json(each, language) for each in fact.fields],
    }
