"""Responses under /api/v1/responses/."""

from uuid import UUID

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response as Reply

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Response
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import MomentField
from screening.fieldwork.responses.forms import ResponseForm


class NewResponseSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200)
    struck_at = serializers.DateTimeField(help_text="Thai time, unless it has an offset.")
    authority = serializers.CharField(max_length=200, help_text="Named on the notices.")
    scenario = serializers.UUIDField(required=False, allow_null=True)


class ResponseSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    name = serializers.CharField()
    struck_at = MomentField()
    authority = serializers.CharField()
    scenario = serializers.UUIDField(source="scenario.uid", allow_null=True)
    opened_at = MomentField()
    closed_at = MomentField(allow_null=True, help_text="Null while it is open.")


class ResponseFilter(django_filters.FilterSet):
    open = django_filters.TypedChoiceFilter(
        "closed_at", "isnull", choices=[("true", "true"), ("false", "false")], method="narrow"
    )

    def narrow(self, responses: QuerySet[Response], name: str, value: str) -> QuerySet[Response]:
        return responses.filter(closed_at__isnull=value == "true")


def _responses(user: User) -> QuerySet[Response]:
    return Response.objects.visible_to(user).select_related("scenario").defer("scenario__grid")


@extend_schema_view(get=extend_schema("list_responses", summary="List responses to earthquakes"))
class ResponseListView(ListView):
    actions_by_method = {"GET": Action.READ, "POST": Action.RESPOND}
    serializer_class = ResponseSerializer
    filterset_class = ResponseFilter

    def get_queryset(self) -> QuerySet[Response]:
        return _responses(self.user)

    @extend_schema(
        "open_response",
        summary="Open a response",
        description="The name of an open response is refused, so sending twice opens one.",
        request=NewResponseSerializer,
        responses={201: OpenApiResponse(ResponseSerializer, "Opened.")},
    )
    def post(self, request: Request) -> Reply:
        sent = NewResponseSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        form = ResponseForm(self.user, sent.validated_data)
        if not (form.is_valid() and (response := form.save())):
            raise ValidationError({name: [str(each) for each in why] for name, why in form.errors.items()})
        return Reply(ResponseSerializer(response).data, status=201)


class ResponseView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_response", summary="One response", responses=ResponseSerializer)
    def get(self, request: Request, uid: UUID) -> Reply:
        return Reply(ResponseSerializer(get_object_or_404(_responses(self.user), uid=uid)).data)
