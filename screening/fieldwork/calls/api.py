"""Calls from a call centre's own system."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response as Reply

from codes.errors import Refused
from codes.facts.inputs import read_declared
from screening.accounts.access import Action
from screening.buildings.models import Response
from screening.core.api.base import ApiView
from screening.core.api.fields import declared
from screening.fieldwork.calls.intake import receive_calls
from screening.fieldwork.calls.reading import FIELDS, read_call
from screening.fieldwork.models import Call


class ReceivedCallSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    case = serializers.UUIDField(source="case.uid")
    building = serializers.UUIDField(source="case.building.uid", allow_null=True)
    collapse_reported = serializers.BooleanField(source="case.collapse_reported")


class CallsView(ApiView):
    actions_by_method = {"POST": Action.RESPOND}

    @extend_schema(
        "send_call",
        summary="Add a call from the public",
        description="Give `ticket` or `called_at`. The same call again, even in a file, is stored once.",
        request={"application/json": declared(tuple(FIELDS.values()))},
        responses={
            201: OpenApiResponse(ReceivedCallSerializer, "Stored."),
            200: OpenApiResponse(ReceivedCallSerializer, "It was stored already."),
        },
    )
    def post(self, request: Request, uid: UUID) -> Reply:
        response = get_object_or_404(Response.objects.visible_to(self.user, Action.RESPOND), uid=uid)
        values, errors = read_declared(request.data, FIELDS)
        if not errors:
            call, errors = read_call(response, values)
        if errors:
            raise Refused(errors)
        if not values.keys() & {"ticket", "called_at"}:
            why = _("Give the ticket or the time of the call, which tell a repeat from a new call.")
            raise serializers.ValidationError({"ticket": why})
        is_new = bool(receive_calls(response, [call]))
        stored = Call.objects.select_related("case__building").get(uid=call.uid)
        return Reply(ReceivedCallSerializer(stored).data, status=201 if is_new else 200)
