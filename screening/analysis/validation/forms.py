"""The two ways to start a comparison. Each leaves `sample` and `name` once it is valid."""

import tempfile
from pathlib import Path
from typing import Any

from django import forms
from django.conf import settings
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.facts.values import printable
from codes.validation.report import MOST_BUILDINGS
from screening.accounts.models import User
from screening.analysis.validation.observed import own_events, own_sample
from screening.analysis.validation.reading import Sample, read_sample
from screening.core.shortcuts import worded
from screening.files.limits import MEGABYTE

# The file is read during the request, so that its faults show at once.
MOST_MEGABYTES = 10


class SampleForm(forms.Form):
    sample: Sample
    name: str


class FileForm(SampleForm):
    file = forms.FileField(
        label=_("Damage survey"),
        max_length=255,
        help_text=format_lazy(
            _(
                "Any list of buildings that can be imported, with a column named severe (true or false). Add "
                "pga_g and pgv_cm_s for local shaking. Up to {rows:,} rows and {megabytes} MB."
            ),
            rows=MOST_BUILDINGS,
            megabytes=MOST_MEGABYTES,
        ),
    )

    def clean_file(self) -> Any:
        upload = self.cleaned_data["file"]
        if upload.size > MOST_MEGABYTES * MEGABYTE:
            raise forms.ValidationError(gettext("The file is over %(most)s MB.") % {"most": MOST_MEGABYTES})
        self.name = printable(upload.name)
        with tempfile.NamedTemporaryFile(dir=settings.DATA_DIR) as copy:
            copy.writelines(upload.chunks())
            copy.flush()
            try:
                self.sample = read_sample(Path(copy.name), name=self.name)
                self.sample.check()
            except Refused as refusal:
                raise forms.ValidationError(worded(refusal)) from None
        return upload


class EventForm(SampleForm):
    event = forms.ChoiceField(label=_("Earthquake"))

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data)
        self.user, self.events = user, own_events(user)
        self.fields["event"].choices = [  # type: ignore[attr-defined]
            (event, event) for event in self.events
        ]

    def clean_event(self) -> str:
        self.name = self.cleaned_data["event"]
        self.sample = own_sample(self.user, self.name)
        try:
            self.sample.check()
        except Refused as refusal:
            raise forms.ValidationError(worded(refusal)) from None
        return self.name
