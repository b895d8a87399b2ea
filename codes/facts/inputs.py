"""Read a JSON object against declared inputs, gathering every error."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from codes.errors import Refused
from codes.facts.model import Fact
from codes.facts.values import READERS, printable, shown
from codes.thailand.places import resolve_place
from codes.wording import Message, phrase

Errors = dict[str, list[Message]]

# Looking for a near match is slow, and an object with many bad keys holds no mere slip of spelling.
_MOST_SUGGESTIONS = 10

_NOT_AN_OBJECT = phrase(
    "facts.not_an_object",
    "{value} is not an object of keys and values.",
    "{value} ไม่ใช่ออบเจ็กต์ที่มีชื่อข้อมูลและค่า",
)
_UNKNOWN_KEY = phrase("facts.unknown_key", "This key is not known.", "ไม่รู้จักชื่อข้อมูลนี้")
_MISSPELT_KEY = phrase(
    "facts.misspelt_key",
    "This key is not known. Did you mean {key}?",
    "ไม่รู้จักชื่อข้อมูลนี้ หมายถึง {key} ใช่หรือไม่",
)


def read_inputs(raw: Mapping[str, Any], inputs: Sequence[Fact]) -> dict[str, Any]:
    """A calculator's clean inputs. Null means absent; `province` and `district` become their codes."""
    values, errors = read_declared(raw, {fact.key: fact for fact in inputs})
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
                clean = READERS[fact.kind](fact, value)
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
