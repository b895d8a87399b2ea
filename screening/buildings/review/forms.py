from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import PROVINCES
from screening.buildings.filters import place_choices
from screening.buildings.models import State, Survey
from screening.buildings.search import fold
from screening.buildings.surveys.review import Seen
from screening.buildings.surveys.views import SendBackForm


class QueueFilter(forms.Form):
    q = forms.CharField(label=_("Building, campus or surveyor"), required=False, max_length=200)
    province = forms.ChoiceField(label=_("Province"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", _("All provinces")), *place_choices(PROVINCES.values())]
        self.fields["province"].choices = choices  # type: ignore[attr-defined]

    def narrow(self, surveys: QuerySet[Survey]) -> QuerySet[Survey]:
        if not self.is_valid():
            return surveys.none()
        for word in self.cleaned_data["q"].split():
            named = Q(building__search_text__contains=fold(word)) | Q(surveyor_name__icontains=word)
            surveys = surveys.filter(named)
        province = self.cleaned_data["province"]
        return surveys.filter(building__province=province) if province else surveys


class SeenRevisions(forms.Field):
    """Values of `Entry.choice`, cleaned to what was seen of each survey."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: list[str] | None) -> dict[UUID, Seen]:
        try:
            return {
                UUID(survey): Seen(UUID(revision), int(review), int(photos))
                for survey, revision, review, photos in (each.split(":") for each in value or ())
            }
        except ValueError:
            raise forms.ValidationError(_("The choice could not be read. Tick the surveys again.")) from None


class DecisionForm(forms.Form):
    chosen = SeenRevisions(error_messages={"required": _("Tick at least one survey first.")})
    decision = forms.ChoiceField(choices=[(state, state.label) for state in (State.APPROVED, State.RETURNED)])
    comment = forms.CharField(
        label=SendBackForm.base_fields["comment"].label,
        required=False,
        max_length=4000,
        widget=forms.Textarea(attrs={"rows": 1}),
    )

    def clean(self) -> None:
        decision, comment = self.cleaned_data.get("decision"), self.cleaned_data.get("comment")
        if decision == State.RETURNED and comment == "":
            self.add_error("comment", _("Say what needs correcting."))
        if decision == State.APPROVED and comment:
            self.add_error("comment", _("A comment goes only with sending back. Clear it to approve."))
