from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from screening.accounts.models import User
from screening.motions.models import Suite


class SuiteForm(forms.Form):
    suite = forms.ModelChoiceField(
        Suite.objects.none(),
        label=_("Earthquake records"),
        to_field_name="uid",
        required=False,
        empty_label=_("Synthetic records"),
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["suite"].queryset = Suite.objects.visible_to(user).in_use()  # type: ignore[attr-defined]

    def suite_uid(self) -> str:
        """Empty for the synthetic suite."""
        suite = self.cleaned_data["suite"]
        return str(suite.uid) if suite else ""
