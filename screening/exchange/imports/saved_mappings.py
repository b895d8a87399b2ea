"""How an organisation's imports were read, so that a file with the same headers is read alike."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from codes.errors import Refused
from screening.exchange.imports import refused_rows
from screening.exchange.imports.preview import Layout, read_layout
from screening.exchange.models import Import, SavedMapping
from screening.files.mapping import Mapping
from screening.files.reading import Column


def remember(import_: Import, columns: list[Column]) -> None:
    """Call under the import lock."""
    headers = Layout(columns).headers
    saved = _saved_for(_saved(import_), headers)
    if saved and saved.name == import_.name:
        saved.delete()
    if saved or Mapping.from_json(import_.mapping) != Mapping():
        owner = {"organisation_id": import_.organisation_id, "kind": import_.kind}
        SavedMapping.objects.create(**owner, name=import_.name, headers=headers, mapping=import_.mapping)


def first_mapping(upload: Import, path: Path, layout: Layout) -> tuple[Mapping, str]:
    """And the name of the file that it comes from. `layout` was read with no choices made."""
    if source := refused_rows.source_of(upload):
        earlier = Mapping.from_json(source.mapping)
        columns = {header: key for header, key in earlier.columns.items() if header in layout.headers}
        return replace(earlier, columns=columns, sheet=None, encoding=None), source.name
    every = _saved(upload)
    sheets = {each.mapping.get("sheet") for each in every}
    for sheet in (each for each in layout.sheets if each in sheets):
        with suppress(Refused):
            saved = _saved_for(every, read_layout(upload, path, Mapping(sheet=sheet)).headers)
            if saved and saved.mapping.get("sheet") == sheet:
                return _offered(upload, saved, sheet)
    saved = _saved_for(every, layout.headers)
    return _offered(upload, saved, None) if saved else (Mapping(), "")


def columns_for(import_: Import, path: Path) -> tuple[dict[str, str], str]:
    """For a command, which shows no preview and so takes nothing else over. Also the earlier file's name."""
    if every := _saved(import_):
        headers = read_layout(import_, path, Mapping.from_json(import_.mapping)).headers
        if saved := _saved_for(every, headers):
            return Mapping.from_json(saved.mapping).columns, saved.name
    return {}, ""


def _saved(import_: Import) -> list[SavedMapping]:
    """Those of a file of the same name first, then the newest."""
    every = SavedMapping.objects.filter(organisation=import_.organisation_id, kind=import_.kind)
    return sorted(every.order_by("-saved_at", "-pk"), key=lambda each: each.name != import_.name)


def _saved_for(every: list[SavedMapping], headers: list[str]) -> SavedMapping | None:
    return next((saved for saved in every if set(saved.headers) == set(headers)), None)


def _offered(upload: Import, saved: SavedMapping, sheet: str | None) -> tuple[Mapping, str]:
    """Another file on the same template shares its columns, but not a value such as "use = school"."""
    earlier = Mapping.from_json(saved.mapping)
    shared = earlier if saved.name == upload.name else Mapping(earlier.columns)
    return replace(shared, sheet=sheet, encoding=None), saved.name
