from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.ground.geometry.attributes import USUAL_NAMES
from codes.ground.geometry.files import MEGABYTE, MOST_MEGABYTES, Reading, read_layer
from codes.ground.geometry.projections import PROJECTIONS
from screening.common.language import current_language
from screening.hazards.models import KINDS, Layer
from screening.hazards.wording import LABELS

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
            "Choose only if the file does not say. Convert a file in Indian 1975 first: "
            "read as WGS 84, it would lie hundreds of metres off."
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

    def __init__(self, data: Any, layer: Layer) -> None:
        initial = {f"column_{figure}": column for figure, column in layer.columns.items()}
        super().__init__(data, initial=initial | {"name": layer.name})
        self.layer = layer
        choices = [("", gettext("No attribute")), *((name, name) for name in layer.attributes)]
        for figure in USUAL_NAMES[layer.kind]:
            self.fields[f"column_{figure}"] = forms.ChoiceField(
                label=LABELS[figure], choices=choices, required=False, help_text=HELP.get(figure, "")
            )
        others = Layer.objects.in_use().filter(organisation=layer.organisation_id, kind=layer.kind)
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
