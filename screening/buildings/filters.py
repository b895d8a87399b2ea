"""The one filter that the list, the map and everything else over many buildings share."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.facts import FACTS
from codes.thailand.places import DISTRICTS, PROVINCES, District, Province, districts_of
from screening.accounts.models import User
from screening.buildings.area import AreaField
from screening.buildings.models import Building, Campus
from screening.buildings.search import fold
from screening.common.language import current_language
from screening.surveys.models import Source

NOT_GIVEN = "none"
WHOLE_CAMPUS = "campus"
NO_POSITION = Q(latitude=None) | Q(longitude=None)
EVALUATION = {"yes": True, "no": False, "unknown": None}
ANY = ("", _("All"))
LEADING_VOWELS = "เแโใไ"


class OptionField(forms.ChoiceField):
    default_error_messages = {"invalid_choice": _("“%(value)s” is not one of the choices.")}

    def __init__(self, label: Any, choices: Iterable[tuple[str, Any]] = (), **options: Any) -> None:
        super().__init__(label=label, choices=[ANY, *choices], required=False, **options)


def alphabetical(name: str) -> str:
    """A sort key. Thai dictionaries file a word under its first consonant, not a vowel written before it."""
    return name[1:2] + name[0] + name[2:] if name.startswith(tuple(LEADING_VOWELS)) else name


def _place_choices(places: Iterable[Province | District]) -> list[tuple[str, str]]:
    language = current_language()
    return sorted(
        ((each.code, each.name(language)) for each in places), key=lambda pair: alphabetical(pair[1])
    )


class BuildingFilter(forms.Form):
    """Read from a query string. Show `errors` unless `is_valid()`; `buildings()` refuses a bad filter."""

    q = forms.CharField(label=_("Name, reference or place"), required=False, max_length=200)
    province = OptionField(_("Province"))
    district = OptionField(_("District"))
    campus = forms.UUIDField(label=_("Campus"), required=False, widget=forms.Select)
    risk = OptionField(
        _("Risk"),
        [
            ("high", _("High risk")),
            ("medium", _("Medium risk")),
            ("low", _("Low risk")),
            ("unknown", _("Risk unknown")),
        ],
    )
    evaluation = OptionField(
        _("Detailed evaluation"),
        [("yes", _("Needed")), ("no", _("Not called for")), ("unknown", _("Unknown"))],
    )
    use = OptionField(_("Use"))
    source = OptionField(_("Source"), [*Source.choices, (WHOLE_CAMPUS, _("Whole-campus record"))])
    position = OptionField(_("Position"), [(NOT_GIVEN, _("Not given"))], widget=forms.HiddenInput)
    area = AreaField(label=_("Area on the map"), required=False)

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        self.query_given, self.user = query, user
        not_given = (NOT_GIVEN, gettext("Not given"))
        district = DISTRICTS.get(query.get("district", ""))
        province_code = district.province_code if district else query.get("province", "")
        uses = [(use.value, use.label.text(current_language())) for use in FACTS["use"].choices]
        for name, choices in {
            "province": [*_place_choices(PROVINCES.values()), not_given],
            "district": _place_choices(districts_of(province_code)),
            "use": [*uses, not_given],
        }.items():
            self.fields[name].choices = [ANY, *choices]  # type: ignore[attr-defined]
        self.fields["campus"].widget.choices = lambda: [ANY, *self.campus_choices]

    def clean_campus(self) -> Campus | None:
        if (uid := self.cleaned_data["campus"]) is None:
            return None
        if campus := Campus.objects.visible_to(self.user).filter(uid=uid).first():
            return campus
        raise forms.ValidationError(gettext("Your organisation has no such campus."))

    def clean(self) -> None:
        province, district = self.cleaned_data.get("province"), self.cleaned_data.get("district")
        if province and district and DISTRICTS[district].province_code != province:
            self.add_error("district", gettext("This district is not in the chosen province."))
        for name in self.fields:
            if len(set(self.query_given.getlist(name))) > 1:
                self.add_error(name, gettext("Give one value only."))

    @cached_property
    def campus_choices(self) -> list[tuple[str, str]]:
        """The chosen district's campuses: a province can have a thousand."""
        self.is_valid()
        campuses = set()
        if campus := self.cleaned_data.get("campus"):
            campuses.add(campus)
        if district := self.cleaned_data.get("district"):
            campuses.update(Campus.objects.visible_to(self.user).filter(district=district))
        return sorted(
            ((str(each.uid), each.name) for each in campuses), key=lambda pair: alphabetical(pair[1])
        )

    @property
    def chosen(self) -> dict[str, Any]:
        """The clean values of the filters in use."""
        if not self.is_valid():
            raise ValueError(f"Bad filter: {', '.join(self.errors)}")
        return {name: value for name in BuildingFilter.base_fields if (value := self.cleaned_data[name])}

    def buildings(self) -> QuerySet[Building]:
        conditions = [_condition(name, value) for name, value in self.chosen.items()]
        return Building.objects.visible_to(self.user).filter(*conditions)

    def query(self, **changes: Any) -> str:
        """This filter as a query string. A change to None lifts that filter."""
        values = {name: value.uid if name == "campus" else value for name, value in self.chosen.items()}
        return urlencode({name: value for name, value in (values | changes).items() if value})

    def applied(self) -> list[dict[str, str]]:
        """Each filter in use, in words, with the query string that lifts it."""
        described = []
        for name, value in self.chosen.items():
            field = self.fields[name]
            words = dict(getattr(field, "choices", ())).get(value, value)
            if name == "area":
                words = f"{(value.south + value.north) / 2:.4f}, {(value.west + value.east) / 2:.4f}"
            lifted = dict.fromkeys([name, "district"] if name == "province" else [name])
            described.append(
                {"label": str(field.label), "value": str(words), "without": self.query(**lifted)}
            )
        return described


def _condition(name: str, value: Any) -> Q:
    match name:
        case "q":
            return Q(*(Q(search_text__contains=word) for word in fold(value).split()))
        case "risk":
            return Q(risk_level=value)
        case "evaluation":
            return Q(detailed_evaluation=EVALUATION[value])
        case "source" if value == WHOLE_CAMPUS:
            return Q(whole_campus=True)
        case "position":
            return NO_POSITION
        case "area":
            return value.condition()
    return Q(**{name: "" if value == NOT_GIVEN else value})
