"""The filter that the list of notices, its export and the API share."""

from typing import Any

from django import forms
from django.db.models import F, Q, QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import DISTRICTS
from screening.accounts.models import User
from screening.buildings.filters import ANY, NOT_GIVEN, DayField, OptionField, QuickSelect, place_choices
from screening.buildings.models import Building, Inspection, Notice, Response
from screening.buildings.search import matching


class TickField(forms.BooleanField):
    """Django's own takes any word for yes."""

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, required=False, widget=_Tick({"value": "1"}))

    def to_python(self, value: Any) -> bool:
        if value not in (None, "", "0", "1", "false", "true"):
            raise forms.ValidationError(gettext("Give 1 or 0."))
        return value in ("1", "true")


class _Tick(forms.CheckboxInput):
    def __init__(self, attrs: dict[str, str]) -> None:
        super().__init__(attrs, check_test=lambda value: value in ("1", "true"))

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.get(name)

    def format_value(self, value: Any) -> None:
        return None


class NoticeFilter(forms.Form):
    q = forms.CharField(label=_("Name, reference or place"), required=False, max_length=200)
    response = forms.UUIDField(label=_("Response"), required=False, widget=QuickSelect)
    notice = OptionField(_("Notice"), Notice.choices)
    district = forms.CharField(label=_("District"), required=False, widget=QuickSelect)
    day = DayField(_("Day"))
    standing = TickField(_("Only notices that stand"))
    disputed = TickField(_("Waiting for an officer's decision"))
    due = TickField(_("Reinspection due"))
    building = forms.UUIDField(label=_("Building"), required=False, widget=forms.HiddenInput)

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        self.inspections = Inspection.objects.visible_to(user)
        self.responses = Response.objects.visible_to(user).order_by("-struck_at")
        self.fields["response"].widget.choices = lambda: [ANY, *self.responses.values_list("uid", "name")]
        self.fields["district"].widget.choices = self._districts

    def _districts(self) -> list[tuple[str, Any]]:
        codes = set(self.inspections.values_list("building__district", flat=True).distinct())
        codes.add(self.data.get("district", ""))
        places = place_choices(DISTRICTS[code] for code in codes & DISTRICTS.keys())
        return [ANY, *places, (NOT_GIVEN, gettext("Not given"))]

    def clean_response(self) -> Response | None:
        if (uid := self.cleaned_data["response"]) is None:
            return None
        if response := self.responses.filter(uid=uid).first():
            return response
        raise forms.ValidationError(gettext("Your organisation has no such response."))

    def clean_district(self) -> str:
        if (code := self.cleaned_data["district"]) not in (*DISTRICTS, "", NOT_GIVEN):
            raise forms.ValidationError(
                OptionField.default_error_messages["invalid_choice"] % {"value": code}
            )
        return str(code)

    def listed(self) -> QuerySet[Inspection]:
        if not self.is_valid():
            raise ValueError(f"Bad filter: {', '.join(self.errors)}")
        chosen = {name: value for name, value in self.cleaned_data.items() if value}
        if "disputed" in chosen:  # one row a building already, and it may be one that does not stand yet
            chosen.pop("standing", None)
        return self.inspections.filter(*(_condition(name, value) for name, value in chosen.items()))


def _condition(name: str, value: Any) -> Q:
    match name:
        case "q":
            return Q(building__in=Building.objects.filter(matching(value)))
        case "district":
            return Q(building__district="" if value == NOT_GIVEN else value)
        case "day":
            return Q(inspected_at__date=value)
        case "standing":
            return Q(stands=True)
        case "due":
            return Q(building__inspection=F("pk"), building__reinspect_by__lte=timezone.localdate())
        case "building":
            return Q(building__uid=value)
    return Q((name, value))
