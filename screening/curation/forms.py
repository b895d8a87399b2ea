from django import forms
from django.utils.translation import gettext_lazy as _

from screening.curation.models import Level

LONGEST_REASON = 1000


class ReasonField(forms.CharField):
    def __init__(self, required: bool = True) -> None:
        super().__init__(
            label=_("Reason") if required else _("Reason (optional)"),
            required=required,
            max_length=LONGEST_REASON,
            widget=forms.Textarea({"rows": 3}),
        )


class ReasonForm(forms.Form):
    reason = ReasonField()


class OptionalReasonForm(forms.Form):
    reason = ReasonField(required=False)


class PairForm(forms.Form):
    keep = forms.UUIDField()
    merge = forms.UUIDField(required=False)


class OverruleForm(ReasonForm):
    level = forms.ChoiceField(label=_("Your level"), choices=[("", "—"), *Level.choices])
    revision = forms.UUIDField(widget=forms.HiddenInput)
