"""The office's forms: a call, a case's whereabouts, the queue's filter and what is done with its cases."""

import uuid
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.thailand.places import DISTRICTS, PROVINCES, alphabetical
from screening.accounts.models import User
from screening.buildings.filters import place_choices
from screening.buildings.models import Response
from screening.core.language import current_language
from screening.fieldwork.calls.dispatching import MOST_ADDED
from screening.fieldwork.calls.reading import FIELDS, read_call
from screening.fieldwork.models import Call, Case
from screening.fieldwork.responses.inspectors import inspectors_of

NONE = "none"
STATES = {
    "waiting": (pgettext_lazy("response", "Waiting"), Q(waiting_since__isnull=False)),
    "unassigned": (_("Waiting, with no inspector"), Q(waiting_since__isnull=False, inspector=None)),
    "collapse": (_("Collapse reported"), Q(waiting_since__isnull=False, collapse_reported=True)),
    "inspected": (_("Inspected"), Q(inspected_at__isnull=False)),
    "withdrawn": (
        _("Taken out of the queue"),
        Q(waiting_since=None, inspected_at=None, grounds__calls__gt=0),
    ),
    "all": (
        _("All cases"),
        Q(waiting_since__isnull=False) | Q(inspected_at__isnull=False) | Q(grounds__calls__gt=0),
    ),
}


def _sorted(choices: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(choices.items(), key=lambda choice: alphabetical(choice[1]))


class PlaceForm(forms.Form):
    """When valid, `call` holds what was said."""

    name = forms.CharField(required=False)
    address = forms.CharField(required=False)
    district = forms.CharField(required=False, widget=forms.TextInput({"list": "districts"}))
    province = forms.ChoiceField(required=False)
    position = forms.CharField(
        label=_("Position"), help_text=_("Latitude and longitude, or a map’s link."), required=False
    )
    call: Call

    def __init__(self, response: Response, *sent: Any, **options: Any) -> None:
        super().__init__(*sent, **options)
        self.response, language = response, current_language()
        for key in self.fields.keys() & FIELDS.keys():
            self.fields[key].label = FIELDS[key].label.text(language)
        self.fields["province"].choices = [("", "—"), *place_choices(PROVINCES.values())]  # type: ignore[attr-defined]

    @property
    def district_names(self) -> list[str]:
        """Suggested while typing: those of the provinces that have cases."""
        provinces = set(self.response.cases.values_list("province", flat=True).distinct())
        ours = (each for each in DISTRICTS.values() if each.province_code in provinces)
        return sorted({each.name(current_language()) for each in ours}, key=alphabetical)

    def clean(self) -> None:
        said = dict(self.cleaned_data)
        salt = str(said.pop("token", ""))
        self.call, errors = read_call(self.response, said, salt)
        for key, whys in Refused(errors).by_field(current_language()).items() if errors else ():
            self.add_error(key if key in self.fields else None, " ".join(whys))


class CallForm(PlaceForm):
    token = forms.UUIDField(initial=uuid.uuid4, widget=forms.HiddenInput)  # two presses store one call
    complaint = forms.CharField(required=False, widget=forms.Textarea({"rows": 3}))
    collapse = forms.BooleanField(required=False)
    occupants = forms.IntegerField(required=False)
    caller_name = forms.CharField(required=False)
    caller_phone = forms.CharField(required=False, widget=forms.TelInput)

    def __init__(self, response: Response, *sent: Any, **options: Any) -> None:
        super().__init__(response, *sent, **options)
        self.fields["name"].widget.attrs["autofocus"] = not self.is_bound


class QueueFilter(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, max_length=200)
    state = forms.ChoiceField(
        label=_("Status"), required=False, choices=[(key, label) for key, (label, _rows) in STATES.items()]
    )
    district = forms.ChoiceField(label=_("District"), required=False)
    inspector = forms.ChoiceField(label=_("Inspector"), required=False)

    def __init__(self, response: Response, data: Any) -> None:
        super().__init__(data)
        self.response, every = response, ("", gettext("All"))
        codes = {*response.cases.values_list("district", flat=True).distinct(), data.get("district")}
        districts = place_choices(DISTRICTS[code] for code in DISTRICTS.keys() & codes)
        holders = response.cases.exclude(inspector=None).values_list("inspector__uid", "inspector__name")
        self.people = list(inspectors_of(response).order_by("name", "pk"))
        names = {str(uid): name for uid, name in holders.distinct()}
        names |= {str(person.uid): str(person) for person in self.people}
        for key, choices in {
            "district": [every, *districts, (NONE, gettext("No district"))],
            "inspector": [every, *_sorted(names)],
        }.items():
            self.fields[key].choices = choices  # type: ignore[attr-defined]

    def cases(self) -> QuerySet[Case]:
        chosen = self.cleaned_data
        found = self.response.cases.current().filter(STATES[chosen["state"] or "waiting"][1])
        if district := chosen["district"]:
            found = found.filter(district="" if district == NONE else district)
        if chosen["inspector"]:
            found = found.filter(inspector__uid=chosen["inspector"])
        for word in chosen["q"].split()[:8]:
            said = Q(name__icontains=word) | Q(ticket=word) | Q(caller_phone__contains=word.replace("-", ""))
            calls = Call.objects.filter(said, case__response=self.response).values("case")
            found = found.filter(Q(name__icontains=word) | Q(address__icontains=word) | Q(pk__in=calls))
        return found.in_queue_order()


class PeopleForm(forms.Form):
    people = forms.ModelMultipleChoiceField(
        User.objects.none(),
        to_field_name="uid",
        error_messages={
            "required": _("Tick at least one person."),
            "invalid_choice": _("Someone you chose can no longer inspect in this response."),
        },
    )

    def __init__(self, response: Response, data: Any) -> None:
        super().__init__(data)
        self.fields["people"].queryset = inspectors_of(response)  # type: ignore[attr-defined]


class WorstForm(forms.Form):
    count = forms.IntegerField(label=_("How many buildings"), min_value=1, max_value=MOST_ADDED, initial=50)
