"""Forms drawn from the declared facts. They only turn text into values: `saving` judges those."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.bridges.section_inputs import PIER_SECTION, SHAPE_KEYS
from codes.errors import Refused
from codes.facts import Fact
from codes.facts.dates import parse_year
from codes.facts.numbers import parse_number, parse_numbers
from codes.thailand.places import PROVINCES, districts_of
from codes.thailand.regulation import BUDDHIST_ERA_OFFSET
from codes.wording import Message
from screening.bridges.facts import BRIDGE_FACTS, PIER_FACTS
from screening.bridges.saving import Stated
from screening.buildings.filters import place_choices
from screening.core.language import current_language
from screening.core.templatetags.display import say

_KEYPADS = {"number": "decimal", "integer": "numeric", "year": "numeric"}
_SECTION_KEYS = tuple(fact.key for fact in PIER_SECTION.fields)


class FactForm(forms.Form):
    """Every field is text, so that whatever was typed comes back with its error."""

    facts: ClassVar[Mapping[str, Fact]]
    layout: ClassVar[Mapping[str, tuple[Any, str]]]  # a group's title, and its keys

    def __init__(self, data: Any, stated: Stated) -> None:
        values = {key: stated.get(key, fact.default) for key, fact in self.facts.items()}
        super().__init__(data, initial={key: _as_text(value) for key, value in values.items()})
        self.fields = {key: _field(fact) for key, fact in self.facts.items()}

    @property
    def groups(self) -> dict[str, dict[str, Any]]:
        return {
            name: {"title": title, "fields": [self[key] for key in keys.split()]}
            for name, (title, keys) in self.layout.items()
        }

    def values(self, skipped: Iterable[str] = ()) -> Stated:
        values: Stated = {}
        for key, fact in self.facts.items():
            if key in skipped or not (text := (self[key].data or "").strip()):
                continue
            try:
                values[key] = _parse(fact, text)
            except Refused as refused:
                self.refuse(key, [why for each in refused.errors.values() for why in each])
                values[key] = text  # so that `saving` refuses it too
        return values

    def refuse(self, key: str, reasons: list[Message]) -> None:
        if key not in self.errors:
            self.add_error(key, [say(why) for why in reasons])


def _field(fact: Fact) -> forms.CharField:
    widget: forms.Widget
    hint = say(fact.help) if fact.help else ""
    if fact.kind in ("choice", "province", "district"):
        blank = [] if fact.default else [("", "—")]
        widget = forms.Select(choices=[*blank, *((each.value, say(each.label)) for each in fact.choices)])
    elif fact.key == "notes":
        widget = forms.Textarea({"rows": 3})
    else:
        widget = forms.TextInput({"inputmode": _KEYPADS.get(fact.kind, "text"), "autocomplete": "off"})
    if fact.kind == "numbers":
        hint += " " + gettext("Separate them with commas: 20, 25.5")
    label = f"{say(fact.label)} ({say(fact.unit)})" if fact.unit else say(fact.label)
    if fact.required or fact.key == "province" or any(fact.key in keys for keys in SHAPE_KEYS.values()):
        label += "\N{NO-BREAK SPACE}*"
        widget.attrs["aria-required"] = "true"
    field = forms.CharField(label=label, help_text=hint, required=False, widget=widget)
    field.validators.clear()
    return field


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_as_text, value))
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return "" if value is None else str(value)


def _parse(fact: Fact, text: str) -> Any:
    match fact.kind:
        case "number" | "integer":
            return parse_number(fact, text)
        case "numbers":
            return parse_numbers(fact, text)
        case "year":
            return parse_year(fact, text)
    return text


class BridgeForm(FactForm):
    facts = {fact.key: fact for fact in BRIDGE_FACTS if fact.key != "invented"}
    layout = {
        "bridge": (_("Bridge"), "reference name route importance year_built span_lengths_m"),
        "place": (_("Place and ground"), "province district latitude longitude soil"),
        "hazard": (_("Replace the district's hazard"), "ss s1 basin_zone"),
        "notes": (_("Notes"), "notes"),
    }

    def __init__(self, data: Any, stated: Stated) -> None:
        if "year_built" in stated and current_language() == "th":
            stated = {**stated, "year_built": stated["year_built"] + BUDDHIST_ERA_OFFSET}
        super().__init__(data, stated)
        self.fields["province"].widget.choices += place_choices(PROVINCES.values())
        self.fields["district"].widget.choices += place_choices(districts_of(self["province"].value()))

    @property
    def districts(self) -> dict[str, list[tuple[str, str]]]:
        return {code: place_choices(districts_of(code)) for code in PROVINCES}

    @property
    def replaces_hazard(self) -> bool:
        return any(field.value() or field.errors for field in self.groups["hazard"]["fields"])


class PierForm(FactForm):
    prefix = "pier"
    facts = {fact.key: fact for each in PIER_FACTS for fact in each.fields or [each]}
    layout = {
        "pier": (
            _("Pier"),
            "name substructure columns height_m top_longitudinal top_transverse stiffness_factor",
        ),
        "section": (_("Column section"), " ".join(_SECTION_KEYS)),
        "loads": (_("Loads"), "dc_kn dw_kn dd_kn ll_kn spans_m lanes weight_basis"),
    }

    def __init__(self, data: Any, stated: Stated) -> None:
        super().__init__(data, {"shape": "circular", **stated, **stated.get("section", {})})
        for shape, keys in SHAPE_KEYS.items():
            for key in keys:
                self.fields[key].widget.attrs["data-shape"] = shape

    def pier(self) -> Stated:
        """What was typed for the other shape stays on the page, but is no part of the pier."""
        hidden = [key for shape, keys in SHAPE_KEYS.items() if shape != self["shape"].data for key in keys]
        values = self.values(skipped=hidden)
        section = {key: values.pop(key) for key in _SECTION_KEYS if key in values}
        return {**values, "section": section}
