"""Teaches drf-spectacular what every route shares: tokens, filters, refusals and calculators."""

from datetime import date
from typing import Any
from uuid import UUID

from django import forms
from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.hooks import postprocess_schema_enum_id_removal
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from codes.calculators import CALCULATORS
from screening.core.api.fields import Schema, declared, list_of

TEXT: Schema = {"type": "string"}
REFUSAL_SHAPES: dict[str, Schema] = {
    "Errors": {
        "type": "object",
        "properties": {"errors": {"type": "object", "additionalProperties": list_of(TEXT)}},
        "required": ["errors"],
    },
    "Problem": {"type": "object", "properties": {"detail": TEXT, "code": TEXT}, "required": ["detail"]},
}
# What a filter's label does not say.
FORMATS = {
    "province": "A two-digit code such as 57, or none.",
    "district": "A four-digit code such as 5701.",
    "campus": "Its uid.",
    "use": "A value of the fact `use`, or none.",
    "type": "A value of the fact `building_type`, or none.",
    "organisation": "Its number, for a national reader.",
    "count": "Affects totals only, never which buildings are listed.",
    "area": "west,south,east,north in degrees.",
}
REFUSALS = {
    "400": ("Errors", "Bad input, with the reasons by field or parameter."),
    "401": ("Problem", "The token is unknown or revoked, or its account was disabled."),
    "403": ("Problem", "No token or session, or one that may not do this."),
    "404": ("Problem", "Your organisation has no such record."),
    "429": ("Problem", "Past the rate limit."),
}
RETRY_AFTER = {"Retry-After": {"schema": {"type": "integer"}, "description": "Seconds to wait."}}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def refusal(description: str) -> OpenApiResponse:
    return OpenApiResponse(ref("Errors"), description)


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "screening.core.api.access.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> Schema:
        return {"type": "http", "scheme": "bearer"}


class AutoSchema(openapi.AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        form = getattr(self.view, "filter_form", None) if self.method == "GET" else None
        return [_parameter(name, field) for name, field in form.base_fields.items()] if form else []

    def get_operation(self, path: str, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(path, *args, **kwargs):
            for status, (name, description) in REFUSALS.items():
                if status != "404" or "{" in path:
                    operation["responses"][status] = {"description": description, "content": _json(ref(name))}
            operation["responses"]["429"]["headers"] = RETRY_AFTER
        return operation


def complete(result: Schema, **_context: Any) -> Schema:
    """Adds the shared shapes, and gives each calculator a route of its own with its declared input."""
    schemas = result["components"].setdefault("schemas", {})
    schemas.update(REFUSAL_SHAPES)
    route = "/api/v1/calculators/{name}/"
    shared = result["paths"][route].pop("post")
    del shared["parameters"], shared["responses"]["404"]
    for name, calculator in CALCULATORS.items():
        component = f"{name.title().replace('-', '')}Input"
        schemas[component] = declared(calculator.inputs)
        sent = _json({"oneOf": [ref(component), list_of(ref(component), maxItems=calculator.most_at_once)]})
        own = {
            "operationId": f"calculate_{name.replace('-', '_')}",
            "summary": calculator.title.en,
            "requestBody": {"required": True, "content": sent},
        }
        result["paths"][route.format(name=name)] = {"post": shared | own}
    return postprocess_schema_enum_id_removal(result, generator=None)


def _json(schema: Schema) -> Schema:
    return {"application/json": {"schema": schema}}


def _parameter(name: str, field: forms.Field) -> OpenApiParameter:
    values = [value for value, _label in getattr(field, "choices", ()) if value]
    kind = UUID if isinstance(field, forms.UUIDField) else date if isinstance(field, forms.DateField) else str
    description = f"{field.label}. {FORMATS.get(name, '')}".strip()
    return OpenApiParameter(name, kind, enum=values or None, description=description)
