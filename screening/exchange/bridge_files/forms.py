from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.core.templatetags.display import say
from screening.exchange.bridge_files.columns import COLUMNS, LABELS
from screening.exchange.bridge_files.importing import MOST_ROWS
from screening.exchange.imports import forms as buildings
from screening.files.kobo.xlsform import question_label
from screening.files.limits import MEGABYTE
from screening.files.mapping import Mapping
from screening.files.reading import Column

MOST_BYTES = 50 * MEGABYTE
TOO_LARGE = format_lazy(_("The file is larger than {megabytes} MB."), megabytes=MOST_BYTES // MEGABYTE)
# More would pass the number of fields that a request may hold.
_MOST_COLUMNS_OFFERED = 200


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Your list of piers"),
        max_length=255,
        help_text=format_lazy(
            _("Excel (.xlsx), CSV, TSV or GeoJSON. Up to {rows:,} piers and {megabytes} MB."),
            rows=MOST_ROWS,
            megabytes=MOST_BYTES // MEGABYTE,
        ),
    )

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MOST_BYTES:
            raise forms.ValidationError(TOO_LARGE)
        return self.cleaned_data["file"]


class MappingForm(forms.Form):
    """How a file is read. Only a column's choice that differs from the one shown is remembered."""

    sheet = buildings.MappingForm.base_fields["sheet"]
    decimal = buildings.MappingForm.base_fields["decimal"]
    encoding = buildings.MappingForm.base_fields["encoding"]

    def __init__(self, mapping: Mapping, columns: list[Column], sheets: list[str], data: Any = None) -> None:
        super().__init__(data, initial=mapping.as_json())
        self.mapping, self.has_sheets = mapping, len(sheets) > 1
        self.fields["sheet"].choices = [buildings.DETECT, *((name, name) for name in sheets)]  # type: ignore[attr-defined]
        self._columns = {
            f"column_{at}": column
            for at, column in enumerate(columns[:_MOST_COLUMNS_OFFERED])
            if column.samples and not column.is_result
        }
        keys = [(key, say(question_label(COLUMNS[key]) if key in COLUMNS else LABELS[key])) for key in LABELS]
        for name, column in self._columns.items():
            self.fields[name] = forms.ChoiceField(
                label=column.header,
                choices=[("", gettext("Do not read")), *keys],
                initial=column.key or "",
                required=False,
                widget=forms.Select({"class": "form-select"}),
            )

    def column_fields(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[name]) for name, column in self._columns.items()]

    def chosen(self) -> Mapping:
        sheet, decimal, encoding = (
            self.cleaned_data[name] or None for name in ("sheet", "decimal", "encoding")
        )
        if (sheet, encoding) != (self.mapping.sheet, self.mapping.encoding):  # the headers change with these
            return Mapping(sheet=sheet, decimal=decimal, encoding=encoding)
        changed = {
            column.header: self.cleaned_data[name]
            for name, column in self._columns.items()
            if name in self.data and name in self.changed_data
        }
        return Mapping(self.mapping.columns | changed, {}, sheet, decimal, encoding)
