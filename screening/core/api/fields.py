"""Serializer fields that several subjects share."""

import math
from copy import copy
from datetime import UTC
from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from codes.facts import FACTS, Fact
from codes.facts.values import size_limit

Schema = dict[str, Any]


def declared(facts: tuple[Fact, ...]) -> Schema:
    """The JSON Schema of an object of inputs. Null or absent means unknown, and any other key is refused."""
    schema = {"type": "object", "properties": {fact.key: _nullable(fact) for fact in facts}}
    required = [fact.key for fact in facts if fact.required]
    return schema | {"additionalProperties": False} | ({"required": required} if required else {})


def list_of(item: Schema, **limits: int | None) -> Schema:
    return {"type": "array", "items": item, **limits}


def _nullable(fact: Fact) -> Schema:
    value, label = _value(fact), f"{fact.label.en} ({fact.unit.en})" if fact.unit else fact.label.en
    if "enum" in value:
        return {"oneOf": [value, {"type": "null"}], "description": label}
    return value | {"type": [value["type"], "null"], "description": label}


def _value(fact: Fact) -> Schema:
    limits = {name: limit for name in ("minimum", "maximum") if (limit := getattr(fact, name)) is not None}
    number, most = {"type": "number", **limits}, size_limit(fact)
    text = {"type": "string", "maxLength": most}
    choice = {"type": "string", "enum": [each.value for each in fact.choices]}
    return {
        **dict.fromkeys(("text", "file", "province", "district"), text),
        "number": number,
        "numbers": list_of(number, maxItems=most),
        "pairs": list_of(list_of(number, minItems=2, maxItems=2), maxItems=most),
        "integer": {"type": "integer", **limits},
        "year": {"type": "integer"},  # the limits are in the Common Era, and Buddhist years are taken too
        "boolean": {"type": "boolean"},
        "choice": choice,
        "choices": list_of(choice, maxItems=most),
        "object": declared(fact.fields),
        "objects": list_of(declared(fact.fields), maxItems=most),
    }[fact.kind]


@extend_schema_field({"type": "object"})
class ObjectField(serializers.DictField):
    def to_representation(self, value: Any) -> Any:
        return value


@extend_schema_field(declared(tuple(FACTS.values())), component_name="Facts")
class FactsField(ObjectField):
    """`read_facts` checks what it holds."""


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


class MomentField(serializers.DateTimeField):
    def default_timezone(self) -> Any:
        return UTC


class PathField(serializers.CharField):
    def __init__(self, route: str, source: str = "uid", **options: Any) -> None:
        super().__init__(source=source, **options)
        self.route = route

    def to_representation(self, value: Any) -> str:
        return reverse(self.route, args=[value])


class BlankAsNull(serializers.Field):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, allow_null=True, **options)

    def to_representation(self, value: Any) -> Any:
        return value or None


class TextOrNullField(BlankAsNull, serializers.CharField):
    pass


class ChoiceOrNullField(BlankAsNull, serializers.ChoiceField):
    pass


class QuickSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, Any]:
        """DRF builds each field anew for every request, which takes longer than scoring the survey."""
        return {name: copy(field) for name, field in self._declared_fields.items()}
