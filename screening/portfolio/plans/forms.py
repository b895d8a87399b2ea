from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from codes.budget.calculators import MOST_BAHT
from screening.portfolio.dashboard.follow_up import FollowUpForm
from screening.portfolio.plans import terms
from screening.portfolio.plans.terms import Terms

MILLION = 1_000_000


class MillionsField(forms.FloatField):
    """Typed in millions, and cleaned to baht."""

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, min_value=0, max_value=MOST_BAHT // MILLION, **options)

    def clean(self, value: Any) -> int:
        return round((super().clean(value) or 0) * MILLION)


class ReferencesField(forms.CharField):
    def __init__(self, label: Any) -> None:
        hint = _("References, one on each line.")
        super().__init__(label=label, help_text=hint, required=False, widget=forms.Textarea({"rows": 2}))

    def clean(self, value: Any) -> list[str]:
        references = list(dict.fromkeys(filter(None, map(str.strip, super().clean(value).splitlines()))))
        if len(references) > terms.MOST_FORCED:
            raise forms.ValidationError(_("Give at most %(most)s references.") % {"most": terms.MOST_FORCED})
        return references


class TermsForm(forms.Form):
    budget_baht = MillionsField(_("Budget (million baht)"))
    aim = forms.ChoiceField(
        label=_("Aim"),
        choices=[(terms.LIVES, _("Save lives")), (terms.LIVES_AND_LOSSES, _("Save lives and losses"))],
    )
    name = forms.CharField(label=_("Name of the plan"), required=False, max_length=200)
    value_of_life_baht = MillionsField(
        _("Value of a life (million baht)"), initial=terms.VALUE_OF_LIFE_BAHT // MILLION
    )
    discount_percent = forms.FloatField(
        label=_("Discount rate (per cent a year)"),
        min_value=0,
        max_value=terms.MOST_DISCOUNT_PERCENT,
        initial=terms.DISCOUNT_PERCENT,
    )
    forced_in = ReferencesField(_("Must be in"))
    forced_out = ReferencesField(_("Must be left out"))

    @staticmethod
    def initial_from(earlier: Terms, put_in: str, leave_out: str) -> dict[str, Any]:
        """An earlier plan's terms, with one more building forced in or out."""

        def lines(references: list[str], added: str, dropped: str) -> str:
            return "\n".join(each for each in dict.fromkeys([*references, added]) if each and each != dropped)

        return {
            "budget_baht": f"{earlier.budget_baht / MILLION:.15g}",
            "aim": earlier.aim,
            "name": earlier.name,
            "value_of_life_baht": f"{earlier.value_of_life_baht / MILLION:.15g}",
            "discount_percent": earlier.discount_percent,
            "forced_in": lines(earlier.forced_in, put_in, leave_out),
            "forced_out": lines(earlier.forced_out, leave_out, put_in),
        }


class AcceptForm(FollowUpForm):
    class Meta(FollowUpForm.Meta):
        fields = ["owner", "date"]
        labels = {"date": _("Evaluations due by")}
        help_texts: dict[str, Any] = {}


class RatesForm(forms.Form):
    """In per cent of the replacement cost."""

    mend = forms.FloatField(label=_("Mend its findings"), min_value=1, max_value=500)
    strengthen = forms.FloatField(label=_("Strengthen, on top of any mending"), min_value=1, max_value=500)
    rebuild = forms.FloatField(label=_("Demolish and rebuild"), min_value=1, max_value=500)
