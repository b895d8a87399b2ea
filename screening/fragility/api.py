from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.fields import MomentField, ObjectField, TextOrNullField
from screening.buildings.models import Building
from screening.common.templatetags.display import say
from screening.fragility.coverage import why_not_covered
from screening.fragility.current import is_stale
from screening.fragility.models import EARTHQUAKES, Run


class CurveSerializer(serializers.Serializer):
    state = serializers.IntegerField(help_text="1 to 4, for DS1 to DS4.")
    identifiable = serializers.BooleanField(help_text="If false, the counts fix no curve: figures are null.")
    median = serializers.FloatField(
        allow_null=True, help_text="In multiples of the site's design earthquake."
    )
    median_low = serializers.FloatField(allow_null=True, help_text="95% confidence.")
    median_high = serializers.FloatField(allow_null=True)
    beta = serializers.FloatField(allow_null=True, help_text="Between records only.")


class ChancesSerializer(serializers.Serializer):
    """The chances of reaching DS1 to DS4, from 0 to 1."""

    dbe = serializers.ListField(child=serializers.FloatField())
    mce = serializers.ListField(child=serializers.FloatField())


class FragilityRunSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    created_at = MomentField()
    stale = serializers.SerializerMethodField(help_text="The survey or the method has changed since.")
    suite = TextOrNullField(source="suite_name", help_text="The uploaded suite. Null: synthetic records.")
    edited_by = TextOrNullField(source="editor_name", help_text="Null if it was built from the survey.")
    period_s = serializers.FloatField(source="simulation.output.period_s")
    sa_g = serializers.FloatField(
        source="simulation.output.site.sa_g", help_text="The design earthquake's, at that period."
    )
    curves = CurveSerializer(source="simulation.output.curves", many=True)
    beta_model = serializers.FloatField(
        source="simulation.output.beta_model",
        help_text="The model's own uncertainty. The chances use sqrt(beta² + beta_model²).",
    )
    chances = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    model = ObjectField(source="simulation.output.model", help_text="As the fragility calculator takes it.")

    def get_stale(self, run: Run) -> bool:
        return is_stale(run, run.building)

    @extend_schema_field(ChancesSerializer)
    def get_chances(self, run: Run) -> dict[str, Any]:
        return {earthquake: run.chances(earthquake) for earthquake in EARTHQUAKES}

    def get_warnings(self, run: Run) -> list[str]:
        return say(run.simulation.output["warnings"])


class FragilitySerializer(serializers.Serializer):
    building = serializers.UUIDField()
    not_covered = serializers.ListField(child=serializers.CharField(), help_text="Why it cannot be run.")
    run = FragilityRunSerializer(allow_null=True, help_text="The latest. Null does not mean safe.")


class CurvesView(ApiView):
    """From a simplified storey model: an estimate for ranking, not an evaluation of the building."""

    actions_by_method = {"GET": Action.READ}

    @extend_schema("get_fragility", summary="A building's fragility curves", responses=FragilitySerializer)
    def get(self, request: Request, uid: UUID) -> Response:
        buildings = Building.objects.visible_to(self.user).select_related("result__revision")
        building = get_object_or_404(buildings, uid=uid)
        run = building.fragility_runs.filter(is_latest=True).select_related("simulation").first()
        found = {"building": building.uid, "not_covered": say(why_not_covered(building)), "run": run}
        return Response(FragilitySerializer(found).data)
