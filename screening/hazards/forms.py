"""Uploading a layer, and what its features would say under a choice of columns."""

from collections import Counter
from typing import Any

from django import forms
from django.db.models import Max, Min
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.ground.geometry.attributes import USUAL_NAMES, read_figures
from codes.ground.geometry.files import MEGABYTE, MOST_MEGABYTES, Reading, read_layer
from codes.ground.geometry.projections import PROJECTIONS
from codes.wording import localise
from screening.core.area import Area
from screening.core.language import current_language
from screening.hazards.models import KINDS, HazardLayer
from screening.hazards.wording import LABELS, lines

HELP = {
    "length_km": _("The likely length of a rupture. With none, the length of the trace is used."),
    "width_km": _("With none, it is worked out from GEM's depths and dip, where the file has them."),
}


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("The file holds"), choices=KINDS)
    file = forms.FileField(
        label=_("File"), widget=forms.FileInput({"accept": ".geojson,.json,.kml,.kmz,.zip"}), max_length=200
    )
    projection = forms.ChoiceField(
        label=_("Projection"),
        required=False,
        choices=[("", _("As the file says")), *PROJECTIONS.items()],
        help_text=_(
            "Choose only if the file does not say. Ask its maker if unsure: "
            "Indian 1975 and WGS 84 lie hundreds of metres apart."
        ),
    )
    reading: Reading

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.problems: list[str] = []
        self.fields["file"].help_text = gettext(
            "GeoJSON, KML, KMZ or a zipped shapefile, up to %(most)s MB."
        ) % {"most": MOST_MEGABYTES}

    def clean(self) -> None:
        if self.errors:
            return
        content = self.cleaned_data["file"].read(MOST_MEGABYTES * MEGABYTE + 1)
        try:
            self.reading = read_layer(content, self.cleaned_data["kind"], self.cleaned_data["projection"])
        except Refused as refusal:
            self.problems = refusal.by_field(current_language())["file"]
            self.add_error("file", gettext("Correct the file, then choose it again."))


class ColumnsForm(forms.Form):
    """Which attribute holds each figure, and what a draft replaces."""

    name = forms.CharField(label=_("Name of the layer"), max_length=200)

    def __init__(self, data: Any, layer: HazardLayer) -> None:
        initial = {f"column_{figure}": column for figure, column in layer.columns.items()}
        super().__init__(data, initial=initial | {"name": layer.name})
        self.layer = layer
        choices = [("", gettext("No attribute")), *((name, name) for name in layer.attributes)]
        for figure in USUAL_NAMES[layer.kind]:
            self.fields[f"column_{figure}"] = forms.ChoiceField(
                label=LABELS[figure], choices=choices, required=False, help_text=HELP.get(figure, "")
            )
        others = HazardLayer.objects.in_use().filter(organisation=layer.organisation_id, kind=layer.kind)
        if not layer.loaded_at and others.exists():
            self.fields["replaces"] = forms.ModelChoiceField(
                others.order_by("pk"),
                label=gettext("It replaces"),
                required=False,
                to_field_name="uid",
                empty_label=gettext("Nothing: keep the other layers"),
            )

    @property
    def columns(self) -> dict[str, str]:
        if not self.is_valid():
            return dict(self.layer.columns)
        chosen = {figure: self.cleaned_data[f"column_{figure}"] for figure in USUAL_NAMES[self.layer.kind]}
        return {figure: column for figure, column in chosen.items() if column}


MOST_SHOWN = 10
AROUND_THAILAND = Area(97, 5, 106, 21)


def preview(layer: HazardLayer) -> dict[str, Any]:
    known: Counter[str] = Counter()
    unread: dict[str, Counter[str]] = {figure: Counter() for figure in layer.columns}
    rows: list[Any] = []
    for feature in layer.features.defer("shape").order_by("number").iterator():
        figures, unreadable = read_figures(feature.attributes, layer.columns)
        known.update({*figures, *(["length_km"] if feature.length_km else [])})
        for figure in unreadable:
            unread[figure][feature.attributes[layer.columns[figure]]] += 1
        if len(rows) < MOST_SHOWN:
            rows.append(lines(layer.kind, feature.figures(layer)))
    edges = layer.features.aggregate(
        west=Min("west"), south=Min("south"), east=Max("east"), north=Max("north")
    )
    return {
        "rows": rows,
        "left_out": localise(layer.left_out, current_language()),
        "known": [(LABELS[figure], known[figure]) for figure in USUAL_NAMES[layer.kind]],
        "unread": [
            (LABELS[figure], values.total(), [value for value, _ in values.most_common(MOST_SHOWN)])
            for figure, values in unread.items()
            if values
        ],
        "extent": Area(**edges),
        "abroad": not layer.features.within(AROUND_THAILAND).exists(),
    }
