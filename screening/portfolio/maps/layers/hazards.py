"""Fault traces and landslide zones on the map."""

from collections.abc import Iterator
from functools import partial

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.ground.geometry.attributes import FAULTS, ZONES
from screening.hazards import models
from screening.hazards.exposure import FAULT_CHECK_WITHIN_M
from screening.hazards.filters import hazard_lookup
from screening.hazards.measuring import INSIDE
from screening.hazards.wording import distance, lines
from screening.portfolio.maps.layers.base import ORCHID, Asked, Key, Layer, Mark, Popup, Row, Table, View

PURPLE = "#5b2a86"  # apart from the risk markers' colours


def _in_use(kind: str, asked: Asked) -> dict[int, models.HazardLayer]:
    return models.HazardLayer.objects.visible_to(asked.filters.user).in_use().filter(kind=kind).in_bulk()


def marks(kind: str, asked: Asked, view: View) -> Iterator[Mark]:
    layers = _in_use(kind, asked)
    for feature in models.HazardFeature.objects.filter(layer__in=layers).within(view.area).iterator():
        yield Mark(feature.geometry, kind, partial(_popup, feature, layers[feature.layer_id]))


def _popup(feature: models.HazardFeature, layer: models.HazardLayer) -> Popup:
    name, *rest = lines(layer.kind, feature.figures(layer))
    return Popup(name.value, [*(f"{line.label}: {line.value}" for line in rest), layer.name])


def _within(metres: int, asked: Asked) -> Row:
    count = asked.filters.buildings().filter(hazard_lookup("fault_within", metres)).count()
    query = asked.filters.query(fault_within=min(metres, asked.filters.chosen.get("fault_within", metres)))
    label = gettext("Within %(distance)s") % {"distance": distance(metres)}
    return Row([label, f"{count:,}"], f"{reverse('buildings:list')}?{query}")


def tables(kind: str, asked: Asked) -> list[Table]:
    title = models.KINDS[kind]
    if not (layers := _in_use(kind, asked)):
        note = gettext("Your organisation has loaded none. An admin loads them under Ground hazards.")
        return [Table(title, [], [], note)]
    buildings, listing = asked.filters.buildings(), reverse("buildings:list")
    if kind == FAULTS:
        rows = [_within(metres, asked) for metres in (500, FAULT_CHECK_WITHIN_M)]
        unknown = buildings.filter(fault_distance_m=None)
    else:
        inside = buildings.filter(landslide_zone=INSIDE).count()
        link = f"{listing}?{asked.filters.query(landslide_zone=INSIDE)}" if inside else ""
        rows = [Row([gettext("Inside a zone"), f"{inside:,}"], link)]
        unknown = buildings.filter(landslide_zone="")
    rows.append(Row([gettext("No position, or not measured yet"), f"{unknown.count():,}"]))
    sources = gettext("From: %(names)s") % {"names": ", ".join(layer.name for layer in layers.values())}
    return [Table(title, [gettext("Position"), gettext("Buildings")], rows, sources)]


LAYERS = (
    Layer(
        FAULTS,
        models.KINDS[FAULTS],
        (Key(FAULTS, _("Fault trace"), PURPLE, "line"),),
        _("Traces are as your organisation loaded them. A fault that is not on the map may still exist."),
        partial(marks, FAULTS),
        partial(tables, FAULTS),
    ),
    Layer(
        "landslides",
        models.KINDS[ZONES],
        (Key(ZONES, _("Landslide zone"), ORCHID, "area"),),
        _("Zones are as your organisation loaded them. Ground outside them may never have been assessed."),
        partial(marks, ZONES),
        partial(tables, ZONES),
    ),
)
