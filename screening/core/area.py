"""A box on the map, as a query string gives it."""

from typing import NamedTuple

from django import forms
from django.db.models import Q
from django.utils.translation import gettext


class Area(NamedTuple):
    """A box in degrees, edges included."""

    west: float
    south: float
    east: float
    north: float

    def __str__(self) -> str:
        return ",".join(map(repr, self))

    def condition(self) -> Q:
        return Q(longitude__range=(self.west, self.east), latitude__range=(self.south, self.north))


class AreaField(forms.Field):
    widget = forms.HiddenInput

    def to_python(self, value: str | None) -> Area | None:
        if not value:
            return None
        try:
            area = Area(*map(float, value.split(",")))
            if -180 <= area.west <= area.east <= 180 and -90 <= area.south <= area.north <= 90:
                return area
        except (TypeError, ValueError):
            pass
        raise forms.ValidationError(gettext("Give four numbers in degrees: west, south, east, north."))
