from django import forms
from django.utils.translation import gettext_lazy as _


class SendBackForm(forms.Form):
    revision = forms.UUIDField(widget=forms.HiddenInput)
    review = forms.IntegerField(widget=forms.HiddenInput, required=False)
    comment = forms.CharField(
        label=_("What needs correcting"), max_length=4000, widget=forms.Textarea(attrs={"rows": 2})
    )
