from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _

from screening.accounts.models import User
from screening.buildings.assigning import possible_surveyors
from screening.buildings.models import Building


class AssignForm(forms.Form):
    target = forms.ChoiceField(label=_("What to survey"))
    surveyor = forms.ModelChoiceField(
        User.objects.none(), label=_("Who surveys it"), to_field_name="uid", empty_label="—"
    )
    note = forms.CharField(label=_("Note for the surveyor"), max_length=1000, required=False)

    def __init__(self, building: Building, *args: Any) -> None:
        super().__init__(*args)
        targets = [] if building.whole_campus and building.campus_id else [("building", _("This building"))]
        if building.campus_id:
            targets.append(("campus", _("Its whole campus")))
        self.fields["target"].choices = targets  # type: ignore[attr-defined]
        self.fields["surveyor"].queryset = possible_surveyors(building.organisation_id)  # type: ignore[attr-defined]


class UidsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[UUID]:
        return [forms.UUIDField().clean(each) for each in value or ()]


class BulkForm(forms.Form):
    action = forms.ChoiceField(choices=[(each, each) for each in ("assign", "divide", "unassign")])
    scope = forms.ChoiceField(choices=[("ticked", "ticked"), ("all", "all")])
    records = UidsField(required=False)
    # How many records the filter held when the officer looked.
    shown = forms.IntegerField(required=False)
    surveyor = forms.ModelChoiceField(
        User.objects.none(), label=_("Who surveys it"), to_field_name="uid", required=False, empty_label="—"
    )
    surveyors = forms.ModelMultipleChoiceField(
        User.objects.none(),
        to_field_name="uid",
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "form-check-input"}),
    )
    note = forms.CharField(label=_("Note for the surveyor"), max_length=1000, required=False)

    def __init__(self, organisation_id: int, *args: Any) -> None:
        super().__init__(*args)
        for name in ("surveyor", "surveyors"):
            self.fields[name].queryset = possible_surveyors(organisation_id)  # type: ignore[attr-defined]

    def clean(self) -> None:
        if self.errors.keys() & {"action", "scope", "records", "shown"}:
            raise forms.ValidationError(_("The form did not arrive whole. Choose the records again."))
        if self.errors:
            return
        chosen = self.cleaned_data
        if chosen["action"] == "assign" and not chosen["surveyor"]:
            self.add_error("surveyor", _("Choose who surveys them."))
        if chosen["action"] == "divide" and not chosen["surveyors"]:
            self.add_error("surveyors", _("Choose who surveys them."))
        if chosen["scope"] == "ticked" and not chosen["records"]:
            self.add_error(None, _("Tick at least one record, or choose everything under the filter."))


class OutboxForm(forms.Form):
    file = forms.FileField(label=_("Outbox file"))
