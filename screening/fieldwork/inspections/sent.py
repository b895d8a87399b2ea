"""What a phone sends of an inspection, and what makes it valid."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from screening.buildings.inspections.notices import is_milder, proposed_notice
from screening.buildings.inspections.standing import MOST_SEEN
from screening.buildings.models import Danger, Notice, Rating
from screening.core.api.fields import FiniteField, MomentField, QuickSerializer

CODE = "[A-Za-z0-9_-]{22}"


def _text(most: int, **options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=most, allow_blank=True, default="", **options)


class ZonedMomentField(MomentField):
    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None:
            raise serializers.ValidationError(_("Give the time with its offset, such as +07:00."))
        return super().enforce_timezone(value)


class InspectedBuildingSerializer(QuickSerializer):
    """An unknown uid makes a building, from the name and the position."""

    uid = serializers.UUIDField()
    name = _text(1000)
    latitude = FiniteField(min_value=-90, max_value=90, allow_null=True, default=None)
    longitude = FiniteField(min_value=-180, max_value=180, allow_null=True, default=None)


RatingsSerializer: Any = type(
    "RatingsSerializer",
    (QuickSerializer,),
    {each.value: serializers.ChoiceField(Rating.choices, help_text=each.label) for each in Danger},
)


class SentInspectionSerializer(QuickSerializer):
    response = serializers.UUIDField()
    case = serializers.UUIDField(allow_null=True, default=None)
    collapse_reported = serializers.BooleanField(
        default=False, help_text="The card said so. Otherwise only a red notice answers a report of collapse."
    )
    building = InspectedBuildingSerializer()
    code = serializers.RegexField(f"^{CODE}$", help_text="22 random base64url characters, for the QR code.")
    inspected_at = ZonedMomentField()
    licence = _text(100)
    went_inside = serializers.BooleanField()
    ratings = RatingsSerializer()
    notice = serializers.ChoiceField(Notice.choices)
    reason = _text(1000, help_text="Required for a notice that is milder than the ratings propose.")
    restrictions = _text(1000, help_text="Required for a yellow notice.")
    barricades = serializers.BooleanField(default=False)
    detailed_evaluation = serializers.BooleanField(default=False)
    note = _text(4000)
    seen = serializers.ListField(
        child=serializers.UUIDField(),
        max_length=MOST_SEEN,
        default=list,
        help_text="The building's inspections that the inspector knew of. It replaces only those.",
    )

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        errors = {}
        if sent["notice"] == Notice.YELLOW and not sent["restrictions"]:
            errors["restrictions"] = _("Say what the restrictions of a yellow notice are.")
        if is_milder(sent["notice"], than=proposed_notice(sent["ratings"])) and not sent["reason"]:
            errors["reason"] = _("Say why the notice is milder than the ratings propose.")
        if errors:
            raise serializers.ValidationError(errors)
        return sent | {"seen": sorted({str(uid) for uid in sent["seen"]})}
