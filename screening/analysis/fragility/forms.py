from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from screening.accounts.models import User
from screening.analysis.models import MotionSuite
from screening.buildings.models import Building

SYNTHETIC = "synthetic"


class SuiteForm(forms.Form):
    suite = forms.ModelChoiceField(
        MotionSuite.objects.none(),
        label=_("Earthquake records"),
        to_field_name="uid",
        required=False,
        empty_label=_("Synthetic records"),
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["suite"].queryset = MotionSuite.objects.visible_to(user).in_use()  # type: ignore[attr-defined]

    def suite_uid(self) -> str:
        """Empty for the synthetic suite."""
        suite = self.cleaned_data["suite"]
        return str(suite.uid) if suite else ""


class ListForm(forms.Form):
    suite = forms.ChoiceField(label=_("Earthquake records"), required=False)

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.fields["suite"].choices = [  # type: ignore[attr-defined]
            ("", _("Each building's last records, or synthetic ones")),
            (SYNTHETIC, _("Synthetic records")),
            *((str(suite.uid), suite.name) for suite in MotionSuite.objects.visible_to(user).in_use()),
        ]


def last_records(user: User, building: Building) -> dict[str, Any]:
    """A form's initial values: the records that the building's curves were last run on."""
    digests = building.fragility_runs.filter(is_latest=True).values("suite_digest")
    suite = MotionSuite.objects.visible_to(user).filter(digest__in=digests).first()
    return {"suite": suite and suite.uid}
