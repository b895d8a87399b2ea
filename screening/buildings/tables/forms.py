from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from screening.accounts.models import User
from screening.buildings.models import TableName, TableUpload
from screening.buildings.tables.editions import edition_of
from screening.buildings.tables.files import read_table
from screening.core.shortcuts import worded

MOST_MEGABYTES = 5
MOST_FAULTS = 20


class UploadForm(forms.Form):
    table = forms.ChoiceField(label=_("Table"), choices=TableName.choices)
    file = forms.FileField(
        label=_("File (CSV or XLSX)"),
        help_text=_("The same columns as the download. Rows that you leave out keep their present value."),
    )
    source = forms.CharField(
        label=_("Source"),
        max_length=200,
        help_text=_("The document, edition and page. It is shown beside the scores."),
    )
    official = forms.BooleanField(
        label=_("I vouch that these values are the official table's"),
        required=False,
        help_text=_(
            "Your name is shown beside the scores. Rows left as they were downloaded do not become official."
        ),
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.user = user
        self.faults: list[str] = []

    def clean(self) -> None:
        if self.errors:
            return
        table, file, official = (self.cleaned_data[name] for name in ("table", "file", "official"))
        if file.size > MOST_MEGABYTES * 2**20:
            self.add_error("file", _("The file is over %(most)s MB.") % {"most": MOST_MEGABYTES})
            return
        with TemporaryDirectory() as folder:
            path = Path(folder) / "table"
            path.write_bytes(file.read())
            try:
                self.supplied = read_table(
                    path, file.name, edition_of(self.user.organisation_id), table, official
                )
            except Refused as refusal:
                faults = worded(refusal)
                self.faults = faults[:MOST_FAULTS]
                self.add_error("file", _("Faults to correct: %(count)s.") % {"count": len(faults)})

    def save(self) -> TableUpload:
        return TableUpload.objects.create(
            organisation_id=self.user.organisation_id,
            rows=[[*key, cell.value] for key, cell in self.supplied.cells.items()],
            notes=self.supplied.notes,
            uploader_name=str(self.user),
            **{name: self.cleaned_data[name] for name in ("table", "source", "official")},
        )
