"""The one filter that the list, the map and everything else over many buildings share."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property
from html import escape
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Q, QuerySet
from django.forms.utils import flatatt
from django.http import QueryDict
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.facts import FACTS
from codes.thailand.places import DISTRICTS, PROVINCES, District, Province, alphabetical, districts_of
from codes.thailand.regulation import BUDDHIST_ERA_OFFSET
from screening.accounts.access import readable_organisations
from screening.accounts.models import Organisation, User
from screening.buildings.figures.selection import Figures
from screening.buildings.models import Building, Campus, LeftOut, Notice, Source, State
from screening.buildings.orders import LISTS, STRENGTHEN, SURVEY
from screening.buildings.search import matching
from screening.core.area import Area, AreaField
from screening.core.language import current_language
from screening.core.templatetags.display import local_date
from screening.hazards.filters import ZONE_CHOICES, ZONE_LABEL, hazard_lookup, within_field


class QuickSelect(forms.Select):
    """Without groups. Django renders two templates for each option, which took half of a page's time."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value)
        options = "".join(
            f'<option value="{escape(key)}"{" selected" if key in chosen else ""}>{escape(label)}</option>'
            for key, label in ((str(key), str(label)) for key, label in self.choices)
        )
        attributes = flatatt({"name": name} | self.build_attrs(self.attrs, attrs))
        return mark_safe(f"<select{attributes}>{options}</select>")


NOT_GIVEN = "none"
WHOLE_CAMPUS = "campus"
ANY_REASON = "any"
LIST_TITLES = {STRENGTHEN: _("Strengthen first"), SURVEY: _("Survey next")}
NO_POSITION = Q(latitude=None) | Q(longitude=None)
EVALUATION = {"yes": True, "no": False, "unknown": None}
ANY = ("", _("All"))
BUDDHIST_YEARS_FROM = 2200
RANGES = {"built": "year_built", "storeys": "storeys", "surveyed": "surveyed_on"}
COLUMNS = {"risk": "risk_level", "type": "building_type", "status": "state"}


class OptionField(forms.ChoiceField):
    widget = QuickSelect
    default_error_messages = {"invalid_choice": _("“%(value)s” is not one of the choices.")}

    def __init__(self, label: Any, choices: Iterable[tuple[str, Any]] = (), **options: Any) -> None:
        super().__init__(label=label, choices=[ANY, *choices], required=False, **options)


class YearField(forms.IntegerField):
    """In either era. Cleaned to the Common Era."""

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, required=False, min_value=1000, max_value=2800)

    def clean(self, value: Any) -> int | None:
        year: int | None = super().clean(value)
        return year - BUDDHIST_ERA_OFFSET if year and year >= BUDDHIST_YEARS_FROM else year


class DayField(forms.DateField):
    """ISO only: 03/04/2025 is March or April by language."""

    def __init__(self, label: Any) -> None:
        widget = forms.DateInput({"type": "date"})
        super().__init__(label=label, required=False, input_formats=["%Y-%m-%d"], widget=widget)

    def validate(self, value: date | None) -> None:
        if value and value.year >= BUDDHIST_YEARS_FROM:
            raise forms.ValidationError(gettext("Give the year in the Common Era, such as 2025."))


def place_choices(places: Iterable[Province | District]) -> list[tuple[str, str]]:
    language = current_language()
    return sorted(
        ((each.code, each.name(language)) for each in places), key=lambda pair: alphabetical(pair[1])
    )


def _fact_choices(key: str) -> list[tuple[str, str]]:
    return [(choice.value, choice.label.text(current_language())) for choice in FACTS[key].choices]


class BuildingFilter(forms.Form):
    """Read from a query string. Show `errors` unless `is_valid()`; `buildings()` refuses a bad filter."""

    q = forms.CharField(label=_("Name, reference or place"), required=False, max_length=200)
    province = OptionField(_("Province"))
    district = OptionField(_("District"))
    campus = forms.UUIDField(label=_("Campus"), required=False, widget=QuickSelect)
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
    notice = OptionField(_("Notice"), [*Notice.choices, (NOT_GIVEN, _("Not inspected"))])
    use = OptionField(_("Use"))
    source = OptionField(_("Source"), [*Source.choices, (WHOLE_CAMPUS, _("Whole-campus record"))])
    type = OptionField(_("Building type"))
    status = OptionField(_("Status"), [*State.choices, (NOT_GIVEN, _("Not surveyed"))])
    built_from = YearField(_("Built in or after"))
    built_to = YearField(_("Built in or before"))
    storeys_from = forms.IntegerField(
        label=_("Storeys, at least"), required=False, min_value=1, max_value=999
    )
    storeys_to = forms.IntegerField(label=_("Storeys, at most"), required=False, min_value=1, max_value=999)
    surveyed_from = DayField(_("Surveyed on or after"))
    surveyed_to = DayField(_("Surveyed on or before"))
    fault_within = within_field()
    landslide_zone = OptionField(ZONE_LABEL, ZONE_CHOICES)
    organisation = OptionField(_("Organisation"))
    left_out = forms.ChoiceField(
        label=_("Left out of the totals"),
        required=False,
        widget=QuickSelect,
        choices=[("", "–"), (ANY_REASON, _("For any reason")), *LeftOut.choices],
        error_messages=OptionField.default_error_messages,
    )
    # It changes nothing, since every record counts, but programs that send it must not be refused.
    count = OptionField("count", [("all", _("All"))], widget=forms.HiddenInput)
    plan = OptionField(_("List"), LIST_TITLES.items(), widget=forms.HiddenInput)
    position = OptionField(_("Position"), [(NOT_GIVEN, _("Not given"))], widget=forms.HiddenInput)
    area = AreaField(label=_("Area on the map"), required=False)

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        self.query_given, self.user = query, user
        not_given = (NOT_GIVEN, gettext("Not given"))
        district = DISTRICTS.get(query.get("district", ""))
        province_code = district.province_code if district else query.get("province", "")
        readable = readable_organisations(user)
        organisations = Organisation.objects.filter(Q() if readable is None else Q(pk__in=readable))
        self.organisations = dict(organisations.values_list("pk", "name"))
        by_name = sorted(self.organisations.items(), key=lambda pair: alphabetical(pair[1]))
        for name, choices in {
            "province": [*place_choices(PROVINCES.values()), not_given],
            "district": place_choices(districts_of(province_code)),
            "use": [*_fact_choices("use"), not_given],
            "type": [*_fact_choices("building_type"), not_given],
            "organisation": [(str(key), name) for key, name in by_name],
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
        for name in RANGES:
            start, end = self.cleaned_data.get(f"{name}_from"), self.cleaned_data.get(f"{name}_to")
            if start and end and start > end:
                self.add_error(f"{name}_to", gettext("The range ends before it starts."))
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
        names = (name for name in BuildingFilter.base_fields if name != "count")
        return {name: value for name in names if (value := self.cleaned_data.get(name))}

    def matching(self) -> QuerySet[Building]:
        """Those that are left out of the totals too."""
        return Building.objects.visible_to(self.user).filter(self._condition())

    def buildings(self) -> QuerySet[Building]:
        """Those that the totals count."""
        return self.matching().filter(left_out="")

    @property
    def lists_left_out(self) -> bool:
        return bool(self.chosen.keys() & {"q", "left_out"}) and "plan" not in self.chosen

    def listed(self) -> QuerySet[Building]:
        """A list holds what the totals count, and any others that were searched or asked for."""
        return self.matching() if self.lists_left_out else self.buildings()

    def figures(self) -> Figures:
        """Of the same buildings. Made once, so that all the figures of a page agree."""
        return self._figures

    @cached_property
    def _figures(self) -> Figures:
        return Figures(self.organisations, self._condition())

    def _condition(self) -> Q:
        return Q(*(_condition(name, value) for name, value in self.chosen.items()))

    def query(self, **changes: Any) -> str:
        """This filter as a query string. A change to None lifts that filter."""
        values = {name: value.uid if name == "campus" else value for name, value in self.chosen.items()}
        return urlencode({name: value for name, value in (values | changes).items() if value})

    @property
    def left_out_query(self) -> str:
        return BuildingFilter.query(self, left_out=self.chosen.get("left_out", ANY_REASON))

    def applied(self) -> list[dict[str, str]]:
        """Each filter in use, in words, with the query string that lifts it."""
        described = []
        for name, value in self.chosen.items():
            field = self.fields[name]
            words = dict(getattr(field, "choices", ())).get(value, value)
            if name == "area":
                words = f"{(value.south + value.north) / 2:.4f}, {(value.west + value.east) / 2:.4f}"
            elif isinstance(field, YearField) and current_language() == "th":
                words = value + BUDDHIST_ERA_OFFSET
            elif isinstance(field, DayField):
                words = local_date(value)
            lifted = dict.fromkeys([name, "district"] if name == "province" else [name])
            described.append(
                {"label": str(field.label), "value": str(words), "without": self.query(**lifted)}
            )
        return described


def _condition(name: str, value: Any) -> Q:
    match name.split("_"):
        case ["q"]:
            return matching(value)
        case ["evaluation"]:
            return Q(detailed_evaluation=EVALUATION[value])
        case ["source"] if value == WHOLE_CAMPUS:
            return Q(whole_campus=True)
        case ["plan"]:
            return LISTS[value]
        case ["position"]:
            return NO_POSITION
        case ["area"]:
            return Area.condition(value)
        case ["district"]:  # the index begins with the province
            return Q(province=DISTRICTS[value].province_code, district=value)
        case ["campus"]:
            return Q(campus=value.pk)
        case ["organisation"]:
            return Q(organisation=int(value))
        case ["left", "out"]:
            return Q(left_out__gt="") if value == ANY_REASON else Q(left_out=value)
        case ["notice"] if value != NOT_GIVEN:  # SQLite uses a partial index only if its condition is named
            return Q(notice=value, notice__gt="")
        case ["fault", "within"] | ["landslide", "zone"]:
            return Q(hazard_lookup(name, value))
        case [measure, end]:
            return Q((f"{RANGES[measure]}__{'gte' if end == 'from' else 'lte'}", value))
    return Q((COLUMNS.get(name, name), "" if value == NOT_GIVEN else value))
