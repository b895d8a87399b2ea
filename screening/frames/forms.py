from django import forms
from django.utils.translation import gettext_lazy as _

from codes.frame.stripes import STRIPES
from screening.fragility.forms import SuiteForm


class RunForm(SuiteForm):
    stripes = forms.IntegerField(
        label=_("Intensities"),
        help_text=_("The first two are DBE and MCE. With fewer than six, the counts may fix no curve."),
        min_value=2,
        max_value=12,
        initial=STRIPES,
    )
