"""A calculator's inputs as they are typed: a tree of text, shaped like its declared facts.

Controls are named by the paths that errors use, such as `storeys.2.mass_t`.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict

from codes.calculators import NOT_UTF8
from codes.errors import Refused
from codes.facts import Fact
from codes.facts.inputs import Errors
from codes.facts.numbers import parse_number
from codes.facts.values import LONGEST_LIST, shown
from codes.text import decoded
from codes.thailand.places import resolve_place
from codes.wording import phrase

Entries = dict[str, Any]

# A file's text goes back with the form, and Django takes 2.5 MB and 1,000 fields in one request.
LARGEST_FILE = 2_000_000
MOST_CONTROLS = 950
BOOLEANS = {"yes": True, "no": False}

_SEPARATORS = re.compile(r",?\s+|\s*;\s*|,$")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_TWO_WAYS = phrase(
    "tools.two_ways",
    "{value} could be one number or several. Separate numbers with spaces, and put no comma inside one.",
)
_TOO_LARGE = phrase("tools.file_too_large", "The file is larger than 2 MB.")
_EMPTY_FILE = phrase("tools.file_empty", "The file is empty.")


def posted(facts: Sequence[Fact], data: QueryDict, prefix: str = "") -> Entries:
    entries: Entries = {}
    for fact in facts:
        path = prefix + fact.key
        if fact.kind == "object":
            entries[fact.key] = posted(fact.fields, data, f"{path}.")
        elif fact.kind == "objects":
            rows: list[dict[str, Any]] = []
            entries[fact.key] = rows
            while (row := f"{path}.{len(rows) + 1}") in data:
                rows.append(posted(fact.fields, data, f"{row}."))
        else:
            entries[fact.key] = data.getlist(path) if fact.kind == "choices" else data.get(path, "")
    return entries


def walk(facts: Sequence[Fact], entries: Entries, prefix: str = "") -> Iterator[tuple[str, Fact, Entries]]:
    """Each fact's path, with the entries that hold it."""
    for fact in facts:
        path = prefix + fact.key
        yield path, fact, entries
        if fact.kind == "object":
            yield from walk(fact.fields, entries[fact.key], f"{path}.")
        elif fact.kind == "objects":
            for number, row in enumerate(entries[fact.key], start=1):
                yield from walk(fact.fields, row, f"{path}.{number}.")


def take_files(facts: Sequence[Fact], entries: Entries, files: Mapping[str, Any]) -> Errors:
    errors: Errors = {}
    for path, fact, holder in walk(facts, entries):
        upload: UploadedFile | None = files.get(f"{path}:upload")
        if fact.kind == "file" and upload is not None:
            if not 0 < (upload.size or 0) <= LARGEST_FILE:
                errors[path] = [_TOO_LARGE() if upload.size else _EMPTY_FILE()]
            elif (text := decoded(upload.read())) is None:
                errors[path] = [NOT_UTF8()]
            else:
                holder[fact.key] = text
    return errors


def may_add_row(fact: Fact, rows: Sequence[Any]) -> bool:
    return len(rows) < (fact.maximum or LONGEST_LIST)


def change_rows(facts: Sequence[Fact], entries: Entries, add: str, remove: str) -> None:
    """A new row starts as a copy of the last, since storeys are mostly alike."""
    for path, fact, holder in list(walk(facts, entries)):
        if fact.kind == "objects":
            rows = holder[fact.key]
            if path == add and may_add_row(fact, rows):
                rows.append(rows[-1] if rows else typed(fact.fields, {}))
            rows[:] = [row for number, row in enumerate(rows, start=1) if f"{path}.{number}" != remove]


def is_blank(entry: Any) -> bool:
    if isinstance(entry, str):
        return not entry.strip()
    return all(map(is_blank, entry.values() if isinstance(entry, dict) else entry))


def read_entries(facts: Sequence[Fact], entries: Entries, errors: Errors, prefix: str = "") -> dict[str, Any]:
    """The calculator's JSON input. What is blank is left out, and what is unreadable goes into `errors`."""
    inputs: dict[str, Any] = {}
    for fact in facts:
        path, entry = prefix + fact.key, entries[fact.key]
        if is_blank(entry) and not (fact.required and fact.kind == "object"):
            continue
        if fact.kind == "object":
            inputs[fact.key] = read_entries(fact.fields, entry, errors, f"{path}.")
        elif fact.kind == "objects":
            while is_blank(entry[-1]):  # a blank row among others is an error, not a storey fewer
                entry = entry[:-1]
            inputs[fact.key] = [
                read_entries(fact.fields, row, errors, f"{path}.{number}.")
                for number, row in enumerate(entry, start=1)
            ]
        else:
            try:
                inputs[fact.key] = _value(fact, entry)
            except Refused as refused:
                errors[path] = [why for reasons in refused.errors.values() for why in reasons]
    return inputs


def _value(fact: Fact, entry: Any) -> Any:
    match fact.kind:
        case "number" | "integer" | "year":
            return parse_number(fact, entry.strip())
        case "numbers":
            return _numbers(fact, entry)
        case "pairs":
            return [_numbers(fact, line) for line in entry.splitlines() if line.strip()]
        case "boolean":
            return BOOLEANS.get(entry, entry)
    return entry


def _numbers(fact: Fact, text: str) -> list[float]:
    words = [word for word in _SEPARATORS.split(text.strip()) if word]
    for word in words:
        if "," in word and (_THOUSANDS.fullmatch(word) or ("." not in word and word.count(",") == 1)):
            raise Refused.field(fact.key, _TWO_WAYS(value=shown(word)))
    return [parse_number(fact, part) for word in words for part in word.split(",")]


def typed(facts: Sequence[Fact], inputs: Mapping[str, Any], language: str = "en") -> Entries:
    """Inputs as someone would type them. It undoes `read_entries`."""
    entries: Entries = {}
    for fact in facts:
        value = inputs.get(fact.key)
        if fact.kind == "object":
            entries[fact.key] = typed(fact.fields, value or {}, language)
        elif fact.kind == "objects":
            rows = value or ([{}] if fact.required else [])
            entries[fact.key] = [typed(fact.fields, row, language) for row in rows]
        elif fact.kind == "choices":
            entries[fact.key] = list(value or ())
        elif value and fact.kind in ("province", "district"):
            entries[fact.key] = _place(fact, inputs, language)
        else:
            entries[fact.key] = as_text(value)
    return entries


def as_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple):
        return ("\n" if value and isinstance(value[0], list | tuple) else " ").join(map(as_text, value))
    return "" if value is None else str(value)


def _place(fact: Fact, inputs: Mapping[str, Any], language: str) -> str:
    """A province's code, for its menu; a district's name, unless another district shares it."""
    try:
        province, district = resolve_place(inputs.get("province"), inputs.get("district"))
        if fact.kind == "province" and province:
            return province.code
        if district and resolve_place(inputs.get("province"), district.name(language))[1] == district:
            return district.name(language)
    except Refused:
        pass
    return str(inputs[fact.key])
