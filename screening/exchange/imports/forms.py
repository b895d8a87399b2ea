"""The upload, and the choices that make a mapping."""

from dataclasses import replace
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.facts import GROUPS, Fact
from codes.facts.display import NO, YES
from codes.thailand.places import PROVINCES, alphabetical
from screening.core.language import current_language
from screening.core.templatetags.display import say
from screening.exchange.imports.kinds import ListKind
from screening.exchange.imports.preview import Layout
from screening.files.limits import MEGABYTE
from screening.files.mapping import DATE_ORDERS, DATUMS, ENCODINGS, RECORD_OF, Mapping
from screening.files.reading import Column

Choices = list[tuple[str, Any]]

DETECT = ("", _("Work it out from the file"))
ENCODING_NAMES = {"cp874": _("Thai Windows (cp874, TIS-620)"), "cp1252": _("Western Windows (cp1252)")}
SETTINGS = ("sheet", "datum", "date_order", "decimal", "encoding")
# Each lists every fact, so more would make the page too large. The other columns share one pair of lists.
COLUMNS_LISTED = 60


class UploadForm(forms.Form):
    file = forms.FileField(max_length=255)

    def __init__(self, kind: ListKind, *sent: Any) -> None:
        super().__init__(*sent)
        limits = {"rows": kind.most_rows, "megabytes": kind.most_bytes // MEGABYTE}
        self.fields["file"].label = kind.file_label
        self.fields["file"].help_text = gettext(
            "Excel, CSV or GeoJSON. Up to {rows:,} rows and {megabytes} MB."
        ).format(**limits)


class MappingForm(forms.Form):
    sheet = forms.ChoiceField(label=_("Sheet"), required=False)
    datum = forms.ChoiceField(label=_("Datum of the positions"), required=False)
    date_order = forms.ChoiceField(label=_("Order of dates"), required=False)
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
    other_column = forms.ChoiceField(label=_("Another column"), required=False)
    other_key = forms.ChoiceField(label=_("What it means"), required=False)

    def __init__(
        self, kind: ListKind, layout: Layout, mapping: Mapping, data: QueryDict | None = None
    ) -> None:
        super().__init__(data, initial=mapping.as_json())
        self.layout, self.mapping = layout, mapping
        self.fixed_keys = [k for k in dict.fromkeys([*kind.often_fixed, *mapping.fixed]) if k in kind.labels]
        ranked = sorted(
            layout.columns,
            key=lambda each: (each.header not in mapping.columns, not each.samples, not each.key),
        )
        self.other_columns = {_field_name(each): each.header for each in ranked[COLUMNS_LISTED:]}
        self._listed = [each for each in layout.columns if _field_name(each) not in self.other_columns]
        keys = _key_choices(kind)
        sheets = dict.fromkeys(filter(None, [*layout.sheets, mapping.sheet]))
        for name, choices in {
            "sheet": [DETECT, *((each, each) for each in sheets)],
            "datum": [DETECT, *DATUMS.items()],
            "date_order": [DETECT, *((key, say(order)) for key, order in DATE_ORDERS.items())],
            "another_key": [("", "—"), *keys],
            "other_column": [("", "—"), *self.other_columns.items()],
            "other_key": [("", kind.unread_label), *keys],
        }.items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]
        for key in self.fixed_keys:
            self.fields[f"fixed-{key}"] = _fixed_field(kind, key, mapping.fixed.get(key, ""))
        for column in self._listed:
            self.fields[_field_name(column)] = forms.ChoiceField(
                label=column.header or gettext("No header"),
                required=False,
                initial=column.key or "",
                choices=[("", kind.unread_label), *keys],
                widget=forms.Select({"class": "form-select"}),
            )

    def clean(self) -> None:
        key, value = self.cleaned_data.get("another_key"), self.cleaned_data.get("another_value")
        if key and value == "":
            self.add_error("another_value", gettext("Give the value that every row has."))
        if value and key == "":
            self.add_error("another_key", gettext("Choose what this value is."))

    @property
    def setting_fields(self) -> list[forms.BoundField]:
        has_sheets = len(self.layout.sheets) > 1 or self.mapping.sheet
        return [self[name] for name in SETTINGS if name != "sheet" or has_sheets]

    @property
    def fixed_fields(self) -> list[forms.BoundField]:
        return [self[f"fixed-{key}"] for key in self.fixed_keys]

    @property
    def column_fields(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[_field_name(column)]) for column in self._listed]

    def chosen(self) -> Mapping:
        given = self.cleaned_data
        fixed = {key: value for key in self.fixed_keys if (value := given[f"fixed-{key}"])}
        if given["another_key"]:
            fixed[given["another_key"]] = given["another_value"]
        # Only corrections are kept: a column that was left alone is read as on the command line.
        columns = self.mapping.columns | {
            column.header: given[field.name]
            for column, field in self.column_fields
            if field.name in self.data and given[field.name] != field.initial
        }
        if given["other_column"]:
            columns[self.other_columns[given["other_column"]]] = given["other_key"]
        if {"sheet", "encoding"} & set(self.changed_data):  # the headers change with these
            columns = {}
        settings = {name: given[name] or None for name in SETTINGS}
        return replace(self.mapping, columns=columns, fixed=fixed, **settings)


def value_choices(fact: Fact | None) -> Choices:
    """Each value as a cell would give it. Empty for a fact that is typed."""
    language = current_language()
    if fact and fact.kind == "choice":
        return [(choice.value, choice.label.text(language)) for choice in fact.choices]
    if fact and fact.kind == "boolean":
        return [(answer.en, answer.text(language)) for answer in (YES, NO)]
    if fact and fact.kind == "province":
        names = [(province.name("th"), province.name(language)) for province in PROVINCES.values()]
        return sorted(names, key=lambda pair: alphabetical(pair[1]))
    return []


def _field_name(column: Column) -> str:
    # By header, so that a page left open on another sheet cannot map the wrong column.
    return f"column-{sha256(column.header.encode(errors='replace')).hexdigest()[:12]}"


def _key_choices(kind: ListKind) -> Choices:
    groups: dict[str, Choices] = {}
    for key in kind.labels:
        fact, label = kind.facts.get(key), kind.label(key)
        if fact and fact.unit:
            label += f" ({fact.unit.text(current_language())})"
        group = (
            GROUPS[fact.group].text(current_language()) if fact and fact.group in GROUPS else gettext("Other")
        )
        groups.setdefault(group, []).append((key, label))
    return list(groups.items())


def _fixed_field(kind: ListKind, key: str, current: str) -> forms.Field:
    label, unset, choices = kind.label(key), gettext("As in the file"), value_choices(kind.facts.get(key))
    if key == RECORD_OF:
        label, choices = gettext("Each row is"), [("campus", gettext("A whole campus, such as a school"))]
    if not choices:
        return forms.CharField(label=label, required=False, initial=current, max_length=500)
    if current and current not in dict(choices):
        choices.append((current, current))
    return forms.ChoiceField(label=label, required=False, initial=current, choices=[("", unset), *choices])
