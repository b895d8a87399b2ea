"""What the map's address holds besides the filter: the colouring, the layers and the view."""

from functools import cache
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import may
from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter, OptionField
from screening.core.area import AreaField
from screening.portfolio.maps.colourings import COLOURINGS, DEFAULT
from screening.portfolio.maps.grouping import MAX_ZOOM
from screening.portfolio.maps.layers import bridges, fragility, hazards, notices
from screening.portfolio.maps.layers.base import ON, Layer


@cache
def all_layers() -> dict[str, Layer]:
    return {layer.name: layer for module in (fragility, bridges, hazards, notices) for layer in module.LAYERS}


class MapFilter(BuildingFilter):
    colour = OptionField(_("Colour by"), [(name, each.label) for name, each in COLOURINGS.items()])

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query, user)
        self.layers = {name: layer for name, layer in all_layers().items() if may(user, layer.needs)}
        for layer in self.layers.values():
            choices = layer.choices or [(ON, layer.title)]
            self.fields[layer.parameter] = OptionField(layer.title, choices)

    @property
    def colour_name(self) -> str:
        return self.cleaned_data["colour"] or DEFAULT

    def query(self, **changes: Any) -> str:
        """Links keep the colouring and the layers."""
        names = ("colour", *(layer.parameter for layer in self.layers.values()))
        kept = {name: self.cleaned_data.get(name) for name in names}
        return super().query(**kept | changes)

    def plain_query(self, **changes: Any) -> str:
        """For pages other than the map."""
        return super().query(**changes)


class PointsFilter(MapFilter):
    bbox = AreaField()
    zoom = forms.IntegerField(min_value=0, max_value=MAX_ZOOM)
