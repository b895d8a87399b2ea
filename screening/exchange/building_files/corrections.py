"""Correct an imported desk record from its building's page, as a new revision."""

import uuid
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from codes.errors import Refused
from codes.facts import FACTS, GROUPS, Facts, Reading, display_value, parse_cell, read_facts
from codes.wording import Message
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.models import User
from screening.buildings.audit import record_change
from screening.buildings.models import AuditKind, Revision, Source, Survey
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.recording import lock_building_of, store_revision
from screening.core.language import current_language
from screening.exchange.imports.forms import value_choices
from screening.exchange.imports.plan import changes

# A new reference comes with an import, which checks that it is free.
KEYS = [key for key in FACTS if key != "reference"]


class CorrectionForm(forms.Form):
    """Each fact is typed as a cell of a file would give it."""

    revision = forms.UUIDField(widget=forms.HiddenInput)

    def __init__(self, revision: Revision, data: QueryDict | None = None) -> None:
        super().__init__(data, initial={"revision": revision.uid})
        self.before: Facts = revision.facts
        for key in KEYS:
            self.fields[key] = _field(key, self.before.get(key))

    def clean(self) -> None:
        facts = dict(self.before)
        errors: dict[str, list[Message]] = {}
        for key in (key for key in self.changed_data if key in KEYS and key in self.data):
            given = self.cleaned_data.get(key, "")
            try:
                facts[key] = parse_cell(key, given, None)
            except Refused as refusal:
                errors |= refusal.errors
        try:
            self.reading = read_facts(facts)
        except Refused as refusal:
            errors = refusal.errors | errors
        for key, reasons in Refused(errors).by_field(current_language()).items():
            self.add_error(key if key in self.fields else None, " ".join(reasons))

    def stated(self) -> list[forms.BoundField]:
        return [self[key] for key in KEYS if key in self.before]

    def unknown(self) -> Iterator[tuple[str, list[forms.BoundField], bool]]:
        """By group, with whether the group must be open."""
        for group, title in GROUPS.items():
            if fields := [self[k] for k in KEYS if FACTS[k].group == group and k not in self.before]:
                yield (
                    title.text(current_language()),
                    fields,
                    any(each.value() or each.errors for each in fields),
                )


@requires(Action.MANAGE_INVENTORY)
@never_cache
def correct(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    survey = get_object_or_404(Survey.objects.visible_to(request.user), uid=uid, source=Source.DESK)
    if request.method != "POST":
        form = CorrectionForm(survey.latest_revision())
    else:
        with transaction.atomic():
            lock_building_of(survey)
            latest = survey.latest_revision()
            if request.POST.get("revision") != str(latest.uid):
                messages.error(request, _("This record has changed since you opened it. Check it again."))
                return redirect(request.path)
            form = CorrectionForm(latest, request.POST)
            if form.is_valid():
                _store(survey, latest, form.reading, request.user)
                return redirect(survey.building)
    return render(
        request, "exchange/building_files/correct.html", {"building": survey.building, "form": form}
    )


def _store(survey: Survey, latest: Revision, reading: Reading, by: User) -> None:
    if not (changed := changes(latest.facts, reading.facts)):
        return
    kept = {"extra_columns": latest.extra_columns, "whole_campus": latest.whole_campus}
    store_revision(survey, reading, number=latest.number + 1, author_name=str(by), **kept)
    before, after = {each.key: each.before for each in changed}, {each.key: each.after for each in changed}
    record_change(survey.building, by, AuditKind.CORRECTED, before, after)
    refresh_building(survey.building)


def _field(key: str, value: Any) -> forms.Field:
    fact, language = FACTS[key], current_language()
    label = fact.label.text(language) + (f" ({fact.unit.text(language)})" if fact.unit else "")
    given: dict[str, Any] = {"label": label, "required": False, "initial": _cell(key, value)}
    if choices := value_choices(fact):
        return forms.ChoiceField(choices=[("", _("Unknown")), *choices], **given)
    has_lines = key == "notes" or "\n" in given["initial"]
    return forms.CharField(widget=forms.Textarea({"rows": 2}) if has_lines else None, **given)


def _cell(key: str, value: Any) -> str:
    if value is None:
        return ""
    match FACTS[key].kind:
        case "boolean":
            return display_value(key, value, "en")
        case "province" | "district":
            return display_value(key, value, "th")
        case "choices":
            return ";".join(value) or "none"
        case "number":
            return f"{Decimal(str(value)).normalize():f}"
    return str(value)
