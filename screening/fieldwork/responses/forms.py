"""The officer's forms for a response."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from screening.accounts.models import Organisation, User
from screening.buildings.models import Response
from screening.core.language import BUDDHIST_ERA_OFFSET
from screening.fieldwork.calls.cases import rerank
from screening.hazards.models import Scenario

FIRST_YEAR = 2000
CLOCK_ERROR = timedelta(minutes=10)


class ResponseForm(forms.Form):
    name = forms.CharField(label=_("Name of the earthquake"), max_length=200)
    struck_at = forms.DateTimeField(
        label=_("When it struck (Thai time)"),
        widget=forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
    )
    authority = forms.CharField(label=_("Authority named on the notices"), max_length=200)
    scenario = forms.ModelChoiceField(
        Scenario.objects.none(),
        label=_("Scenario (optional)"),
        help_text=_("Its estimated damage helps to order the queue. You can choose it later."),
        required=False,
        empty_label=_("No scenario"),
        to_field_name="uid",
    )

    def __init__(self, user: User, data: Any, response: Response | None = None) -> None:
        self.response = response or Response(
            organisation=user.organisation, authority=user.organisation.name, opened_by_name=str(user)
        )
        super().__init__(data, initial={name: getattr(self.response, name) for name in self.base_fields})
        finished = Scenario.objects.visible_to(user).exclude(finished_at=None).defer("results", "id_ranges")
        self.fields["scenario"].queryset = finished  # type: ignore[attr-defined]

    def clean_struck_at(self) -> datetime:
        moment: datetime = self.cleaned_data["struck_at"]
        if moment.year >= FIRST_YEAR + BUDDHIST_ERA_OFFSET and (moment.month, moment.day) != (2, 29):
            moment = moment.replace(year=moment.year - BUDDHIST_ERA_OFFSET)
        if moment.year < FIRST_YEAR or moment > timezone.now() + CLOCK_ERROR:
            raise ValidationError(_("Give a time between the year 2000 and now."))
        return moment

    def save(self) -> Response | None:
        """None, with the error on the form, if an open response has the name: a form sent twice opens one."""
        response = self.response
        with transaction.atomic():
            Organisation.objects.select_for_update(no_key=True).get(pk=response.organisation_id)
            others = response.organisation.responses.filter(closed_at=None).exclude(pk=response.pk)
            if "name" in self.changed_data and others.filter(name=self.cleaned_data["name"]).exists():
                self.add_error("name", _("A response of this name is already open."))
                return None
            for name, value in self.cleaned_data.items():
                setattr(response, name, value)
            # Saving the whole row could undo a colleague's closing of a moment ago.
            response.save(update_fields=list(self.fields) if response.pk else None)
        # Whatever changed, so that saving again completes a ranking that was cut short.
        rerank(response)
        return response


class JoinCodeForm(forms.Form):
    hours = forms.TypedChoiceField(
        label=_("It works for"), coerce=int, initial=4, widget=forms.Select({"class": "form-select w-auto"})
    )

    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        label = ngettext_lazy("%(hours)s hour", "%(hours)s hours", "hours")
        self.fields["hours"].choices = [  # type: ignore[attr-defined]
            (hours, label % {"hours": hours}) for hours in (1, 4, 12, 24, 72)
        ]
