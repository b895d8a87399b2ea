"""Which surveys, photos and results a list holds. Buildings use the building list's own filter."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet

from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter, OptionField
from screening.buildings.models import Building
from screening.surveys.models import Outcome, Photo, PhotoTag, Result, Source, State, Survey

ISO_DATE = ["%Y-%m-%d"]


def visible_photos(user: User) -> QuerySet[Photo]:
    survey = Survey.objects.visible_to(user).filter(pk=OuterRef("survey"))
    return Photo.objects.current().filter(Exists(survey)).select_related("survey__building")


def visible_results(user: User) -> QuerySet[Result]:
    survey = Survey.objects.visible_to(user).filter(pk=OuterRef("revision__survey"))
    return Result.objects.filter(Exists(survey)).select_related("revision__survey__building")


class DayField(forms.DateField):
    """ISO only: 03/04/2025 is March or April by language."""

    def __init__(self, label: str) -> None:
        super().__init__(label=label, required=False, input_formats=ISO_DATE)


class LookupFilter(forms.Form):
    lookups: dict[str, str]

    def condition(self) -> Q:
        chosen: dict[str, Any] = self.cleaned_data
        return Q(**{lookup: chosen[name] for name, lookup in self.lookups.items() if chosen[name]})


class SurveyFilter(LookupFilter):
    building = forms.UUIDField(label="The building's uid", required=False)
    source = OptionField("Source", Source.choices)
    state = OptionField("Review state", State.choices)
    outcome = OptionField("How the visit ended", Outcome.choices)
    surveyed_from = DayField("Surveyed on or after this day (Common Era)")
    surveyed_to = DayField("Surveyed on or before this day (Common Era)")
    lookups = {
        "building": "building__uid",
        "source": "source",
        "state": "state",
        "outcome": "outcome",
        "surveyed_from": "surveyed_on__gte",
        "surveyed_to": "surveyed_on__lte",
    }


class PhotoFilter(LookupFilter):
    building = forms.UUIDField(label="The building's uid", required=False)
    survey = forms.UUIDField(label="The survey's uid", required=False)
    tag = OptionField("What it shows", PhotoTag.choices)
    lookups = {"building": "survey__building__uid", "survey": "survey__uid", "tag": "tag"}


class ResultFilter(LookupFilter):
    building = forms.UUIDField(label="The building's uid", required=False)
    survey = forms.UUIDField(label="The survey's uid", required=False)
    risk = BuildingFilter.base_fields["risk"]
    edition = forms.CharField(label="The edition of the tables", required=False, max_length=100)
    current = OptionField("Whether its building shows it now", [("true", "true"), ("false", "false")])
    lookups = {
        "building": "revision__survey__building__uid",
        "survey": "revision__survey__uid",
        "risk": "risk_level",
        "edition": "edition",
    }

    def condition(self) -> Q:
        shown = Q(
            Exists(Building.objects.filter(pk=OuterRef("revision__survey__building"), result=OuterRef("pk")))
        )
        return super().condition() & {"true": shown, "false": ~shown, "": Q()}[self.cleaned_data["current"]]
