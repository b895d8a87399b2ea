"""Bridges under /api/v1/bridges/."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.db.models import Prefetch
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import localise
from screening.accounts.access import Action
from screening.bridges import jobs
from screening.bridges.facts import BRIDGE_FACTS, MOST_PIERS, PIER_FACTS
from screening.bridges.filters import BridgeFilter
from screening.bridges.models import Bridge, BridgeQuerySet, Pier
from screening.bridges.saving import CHANGED, as_stated, save_bridge
from screening.core.api.base import ApiView, ListView
from screening.core.api.fields import MomentField, Schema, declared, list_of
from screening.core.api.schema import refusal
from screening.core.language import current_language


def _facts_schema() -> Schema:
    bridge, pier = declared(BRIDGE_FACTS), declared(PIER_FACTS)
    about_uid = "Keeps a stored pier's results when it is renamed."
    pier["properties"]["uid"] = {"type": ["string", "null"], "description": about_uid}
    bridge["properties"]["piers"] = list_of(pier, minItems=1, maxItems=MOST_PIERS)
    bridge["required"].append("piers")
    return bridge


@extend_schema_field(_facts_schema(), component_name="BridgeFacts")
class BridgeFactsField(serializers.JSONField):
    """`save_bridge` checks what it holds."""

    def get_attribute(self, instance: Bridge) -> Any:
        return as_stated(instance)


class NewBridgeSerializer(serializers.Serializer):
    facts = BridgeFactsField()


class ChangedBridgeSerializer(NewBridgeSerializer):
    version = serializers.IntegerField(help_text="As you read it.")


class PierResultSerializer(serializers.Serializer):
    dcr = serializers.FloatField(help_text="Demand over capacity, in the governing mode.")
    dcr_axial = serializers.FloatField()
    dcr_flexure = serializers.FloatField(
        allow_null=True, help_text="Null if the axial load alone crushes it."
    )
    dcr_shear = serializers.FloatField()
    governing = serializers.ChoiceField(["axial", "flexure", "shear"])
    adequate = serializers.BooleanField()
    brittle = serializers.BooleanField(help_text="It would fail in shear before yielding (our own check).")
    created_at = MomentField()


class PierSummarySerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    name = serializers.CharField()
    url = serializers.CharField(source="get_absolute_url", help_text="The pier's page.")
    state = serializers.ChoiceField(["not_run", "stale", "unsolved", "held", "current"])
    result = PierResultSerializer(
        source="current_result", allow_null=True, help_text="Null unless current, which does not mean safe."
    )


class PierSerializer(PierSummarySerializer):
    bridge = serializers.UUIDField(source="bridge.uid")
    working = serializers.SerializerMethodField(help_text="pier-dcr's output. Null if stale or not run.")

    def get_working(self, pier: Pier) -> dict[str, Any] | None:
        output = pier.result.output if pier.result and pier.state != "stale" else None
        return localise(output, current_language())


class BridgeSerializer(ChangedBridgeSerializer):
    uid = serializers.UUIDField()
    url = serializers.CharField(source="get_absolute_url", help_text="The bridge's page.")
    worst_dcr = serializers.FloatField(allow_null=True, help_text="A lower bound while any pier is pending.")
    adequate = serializers.BooleanField(
        allow_null=True, help_text="False if any pier falls short; else null while any is pending."
    )
    brittle = serializers.BooleanField()
    pending_count = serializers.IntegerField(help_text="Piers with no current result.")
    piers = PierSummarySerializer(many=True)


class BridgeRunSerializer(serializers.Serializer):
    job = serializers.UUIDField(source="uid")
    url = serializers.CharField(source="get_absolute_url", help_text="The job's page.")


@extend_schema_view(get=extend_schema("list_bridges", summary="List bridges"))
class BridgeListView(ListView):
    """The filters are those of the bridge list."""

    actions_by_method = {"GET": Action.READ, "POST": Action.MANAGE_BRIDGES}
    serializer_class = BridgeSerializer
    filter_form = BridgeFilter

    def get_queryset(self) -> BridgeQuerySet:
        return _with_piers(self.valid_form().bridges())

    @extend_schema(
        "create_bridge",
        summary="Add a bridge with its piers",
        description="A reference that is already in use is refused, so sending twice stores once.",
        request=NewBridgeSerializer,
        responses={201: OpenApiResponse(BridgeSerializer, "Stored, and not yet run.")},
    )
    def post(self, request: Request) -> Response:
        saved = save_bridge(self.user.organisation, _sent(request, "facts")["facts"])
        return Response(_read(self, saved.uid), status=201)


class BridgeView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.MANAGE_BRIDGES}

    @extend_schema("get_bridge", summary="One bridge", responses=BridgeSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(_read(self, uid))

    @extend_schema(
        "put_bridge",
        summary="Replace a bridge's facts and piers",
        description="A pier that is left out is deleted with its results. A changed pier goes stale.",
        request=ChangedBridgeSerializer,
        responses={
            200: OpenApiResponse(BridgeSerializer, "Stored."),
            409: refusal("It was changed after that version. Nothing is stored."),
        },
    )
    def put(self, request: Request, uid: UUID) -> Response:
        bridge = get_object_or_404(Bridge.objects.visible_to(self.user), uid=uid)
        sent = _sent(request, "facts", "version")
        if type(sent["version"]) is not int:
            raise ValidationError({"version": _("Give the whole number that you read with the bridge.")})
        try:
            save_bridge(self.user.organisation, sent["facts"], bridge, sent["version"])
        except Refused as error:
            if error.errors != {"version": [CHANGED()]}:
                raise
            return Response({"errors": error.by_field(current_language())}, status=409)
        return Response(_read(self, uid))


class BridgeRunView(ApiView):
    actions_by_method = {"POST": Action.MANAGE_BRIDGES}

    @extend_schema(
        "run_bridge",
        summary="Assess a bridge's piers",
        description="Starts a job. Read the bridge until no pier's state is not_run or stale.",
        request=None,
        responses={202: OpenApiResponse(BridgeRunSerializer, "Queued.")},
    )
    def post(self, request: Request, uid: UUID) -> Response:
        bridge = get_object_or_404(Bridge.objects.visible_to(self.user), uid=uid)
        job = jobs.start(self.user, bridge=str(bridge.uid))
        return Response(BridgeRunSerializer(job).data, status=202)


class PierView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_pier", summary="One pier, with its working", responses=PierSerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        pier = get_object_or_404(
            Pier.objects.visible_to(self.user).select_related("bridge", "result"), uid=uid
        )
        return Response(PierSerializer(pier).data)


def _sent(request: Request, *keys: str) -> Mapping[str, Any]:
    sent = request.data
    if not isinstance(sent, Mapping):
        raise ValidationError({"body": _("Send an object with: %(keys)s.") % {"keys": ", ".join(keys)}})
    errors = {printable(key): _("This key is not known.") for key in sent if key not in keys}
    if errors := errors | {key: _("This is required.") for key in keys if sent.get(key) is None}:
        raise ValidationError(errors)
    return sent


def _with_piers(bridges: BridgeQuerySet) -> BridgeQuerySet:
    return bridges.prefetch_related(Prefetch("piers", Pier.objects.with_results()))


def _read(view: ApiView, uid: UUID) -> dict[str, Any]:
    bridge = get_object_or_404(_with_piers(Bridge.objects.visible_to(view.user)), uid=uid)
    return BridgeSerializer(bridge).data
