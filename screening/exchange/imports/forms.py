"""The upload, and the choices that make a mapping."""

from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.facts import FACTS, GROUPS
from codes.facts.display import NO, YES
from codes.thailand.places import PROVINCES
from screening.buildings.filters import alphabetical
from screening.core.language import current_language
from screening.exchange.imports.preview import Layout
from screening.files.limits import MAX_BYTES, MAX_ROWS, MEGABYTE
from screening.files.mapping import ENCODINGS, MAPPABLE, RECORD_OF, Mapping
from screening.files.reading import Column

Choices = list[tuple[str, Any]]

ALWAYS_OFFERED = (RECORD_OF, "use", "province")
DETECT = ("", _("Work it out from the file"))
ENCODING_NAMES = {"cp874": _("Thai Windows (cp874, TIS-620)"), "cp1252": _("Western Windows (cp1252)")}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Your list"),
        max_length=255,
        help_text=format_lazy(
            _("Excel (.xlsx), CSV, TSV or GeoJSON. Up to {rows:,} rows and {megabytes} MB."),
            rows=MAX_ROWS,
            megabytes=MAX_BYTES // MEGABYTE,
        ),
    )


class MappingForm(forms.Form):
    sheet = forms.ChoiceField(label=_("Sheet"), required=False)
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[DETECT, (".", _("Point: 1,234.5")), (",", _("Comma: 1.234,5"))],
    )
    encoding = forms.ChoiceField(
        label=_("Text encoding"),
        required=False,
        choices=[DETECT, *((each, ENCODING_NAMES.get(each, each.upper())) for each in ENCODINGS)],
    )
    another_key = forms.ChoiceField(label=_("What to set"), required=False)
    another_value = forms.CharField(label=_("Its value"), required=False, max_length=500)

    def __init__(self, layout: Layout, mapping: Mapping, data: QueryDict | None = None) -> None:
        super().__init__(data, initial=mapping.as_json())
        self.layout, self.mapping = layout, mapping
        self.fixed_keys = [key for key in dict.fromkeys([*ALWAYS_OFFERED, *mapping.fixed]) if key in MAPPABLE]
        keys = _key_choices()
        sheets = dict.fromkeys(filter(None, [*layout.sheets, mapping.sheet]))
        self.fields["sheet"].choices = [DETECT, *((each, each) for each in sheets)]  # type: ignore[attr-defined]
        self.fields["another_key"].choices = [("", "—"), *keys]  # type: ignore[attr-defined]
        for key in self.fixed_keys:
            self.fields[f"fixed-{key}"] = _fixed_field(key, mapping.fixed.get(key, ""))
        for column in layout.columns:
            self.fields[_field_name(column)] = forms.ChoiceField(
                label=column.header or gettext("No header"),
                required=False,
                initial=column.key or "",
                choices=[("", gettext("Keep as an extra column")), *keys],
                widget=forms.Select({"class": "form-select"}),
            )

    def clean(self) -> None:
        key, value = self.cleaned_data.get("another_key"), self.cleaned_data.get("another_value")
        if key and value == "":
            self.add_error("another_value", gettext("Give the value that every row has."))
        if value and key == "":
            self.add_error("another_key", gettext("Choose what this value is."))

    @property
    def has_sheets(self) -> bool:
        return len(self.layout.sheets) > 1 or bool(self.mapping.sheet)

    @property
    def fixed_fields(self) -> list[forms.BoundField]:
        return [self[f"fixed-{key}"] for key in self.fixed_keys]

    @property
    def column_fields(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[_field_name(column)]) for column in self.layout.columns]

    @property
    def changes_table(self) -> bool:
        """Another sheet or encoding has other headers, which the officer has not seen yet."""
        return bool({"sheet", "encoding"} & set(self.changed_data))

    def chosen(self) -> Mapping:
        given = self.cleaned_data
        fixed = {key: value for key in self.fixed_keys if (value := given[f"fixed-{key}"])}
        if given["another_key"]:
            fixed[given["another_key"]] = given["another_value"]
        # Only corrections are kept: a column that was left alone is read as on the command line.
        corrected = {
            column.header: given[field.name]
            for column, field in self.column_fields
            if field.name in self.data and given[field.name] != field.initial
        }
        return Mapping(
            columns={} if self.changes_table else self.mapping.columns | corrected,
            fixed=fixed,
            sheet=given["sheet"] or None,
            decimal=given["decimal"] or None,
            encoding=given["encoding"] or None,
        )


def _field_name(column: Column) -> str:
    # By header, so that a page left open on another sheet cannot map the wrong column.
    return f"column-{sha256(column.header.encode(errors='replace')).hexdigest()[:12]}"


def _key_choices() -> Choices:
    language = current_language()
    groups: dict[str, Choices] = {group: [] for group in GROUPS}
    for key, label in MAPPABLE.items():
        group = FACTS[key].group if key in FACTS else "identity" if key == RECORD_OF else "place"
        groups[group].append((key, label.text(language)))
    return [(GROUPS[group].text(language), choices) for group, choices in groups.items()]


def _fixed_field(key: str, current: str) -> forms.Field:
    label = gettext("Each row is") if key == RECORD_OF else MAPPABLE[key].text(current_language())
    if not (choices := _value_choices(key)):
        return forms.CharField(label=label, required=False, initial=current, max_length=500)
    if current and current not in dict(choices):
        choices.append((current, current))
    unset = gettext("One building, or as in the file") if key == RECORD_OF else gettext("As in the file")
    return forms.ChoiceField(label=label, required=False, initial=current, choices=[("", unset), *choices])


def _value_choices(key: str) -> Choices:
    language = current_language()
    if key == RECORD_OF:
        return [("campus", gettext("A whole campus, such as a school"))]
    match FACTS[key].kind if key in FACTS else None:
        case "choice":
            return [(choice.value, choice.label.text(language)) for choice in FACTS[key].choices]
        case "boolean":
            return [(answer.en, answer.text(language)) for answer in (YES, NO)]
        case "province":
            names = [(province.name("th"), province.name(language)) for province in PROVINCES.values()]
            return sorted(names, key=lambda pair: alphabetical(pair[1]))
    return []
