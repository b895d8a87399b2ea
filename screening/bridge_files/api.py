"""Bridges under /api/v1/bridges/."""

from collections.abc import Collection, Mapping
from typing import Any
from uuid import UUID

from django.db.models import Prefetch
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import localise
from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.listing import ListView
from screening.api.replies import page_of, ref
from screening.api.schema import reply
from screening.bridge_files.exporting import RESULTS
from screening.bridges import jobs
from screening.bridges.filters import BridgeFilter
from screening.bridges.models import Bridge, BridgeQuerySet, Pier
from screening.bridges.saving import CHANGED, as_stated, save_bridge
from screening.common.language import current_language


@extend_schema_view(
    get=extend_schema(
        "list_bridges", summary="List bridges", responses={200: reply(page_of("Bridge"), "A page.")}
    )
)
class BridgeListView(ListView):
    """The filters are those of the bridge list."""

    actions_by_method = {"GET": Action.READ, "POST": Action.MANAGE_BRIDGES}
    filter_class = BridgeFilter

    def parameter_names(self) -> Collection[str]:
        return () if self.request.method == "POST" else super().parameter_names()

    def bound_filter(self) -> BridgeFilter:
        return BridgeFilter(self.request.query_params, self.user)

    def rows(self, chosen: BridgeFilter) -> BridgeQuerySet:
        return _with_piers(chosen.bridges())

    def describe(self, page: list[Bridge]) -> list[dict[str, Any]]:
        return [_bridge_json(bridge) for bridge in page]

    @extend_schema(
        "create_bridge",
        summary="Add a bridge with its piers",
        description="A reference that is already in use is refused, so sending twice stores once.",
        request={"application/json": ref("NewBridge")},
        responses={201: reply(ref("Bridge"), "Stored, and not yet run.")},
    )
    def post(self, request: Request) -> Response:
        saved = save_bridge(self.user.organisation, _sent(request, "facts")["facts"])
        return Response(_read(self, saved.uid), status=201)


class BridgeView(ApiView):
    actions_by_method = {"GET": Action.READ, "PUT": Action.MANAGE_BRIDGES}

    @extend_schema("get_bridge", summary="One bridge", responses={200: reply(ref("Bridge"), "Found.")})
    def get(self, request: Request, uid: UUID) -> Response:
        return Response(_read(self, uid))

    @extend_schema(
        "put_bridge",
        summary="Replace a bridge's facts and piers",
        description="A pier that is left out is deleted with its results. A changed pier goes stale.",
        request={"application/json": ref("ChangedBridge")},
        responses={
            200: reply(ref("Bridge"), "Stored."),
            409: reply(ref("Errors"), "It was changed after that version. Nothing is stored."),
        },
    )
    def put(self, request: Request, uid: UUID) -> Response:
        bridge = get_object_or_404(Bridge.objects.visible_to(self.user), uid=uid)
        sent = _sent(request, "facts", "version")
        if type(sent["version"]) is not int:
            raise ValidationError({"version": _("Give the whole number that you read with the bridge.")})
        try:
            save_bridge(self.user.organisation, sent["facts"], bridge, sent["version"])
        except Refused as refusal:
            if refusal.errors != {"version": [CHANGED()]}:
                raise
            return Response({"errors": refusal.by_field(current_language())}, status=409)
        return Response(_read(self, uid))


class BridgeRunView(ApiView):
    actions_by_method = {"POST": Action.MANAGE_BRIDGES}

    @extend_schema(
        "run_bridge",
        summary="Assess a bridge's piers",
        description="Starts a job. Read the bridge until no pier's state is not_run or stale.",
        request=None,
        responses={202: reply(ref("BridgeRun"), "Queued.")},
    )
    def post(self, request: Request, uid: UUID) -> Response:
        bridge = get_object_or_404(Bridge.objects.visible_to(self.user), uid=uid)
        job = jobs.start(self.user, bridge=str(bridge.uid))
        return Response({"job": job.uid, "url": job.get_absolute_url()}, status=202)


class PierView(ApiView):
    actions_by_method = {"GET": Action.READ}

    @extend_schema(
        "get_pier", summary="One pier, with its working", responses={200: reply(ref("Pier"), "Found.")}
    )
    def get(self, request: Request, uid: UUID) -> Response:
        pier = get_object_or_404(
            Pier.objects.visible_to(self.user).select_related("bridge", "result"), uid=uid
        )
        output = pier.result.output if pier.result and pier.state != "stale" else None
        working = localise(output, current_language())
        return Response(_pier_json(pier) | {"bridge": pier.bridge.uid, "working": working})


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
    return _bridge_json(get_object_or_404(_with_piers(Bridge.objects.visible_to(view.user)), uid=uid))


def _bridge_json(bridge: Bridge) -> dict[str, Any]:
    kept = ("uid", "version", "worst_dcr", "adequate", "brittle", "pending_count")
    return {key: getattr(bridge, key) for key in kept} | {
        "url": bridge.get_absolute_url(),
        "facts": as_stated(bridge),
        "piers": [_pier_json(pier) for pier in bridge.piers.all()],
    }


def _pier_json(pier: Pier) -> dict[str, Any]:
    result = pier.current_result
    return {
        "uid": pier.uid,
        "name": pier.name,
        "url": pier.get_absolute_url(),
        "state": pier.state,
        "result": result and {key: getattr(result, key) for key in (*RESULTS, "created_at")},
    }
