"""The one filter that the list, jobs and everything else over many bridges share."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.bridges import groups
from codes.thailand.places import DISTRICTS, PROVINCES, districts_of
from screening.accounts.models import User
from screening.bridges.facts import BRIDGE_FACTS
from screening.bridges.models import Bridge, BridgeQuerySet
from screening.buildings.filters import ANY, OptionField, place_choices
from screening.buildings.search import matching
from screening.core.templatetags.display import say
from screening.hazards.filters import ZONE_CHOICES, ZONE_LABEL, hazard_lookup, within_field

STATUSES = {
    "short": Q(adequate=False),
    "brittle": Q(brittle=True),
    "pending": Q(pending_count__gt=0),
    "adequate": Q(adequate=True),
}
_IMPORTANCE = next(fact for fact in BRIDGE_FACTS if fact.key == "importance")


class BridgeFilter(forms.Form):
    """Read from a query string. Show `errors` unless `is_valid()`; `bridges()` refuses a bad filter."""

    q = forms.CharField(label=_("Name, reference, route or place"), required=False, max_length=200)
    province = OptionField(_("Province"))
    district = OptionField(_("District"))
    status = OptionField(
        _("Verdict"),
        [
            ("short", _("Falls short")),
            ("brittle", _("Would fail brittly")),
            ("pending", _("Has piers not assessed")),
            ("adequate", _("Adequate")),
        ],
    )
    importance = OptionField(_("Importance"))
    region = OptionField(_("Region"))
    period = OptionField(_("Design period"))
    fault_within = within_field()
    landslide_zone = OptionField(ZONE_LABEL, ZONE_CHOICES)
    invented = OptionField(
        _("Samples"), [("no", _("Real bridges only")), ("yes", _("Invented samples only"))]
    )

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        self.query_given, self.user = query, user
        district = DISTRICTS.get(query.get("district", ""))
        province = district.province_code if district else query.get("province", "")
        for name, choices in {
            "province": place_choices(PROVINCES.values()),
            "district": place_choices(districts_of(province)),
            "importance": [(choice.value, say(choice.label)) for choice in _IMPORTANCE.choices],
            "region": [(key, say(label)) for key, label in groups.REGIONS.items() if key != "unknown"],
            "period": [(key, say(label)) for key, label in groups.DESIGN_PERIODS.items()],
        }.items():
            self.fields[name].choices = [ANY, *choices]  # type: ignore[attr-defined]

    def clean(self) -> None:
        province, district = self.cleaned_data.get("province"), self.cleaned_data.get("district")
        if province and district and DISTRICTS[district].province_code != province:
            self.add_error("district", gettext("This district is not in the chosen province."))
        for name in self.fields:
            if len(set(self.query_given.getlist(name))) > 1:
                self.add_error(name, gettext("Give one value only."))

    @property
    def chosen(self) -> dict[str, Any]:
        """The clean values of the filters in use."""
        if not self.is_valid():
            raise ValueError(f"Bad filter: {', '.join(self.errors)}")
        return {name: value for name in BridgeFilter.base_fields if (value := self.cleaned_data.get(name))}

    def bridges(self) -> BridgeQuerySet:
        return Bridge.objects.visible_to(self.user).filter(
            *(_condition(*each) for each in self.chosen.items())
        )

    def query(self, **changes: Any) -> str:
        """This filter as a query string. A change to None lifts that filter."""
        return urlencode({name: value for name, value in (self.chosen | changes).items() if value})


def _condition(name: str, value: str) -> Q:
    match name:
        case "q":
            return matching(value)
        case "status":
            return STATUSES[value]
        case "invented":
            return Q(invented=value == "yes")
        case "fault_within" | "landslide_zone":
            return Q(hazard_lookup(name, value))
        case "region":
            return Q(province__in=[code for code in PROVINCES if groups.region(code) == value])
        case "period":
            years = [year for year in range(1000, 2400) if groups.design_period(year) == value]
            return Q(year_built__range=(years[0], years[-1])) if years else Q(year_built=None)
    return Q((name, value))
