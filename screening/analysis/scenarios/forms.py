"""The three ways to say how the ground shakes. Each form makes an unsaved scenario."""

from typing import IO, Any

import shapely
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.shaking.ground_motion import GREATEST_MAGNITUDE, LEAST_MAGNITUDE
from codes.shaking.ruptures import Rupture, magnitude_of
from codes.shaking.shakemap import read_shakemap
from codes.shaking.sources import BASIN, MAE_LAO_2014, MECHANISM, bangkok_2025, read_shaking
from codes.thailand.places import PROVINCES
from screening.accounts.models import User
from screening.buildings.filters import QuickSelect, place_choices
from screening.core.templatetags.display import say
from screening.hazards.models import HazardFeature, Scenario

NEAR_DEGREES, MOST_FAULTS = 0.5, 3
SIMPLIFIED_DEGREES = 0.001  # about 100 m


class SourceForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200, required=False)

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.user = user
        self.fields["name"] = self.fields.pop("name")  # last, as it matters least

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.scenario = self.made(self.cleaned_data)
        except Refused as refused:
            self.refuse(refused)
        else:
            self.scenario.name = self.cleaned_data["name"] or self.scenario.name

    def made(self, given: dict[str, Any]) -> Scenario:
        raise NotImplementedError

    def refuse(self, refused: Refused) -> None:
        for path, reasons in refused.errors.items():
            field = path.rpartition(".")[2]
            self.add_error(field if field in self.fields else None, " ".join(say(reasons)))


class EarthquakeForm(SourceForm):
    magnitude = forms.FloatField(
        label=_("Magnitude"), min_value=LEAST_MAGNITUDE, max_value=GREATEST_MAGNITUDE, required=False
    )
    mechanism = forms.ChoiceField(label=_("Type of faulting"))
    latitude = forms.FloatField(label=_("Latitude"), min_value=-90, max_value=90, required=False)
    longitude = forms.FloatField(label=_("Longitude"), min_value=-180, max_value=180, required=False)
    line = forms.CharField(
        label=_("Or a line"),
        help_text=_("Latitude, longitude; latitude, longitude. With no magnitude, its length gives one."),
        max_length=20_000,
        required=False,
    )
    fault = forms.ModelChoiceField(HazardFeature.objects.none(), required=False, widget=forms.HiddenInput)

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        choices = [(each.value, say(each.label)) for each in MECHANISM.choices]
        self.fields["mechanism"].choices = choices  # type: ignore[attr-defined]
        self.fields["fault"].queryset = traces(user)  # type: ignore[attr-defined]

    def clean_line(self) -> dict[str, Any] | None:
        if not (text := self.cleaned_data["line"].strip("; ")):
            return None
        try:
            pairs = (map(float, pair.split(",")) for pair in text.split(";"))
            line = {"type": "LineString", "coordinates": [[east, north] for north, east in pairs]}
            Rupture(line)
        except ValueError:
            raise forms.ValidationError(
                gettext("Give two points or more, each with its latitude first.")
            ) from None
        return line

    def made(self, given: dict[str, Any]) -> Scenario:
        geometry = trace_of(given["fault"]) if given["fault"] else given["line"]
        place = {"geometry": geometry} if geometry else {key: given[key] for key in ("latitude", "longitude")}
        if None in place.values():
            raise forms.ValidationError(gettext("Click the map where the earthquake strikes."))
        magnitude = given["magnitude"] or (geometry and magnitude_of(Rupture(geometry).length_km))
        shaking = read_shaking(
            {"earthquake": {"magnitude": magnitude, "mechanism": given["mechanism"], **place}}
        )
        return Scenario(name=gettext("Magnitude %(size)s") % {"size": f"{magnitude:g}"}, shaking=shaking)


class ShakeMapForm(SourceForm):
    file = forms.FileField(
        label=_("ShakeMap file"),
        help_text=_(
            "grid.xml, zipped or not, or rupture.json, from the earthquake's page at earthquake.usgs.gov."
        ),
    )

    def made(self, given: dict[str, Any]) -> Scenario:
        return from_shakemap(given["file"])


class SpectrumForm(SourceForm):
    area = forms.ChoiceField(label=_("Where it is felt"), required=False, widget=QuickSelect)
    scale = forms.FloatField(label=_("Multiply by"), min_value=0.01, max_value=100, initial=1)
    points = forms.CharField(
        label=_("Spectrum"),
        help_text=_("On each line, a period in seconds and its acceleration in g, at 5 per cent damping."),
        max_length=20_000,
        widget=forms.Textarea({"rows": 6}),
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        areas = [(BASIN, _("Bangkok basin")), ("", _("Everywhere")), *place_choices(PROVINCES.values())]
        self.fields["area"].choices = areas  # type: ignore[attr-defined]

    def clean_points(self) -> list[tuple[float, float]]:
        points = []
        for number, line in enumerate(self.cleaned_data["points"].splitlines(), 1):
            try:
                if words := line.replace(",", " ").split():
                    period, acceleration = map(float, words)
                    points.append((period, acceleration))
            except ValueError:
                why = gettext("Line %(number)s is not two numbers.") % {"number": number}
                raise forms.ValidationError(why) from None
        return points

    def made(self, given: dict[str, Any]) -> Scenario:
        spectrum = {
            "periods_s": [period for period, _sa in given["points"]],
            "sa_g": [sa for _period, sa in given["points"]],
            "scale": given["scale"],
            "area": given["area"] or None,
        }
        return Scenario(name=gettext("Recorded spectrum"), shaking=read_shaking({"spectrum": spectrum}))


def from_shakemap(file: IO[bytes]) -> Scenario:
    name, shaking, grid = read_shakemap(file)
    return Scenario(name=name or "ShakeMap", shaking=shaking, grid=grid.packed() if grid else None)


def example(name: str) -> dict[str, Any]:
    """A form's first values."""
    if name == "mae-lao":
        return MAE_LAO_2014 | {"name": gettext("Mae Lao, 5 May 2014")}
    if name == "bangkok":
        spectrum = bangkok_2025()
        points = "\n".join(map("{:g} {:g}".format, spectrum["periods_s"], spectrum["sa_g"]))
        return {"name": gettext("Bangkok, 28 March 2025"), "points": points, "area": BASIN}
    return {}


def traces(user: User) -> Any:
    loaded = HazardFeature.objects.visible_to(user).filter(layer__loaded_at__isnull=False)
    return loaded.filter(layer__kind="faults").select_related("layer")


def trace_of(fault: HazardFeature) -> dict[str, Any]:
    lines = shapely.get_parts(fault.geometry.simplify(SIMPLIFIED_DEGREES))
    return {
        "type": "MultiLineString",
        "coordinates": [shapely.get_coordinates(each).tolist() for each in lines],
    }


def proposed(fault: HazardFeature) -> dict[str, Any]:
    """The earthquake form's values if the whole trace breaks."""
    figures = fault.figures(fault.layer)
    return {
        "fault": fault.pk,
        "name": figures["name"],
        "length_km": figures["length_km"],
        "magnitude": magnitude_of(figures["length_km"]),
        "mechanism": figures.get("mechanism", "unknown").replace("-", "_"),
    }


def faults_near(user: User, latitude: float, longitude: float) -> list[dict[str, Any]]:
    spot = shapely.Point(longitude, latitude)
    near = traces(user).within(spot.buffer(NEAR_DEGREES).bounds)
    return [
        proposed(each) for each in sorted(near, key=lambda each: each.geometry.distance(spot))[:MOST_FAULTS]
    ]
