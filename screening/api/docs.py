"""The OpenAPI schema, and the page that shows it."""

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action, SignedInRequest, requires
from screening.api.base import ApiView


@extend_schema(exclude=True)
class SchemaView(ApiView):
    actions_by_method = {"GET": Action.READ}

    def get(self, request: Request) -> Response:
        with translation.override("en"):
            return Response(SchemaGenerator().get_schema(public=True))


@requires(Action.READ)
@require_safe
def docs(request: SignedInRequest) -> HttpResponse:
    return render(request, "api/docs.html", {"limit": settings.API_REQUESTS_PER_MINUTE})
