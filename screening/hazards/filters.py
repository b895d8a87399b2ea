"""The two filters that buildings and bridges share."""

from django import forms
from django.utils.translation import gettext_lazy as _

from screening.hazards.measuring import INSIDE, OUTSIDE, UNKNOWN

NOT_KNOWN = "unknown"
ZONE_LABEL = _("Landslide zone")
ZONE_CHOICES = [
    (INSIDE, _("Inside a zone")),
    (OUTSIDE, _("Outside the mapped zones")),
    (NOT_KNOWN, _("Unknown")),
]


def within_field() -> forms.IntegerField:
    label = _("Fault trace within (m)")
    return forms.IntegerField(label=label, required=False, min_value=1, max_value=500_000)


def hazard_lookup(name: str, value: int | str) -> tuple[str, float | str]:
    """The ORM lookup and value for the filter `fault_within` or `landslide_zone`."""
    if name == "fault_within":
        return "fault_distance_m__lte", int(value) + 0.5  # distances are shown to the metre
    return "landslide_zone", UNKNOWN if value == NOT_KNOWN else value
