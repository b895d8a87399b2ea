"""Read a JSON object against declared inputs, gathering every error."""

from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from codes.errors import Refused
from codes.facts.model import Fact
from codes.facts.values import LONGEST_LIST, READERS, printable, read_list, shown
from codes.thailand.places import resolve_place
from codes.wording import Message, phrase

Errors = dict[str, list[Message]]

# Looking for a near match is slow, and an object with many bad keys holds no mere slip of spelling.
_MOST_SUGGESTIONS = 10

_NOT_AN_OBJECT = phrase("facts.not_an_object", "{value} is not an object of keys and values.")
_UNKNOWN_KEY = phrase("facts.unknown_key", "This key is not known.")
_MISSPELT_KEY = phrase("facts.misspelt_key", "This key is not known. Did you mean {key}?")
_REQUIRED = phrase("facts.required_input", "This is required.")
_WRONG_COUNT = phrase("facts.wrong_count", "The list has {count:,} items; give {fewest:,} to {most:,}.")


def read_inputs(raw: Mapping[str, Any], inputs: Sequence[Fact]) -> dict[str, Any]:
    """A calculator's clean inputs. Null means absent; `province` and `district` become their codes.

    An error inside an object is named by its path, such as `section.bar_mm` or `storeys.2.mass_t` (from 1).
    """
    values, errors = read_declared(raw, {fact.key: fact for fact in inputs})
    for fact in inputs:
        if fact.key in values:
            continue
        if fact.default is not None:
            values[fact.key] = fact.default
        elif fact.required and not any(path.partition(".")[0] == fact.key for path in errors):
            errors[fact.key] = [_REQUIRED()]
    if errors:
        raise Refused(errors)
    return values


def read_declared(raw: Any, declared: Mapping[str, Fact]) -> tuple[dict[str, Any], Errors]:
    """The values that are good, and the reasons for each that is not."""
    if not isinstance(raw, Mapping):
        raise Refused.field("input", _NOT_AN_OBJECT(value=shown(raw)))
    values: dict[str, Any] = {}
    errors: Errors = {}
    for key, value in raw.items():
        fact = declared.get(key)
        if fact is None:
            name = printable(str(key))
            near = (
                get_close_matches(name.lower(), declared, 1, 0.8) if len(errors) < _MOST_SUGGESTIONS else []
            )
            errors[name] = [_MISSPELT_KEY(key=near[0]) if near else _UNKNOWN_KEY()]
        elif value is not None:
            try:
                clean = _READERS[fact.kind](fact, value)
            except Refused as refused:
                errors.update(refused.errors)
            else:
                if clean is not None:
                    values[key] = clean
    if "province" in values or "district" in values:
        _look_up_place(values, errors)
    return values, errors


def _look_up_place(values: dict[str, Any], errors: Errors) -> None:
    written = values.pop("province", None), values.pop("district", None)
    if "province" in errors:
        return
    try:
        province, district = resolve_place(*written)
    except Refused as refused:
        errors.update(refused.errors)
        return
    if province:
        values["province"] = province.code
    if district:
        values["district"] = district.code


def _read_object(fact: Fact, value: Any, path: str = "") -> dict[str, Any]:
    path = path or fact.key
    if not isinstance(value, Mapping):
        raise Refused.field(path, _NOT_AN_OBJECT(value=shown(value)))
    try:
        return read_inputs(value, fact.fields)
    except Refused as refused:
        raise refused.within(path) from None


def _read_objects(fact: Fact, value: Any) -> list[dict[str, Any]]:
    items = read_list(fact.key, value)
    fewest, most = int(fact.minimum or 0), int(fact.maximum or LONGEST_LIST)
    if not fewest <= len(items) <= most:
        raise Refused.field(fact.key, _WRONG_COUNT(count=len(items), fewest=fewest, most=most))
    objects, errors = [], {}
    for number, item in enumerate(items, start=1):
        try:
            objects.append(_read_object(fact, item, f"{fact.key}.{number}"))
        except Refused as refused:
            errors.update(refused.errors)
    if errors:
        raise Refused(errors)
    return objects


_READERS: dict[str, Callable[[Fact, Any], Any]] = READERS | {"object": _read_object, "objects": _read_objects}
