from datetime import date

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.common.language import BUDDHIST_ERA_OFFSET
from screening.dashboard.models import FINISHED, FollowUp

FIRST_YEAR, LAST_YEAR = 2000, 2100


class FollowUpForm(forms.ModelForm):
    # The newest step that the writer saw, so that a colleague's is never superseded unread.
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = FollowUp
        fields = ["stage", "owner", "date", "note"]
        widgets = {
            "date": forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"}),
            "note": forms.Textarea(attrs={"rows": 3}),
        }
        help_texts = {
            "owner": _("The person or office that answers for this stage."),
            "date": _("When this stage is due or, if the work is finished, when it ended."),
        }

    def clean_date(self) -> date:
        day: date = self.cleaned_data["date"]
        # People type a Buddhist Era year even into a Common Era date box.
        year = day.year - BUDDHIST_ERA_OFFSET if day.year > LAST_YEAR else day.year
        if FIRST_YEAR <= year <= LAST_YEAR and (year == day.year or (day.month, day.day) != (2, 29)):
            return day.replace(year=year)
        raise forms.ValidationError(gettext("Check the year."))

    def clean(self) -> None:
        super().clean()
        day = self.cleaned_data.get("date")
        if day and self.cleaned_data.get("stage") in FINISHED and day > timezone.localdate():
            self.add_error("date", gettext("Finished work cannot have a date in the future."))
