import re
import uuid
from contextlib import suppress
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.fragility.fit import INPUTS, fragility_fit
from codes.thailand.places import DISTRICTS, PROVINCES, districts_of
from codes.thailand.spectrum import spectrum
from screening.accounts.models import User
from screening.analysis.motions import uploads
from screening.analysis.motions.pasting import read_counts
from screening.analysis.motions.spectra import PERIODS
from screening.buildings.filters import place_choices
from screening.buildings.models import Building
from screening.core.language import current_language
from screening.core.shortcuts import refusal_as_error

SITE_FACTS = ("province", "district", "ss", "s1", "basin_zone", "soil")
MOST_PROBLEMS_SHOWN = 50


def _choices(fact: Fact) -> list[tuple[str, str]]:
    return [(choice.value, choice.label.text(current_language())) for choice in fact.choices]


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class SuiteForm(forms.Form):
    name = forms.CharField(label=_("Name of the suite"), max_length=100)
    # Not a FileField, which would refuse an empty file without naming it.
    files = forms.Field(label=_("Record files"), widget=FilesInput)  # type: ignore[assignment]
    unit = forms.ChoiceField(
        label=_("Unit of files in columns"),
        help_text=_("AT2 files are always in g."),
        required=False,
        choices=[
            ("", _("AT2 files only")),
            ("g", "g"),
            ("m/s2", "m/s²"),
            ("cm/s2", "cm/s² (gal)"),
            ("mm/s2", "mm/s²"),
        ],
    )
    skip = forms.BooleanField(label=_("Leave out files that cannot be used"), required=False)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.reading = uploads.Reading()
        self.fields["files"].help_text = gettext(
            "Horizontal accelerations as PEER AT2 files or text in columns, or a zip of them. "
            "Up to %(records)s records of %(size)s MB each."
        ) % {"records": uploads.MOST_RECORDS, "size": uploads.MOST_FILE_MEGABYTES}

    def clean(self) -> None:
        files: list[UploadedFile] = self.cleaned_data.get("files", [])
        if not files or "unit" in self.errors:
            return
        try:
            self.reading = uploads.read_uploads(files, self.cleaned_data["unit"])
        except forms.ValidationError as error:
            self.add_error("files", error)
            return
        has_faults = len(self.reading.problems) > self.reading.verticals
        if not self.reading.records or (has_faults and not self.cleaned_data["skip"]):
            self.add_error("files", gettext("Nothing was stored. Choose the files again."))


class SiteForm(forms.Form):
    """Whose design spectrum to draw. `design` is None until a site is chosen."""

    district = forms.ChoiceField(label=_("District"), required=False)
    soil = forms.ChoiceField(label=_("Soil"), required=False)
    building = forms.CharField(
        label=_("Or a building"),
        help_text=_("Its reference or its whole name. Its own site is then used."),
        required=False,
        max_length=500,
    )
    period = forms.FloatField(
        label=_("Scale to the site at this period (s)"),
        help_text=_("Leave empty to see the records as recorded."),
        required=False,
        min_value=PERIODS[0],
        max_value=PERIODS[-1],
    )

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        self.user, self.site_name = user, ""
        self.design: dict[str, Any] | None = None
        districts = [
            (name, place_choices(districts_of(code))) for code, name in place_choices(PROVINCES.values())
        ]
        self.fields["district"].choices = [("", "–"), *districts]  # type: ignore[attr-defined]
        soils = [("", gettext("Unknown")), *_choices(FACTS["soil"])]
        self.fields["soil"].choices = soils  # type: ignore[attr-defined]

    def clean_building(self) -> Building | None:
        if not (text := self.cleaned_data["building"]):
            return None
        ours, wanted = Building.objects.visible_to(self.user), Q(reference=text)
        with suppress(ValueError):
            wanted |= Q(uid=uuid.UUID(text))
        found = list(ours.filter(wanted)[:2]) or list(ours.filter(name=text)[:2])
        if len(found) > 1:
            raise forms.ValidationError(gettext("Several buildings have this name. Give the reference."))
        if not found:
            raise forms.ValidationError(gettext("Your organisation has no such building."))
        return found[0]

    def clean(self) -> None:
        if self.errors:
            return
        chosen = self.cleaned_data
        if building := chosen["building"]:
            facts = building.result.facts if building.result else {}
            self._find_design(facts, str(building), "building")
        elif code := chosen["district"]:
            facts = {"province": code[:2], "district": code, "soil": chosen["soil"]}
            self._find_design(facts, DISTRICTS[code].name(current_language()), "soil")
        elif chosen["period"] or chosen["soil"]:
            self.add_error("district", gettext("Choose a district or a building."))

    def _find_design(self, facts: dict[str, Any], name: str, at_fault: str) -> None:
        site = {key: facts[key] for key in SITE_FACTS if facts.get(key) not in (None, "")}
        with refusal_as_error(self, at_fault):
            self.design, self.site_name = spectrum(site | {"periods_s": list(PERIODS)}), name


class CountsForm(forms.Form):
    counts = forms.CharField(
        label=_("Counts"),
        help_text=_(
            "One row for each intensity: the intensity, then how many records ended in each damage state, "
            "from no damage up. Count each record once. A header row is optional."
        ),
        max_length=100_000,
        strip=False,
        widget=forms.Textarea(
            {
                "class": "form-control",
                "rows": 9,
                "wrap": "off",
                "spellcheck": "false",
                "placeholder": "im DS0 DS1 DS2\n0.2 18 2 0\n0.4 9 8 3\n0.8 1 7 12",
            }
        ),
    )
    method = forms.ChoiceField(
        label=_("Method"), choices=lambda: _choices(next(each for each in INPUTS if each.key == "method"))
    )

    def clean(self) -> None:
        if self.errors:
            return
        self.pasted = pasted = read_counts(self.cleaned_data["counts"])
        problems = list(pasted.problems)
        if pasted.stripes:
            try:
                self.fit = fragility_fit({"stripes": pasted.stripes, "method": self.cleaned_data["method"]})
            except Refused as refusal:
                for path, reasons in refusal.by_field(current_language()).items():
                    problems.append(self._at_row(path, " ".join(reasons)))
        elif not problems:
            self.add_error("counts", gettext("No row of numbers was found."))
        for row, why in sorted(problems)[:MOST_PROBLEMS_SHOWN]:
            self.add_error(
                "counts", gettext("Row %(row)s: %(why)s") % {"row": row, "why": why} if row else why
            )

    def _at_row(self, path: str, why: str) -> tuple[int, str]:
        if not (stripe := re.match(r"stripes\.(\d+)\.?(\w*)", path)):
            return 0, why
        label = gettext("Intensity") if stripe[2] == "im" else gettext("Counts")
        return self.pasted.rows[int(stripe[1]) - 1], f"{label}: {why}"
