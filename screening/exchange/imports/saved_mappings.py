"""An organisation's choices for a set of headers, offered again when a file has the same ones."""

from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from django.db import transaction

from codes.errors import Refused
from screening.accounts.models import Organisation, User
from screening.exchange.imports.preview import Layout, read_layout
from screening.exchange.models import SavedMapping
from screening.files.mapping import Mapping


def saved_for(user: User, headers: list[str]) -> SavedMapping | None:
    """The order of the columns does not matter."""
    every = SavedMapping.objects.visible_to(user)
    return next((saved for saved in every if set(saved.headers) == set(headers)), None)


def in_use(user: User, headers: list[str], mapping: Mapping) -> SavedMapping | None:
    saved = saved_for(user, headers)
    return saved if saved and _offered(saved, mapping.sheet) == replace(mapping, encoding=None) else None


def first_mapping(user: User, path: Path, name: str, layout: Layout) -> Mapping:
    """For a new upload, whose `layout` was read with no choices made."""
    sheets = {Mapping.from_json(saved.mapping).sheet for saved in SavedMapping.objects.visible_to(user)}
    for sheet in (each for each in layout.sheets if each in sheets):
        with suppress(Refused):
            saved = saved_for(user, read_layout(path, name, Mapping(sheet=sheet)).headers)
            if saved and Mapping.from_json(saved.mapping).sheet == sheet:
                return _offered(saved, sheet)
    saved = saved_for(user, layout.headers)
    return _offered(saved, None) if saved else Mapping()


@transaction.atomic
def save(user: User, file_name: str, headers: list[str], mapping: Mapping) -> None:
    Organisation.objects.select_for_update(no_key=True).get(pk=user.organisation_id)  # saves take turns
    saved = saved_for(user, headers) or SavedMapping(organisation_id=user.organisation_id)
    taken = set(SavedMapping.objects.visible_to(user).exclude(uid=saved.uid).values_list("name", flat=True))
    names = chain([file_name], (f"{file_name} ({number})" for number in count(2)))
    saved.name = next(name for name in names if name not in taken)
    saved.headers, saved.mapping = headers, mapping.as_json()
    saved.save()


def _offered(saved: SavedMapping, sheet: str | None) -> Mapping:
    # The encoding belongs to one file: this one's headers matched without it.
    return replace(Mapping.from_json(saved.mapping), sheet=sheet, encoding=None)
