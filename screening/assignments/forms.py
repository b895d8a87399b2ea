from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from screening.accounts.models import User
from screening.assignments.assigning import possible_surveyors
from screening.buildings.models import Building


class AssignForm(forms.Form):
    target = forms.ChoiceField(label=_("What to survey"))
    surveyor = forms.ModelChoiceField(User.objects.none(), label=_("Who surveys it"), to_field_name="uid")
    note = forms.CharField(label=_("Note for the surveyor"), max_length=1000, required=False)

    def __init__(self, building: Building, *args: Any) -> None:
        super().__init__(*args)
        targets = [("building", _("This building"))]
        if building.campus_id:
            targets.append(("campus", _("Its whole campus")))
        self.fields["target"].choices = targets  # type: ignore[attr-defined]
        self.fields["surveyor"].queryset = possible_surveyors(building.organisation_id)  # type: ignore[attr-defined]


class OutboxForm(forms.Form):
    file = forms.FileField(label=_("Outbox file"))
