"""Teaches drf-spectacular what every route shares: tokens, filters, paging, refusals and calculators."""

from typing import Any

from django import forms
from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from codes.calculators import CALCULATORS
from screening.api.replies import (
    COMPONENTS,
    DAY,
    INTEGER,
    TEXT,
    UID,
    Schema,
    declared,
    list_of,
    one_of,
    ref,
)
from screening.bridge_files import api_replies as bridges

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
RETRY_AFTER = {"Retry-After": {"schema": INTEGER, "description": "Seconds to wait."}}


def reply(schema: Schema, description: str) -> OpenApiResponse:
    return OpenApiResponse(schema, description)


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "screening.api.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> Schema:
        return {"type": "http", "scheme": "bearer"}


class AutoSchema(openapi.AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        from screening.api.listing import ListView, Paging  # DRF's views import this module

        if not isinstance(self.view, ListView) or self.method != "GET":
            return super().get_override_parameters()
        size = INTEGER | {"minimum": 1, "maximum": Paging.max_page_size, "default": Paging.page_size}
        return [
            *(_parameter(name, field) for name, field in self.view.filter_class.base_fields.items()),
            OpenApiParameter("cursor", TEXT, description="As the next or previous link gives it."),
            OpenApiParameter("page_size", size, description="Rows on a page."),
        ]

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
    schemas.update(COMPONENTS | bridges.COMPONENTS)
    route = "/api/v1/calculators/{name}/"
    shared = result["paths"][route].pop("post")
    del shared["parameters"], shared["responses"]["404"]
    for name, calculator in CALCULATORS.items():
        component = f"{name.title().replace('-', '')}Input"
        schemas[component] = declared(calculator.inputs)
        sent = _json(
            {"oneOf": [ref(component), list_of(ref(component)) | {"maxItems": calculator.most_at_once}]}
        )
        own = {
            "operationId": f"calculate_{name.replace('-', '_')}",
            "summary": calculator.title.en,
            "requestBody": {"required": True, "content": sent},
        }
        result["paths"][route.format(name=name)] = {"post": shared | own}
    return result


def _json(schema: Schema) -> Schema:
    return {"application/json": {"schema": schema}}


def _parameter(name: str, field: forms.Field) -> OpenApiParameter:
    values = [value for value, _label in getattr(field, "choices", ()) if value]
    if values:
        schema = one_of(*values)
    elif isinstance(field, forms.UUIDField):
        schema = UID
    else:
        schema = DAY if isinstance(field, forms.DateField) else TEXT
    return OpenApiParameter(name, schema, description=f"{field.label}. {FORMATS.get(name, '')}".strip())
