"""Outlines for the map to draw, and the page where an admin loads official ones."""

import tempfile
from pathlib import Path
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Max
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from codes.thailand.places import DISTRICTS, PROVINCES, District, Province
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Outline, OutlineLevel
from screening.buildings.outlines import credits_for, polygons_for
from screening.core.language import current_language
from screening.portfolio.maps.grouping import collection, feature
from screening.portfolio.maps.outline_file import Borders, read_borders

MOST_MEGABYTES = 100
MOST_PROBLEMS_SHOWN = 1000


class OutlinesForm(forms.Form):
    level = forms.ChoiceField(label=_("The file holds"), choices=OutlineLevel.choices)
    file = forms.FileField(
        label=_("GeoJSON file"),
        help_text=_("Polygons in WGS 84, each with its place's code or name. Up to 100 MB."),
        widget=forms.FileInput(attrs={"accept": ".geojson,.json"}),
    )
    credit = forms.CharField(label=_("Published by"), help_text=_("Shown on the map."), max_length=100)

    def clean(self) -> None:
        if self.errors:
            return
        upload = self.cleaned_data["file"]
        if upload.size > MOST_MEGABYTES * 2**20:
            self.add_error("file", gettext("The file is too large. Simplify it, or split it by province."))
            return
        with tempfile.NamedTemporaryFile() as copy:
            copy.writelines(upload.chunks())
            copy.flush()
            try:
                self.borders: Borders = read_borders(Path(copy.name), self.cleaned_data["level"])
            except forms.ValidationError as error:
                self.add_error("file", error)

    @transaction.atomic
    def save(self, organisation_id: int) -> None:
        """Replaces the outlines of the places in the file, and keeps the others."""
        common = {name: self.cleaned_data[name] for name in ("level", "credit")}
        Outline.objects.bulk_create(
            [
                Outline(organisation_id=organisation_id, code=code, polygons=polygons, **common)
                for code, polygons in self.borders.polygons.items()
            ],
            update_conflicts=True,
            unique_fields=["organisation", "code"],
            update_fields=["polygons", "credit", "loaded_at"],
        )


@requires(Action.READ)
@cache_control(private=True, no_cache=True)
def shapes(request: SignedInRequest, province: str = "") -> HttpResponse:
    """The provinces, or one province's districts."""
    if province and province not in PROVINCES:
        raise Http404
    level, known = (OutlineLevel.DISTRICT, DISTRICTS) if province else (OutlineLevel.PROVINCE, PROVINCES)
    organisation, language = request.user.organisation_id, current_language()
    features = [
        feature("MultiPolygon", polygons, code=code, name=known[code].name(language))
        for code, polygons in polygons_for(organisation, level, province).items()
    ]
    return collection(features, credits=credits_for(organisation, level, province))


@requires(Action.ADMINISTER)
def load(request: SignedInRequest) -> HttpResponse:
    form = OutlinesForm(request.POST, request.FILES) if request.method == "POST" else OutlinesForm()
    ours = Outline.objects.visible_to(request.user, Action.ADMINISTER)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        form.save(request.user.organisation_id)
        context |= {
            "borders": form.borders,
            "problems": form.borders.problems[:MOST_PROBLEMS_SHOWN],
            "missing": _still_missing(set(ours.values_list("code", flat=True)), form.borders),
        }
    context["loaded"] = [
        {"level": level, "of": len(places)}
        | ours.filter(level=level).aggregate(count=Count("id"), at=Max("loaded_at"))
        for level, places in ((OutlineLevel.PROVINCE, PROVINCES), (OutlineLevel.DISTRICT, DISTRICTS))
    ]
    refused = form.is_bound and not (form.is_valid() and form.borders.polygons)
    return render(request, "portfolio/maps/outlines.html", context, status=400 if refused else 200)


@requires(Action.ADMINISTER)
@require_POST
def remove(request: SignedInRequest, level: str) -> HttpResponse:
    if level not in OutlineLevel.values:
        raise Http404
    Outline.objects.visible_to(request.user, Action.ADMINISTER).filter(level=level).delete()
    messages.success(request, gettext("The outlines were removed."))
    return redirect("maps:outlines")


def _still_missing(stored: set[str], borders: Borders) -> list[str]:
    """Provinces with no outline, or such districts in the provinces that the file covers."""
    parents = {code[:-2] for code in borders.polygons}
    places: list[Province | District] = [*PROVINCES.values(), *DISTRICTS.values()]
    return [
        each.name(current_language())
        for each in places
        if each.code[:-2] in parents and each.code not in stored
    ]
