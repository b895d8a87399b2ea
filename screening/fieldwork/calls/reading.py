"""Make a call from what a form, a program or a file's row says, written as people write it."""

import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any
from urllib.parse import unquote

from django.utils import timezone
from django.utils.dateparse import parse_datetime

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.consistency import in_thailand
from codes.facts.dates import DAY_FIRST, MONTH_FIRST, in_order, past_date
from codes.facts.folding import ARABIC_DIGITS, fold
from codes.facts.inputs import Errors, read_declared
from codes.facts.values import shown
from codes.thailand.position import is_misplaced
from codes.thailand.regulation import BUDDHIST_ERA_OFFSET
from codes.wording import phrase
from screening.buildings.models import Response
from screening.fieldwork.calls.cases import full_name
from screening.fieldwork.models import Call
from screening.files.mapping import POSITION
from screening.files.values import cell_values, district_in_address


def _text(key: str, label: str, longest: int) -> Fact:
    return Fact(key, "text", "call", phrase(f"calls.{key}", label), maximum=longest)


_PLACE = ("name", "campus", "address", "subdistrict", "province", "district", "latitude", "longitude")
FIELDS = {
    fact.key: fact
    for fact in (
        _text("ticket", "Ticket number", 100),
        _text("called_at", "Date and time of the call", 100),
        _text("complaint", "Complaint", 10_000),
        Fact("collapse", "boolean", "call", phrase("calls.collapse", "Collapsed, or people trapped")),
        _text("caller_name", "Caller’s name", 200),
        _text("caller_phone", "Caller’s phone", 200),
        *(FACTS[key] for key in (*_PLACE, "occupants", "use")),
        _text("building_reference", "Building’s reference in the inventory", 100),
    )
}

NOWHERE = phrase(
    "calls.nowhere", "Give the building’s name, address or position, or a phone number to ask on."
)
_NOT_A_TIME = phrase(
    "calls.not_a_time", "{value} is not a time between the earthquake and now. Write it as 28/3/2568 13:20."
)
_NOT_IN_THAILAND = phrase("calls.not_in_thailand", "{value} is not a position in Thailand.")
_SHORT_LINK = phrase(
    "calls.short_link", "This link holds no position. Open it, and copy the latitude and longitude instead."
)
_MISPLACED = phrase("calls.misplaced", "The position is far from the district or province. Check both.")

_DEGREES = r"(\d{1,3}\.\d+)"
# A map's link gives its pin before the middle of its view.
_IN_TEXT = [
    re.compile(pattern.replace("D", _DEGREES), re.IGNORECASE)
    for pattern in (
        r"!3dD!4dD",
        r"mlat=D&mlon=D",
        r"(?:[?&](?:q|query|destination|ll)=|geo:)D,[ +]*D",
        r"@D,D",
        r"D°? ?N?[,;/+ ]+(?:l[a-z]+[:=.]? ?)?D",
    )
]
_CLOCK = re.compile(
    r"(?:^|[T ,]+(?:เวลา ?)?)(\d\d?)[:.](\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:น\.?|([ap])\.?m\.?)?$", re.IGNORECASE
)
_SHORT_YEAR = re.compile(r"(?<=[-/. ])\d\d$")
_PHONE = re.compile(
    r"(?:(?:โทร|tel)\.?:? ?)?(?<![\d/])((?:\+66[ -]?|0)[2-9](?:[ -]?\d){7,8})(?![\d/])", re.IGNORECASE
)


def read_call(
    response: Response, said: Mapping[str, Any], salt: str = "", date_order: str | None = None
) -> tuple[Call, Errors]:
    """An unsaved call of all that could be read, and why the rest could not.

    Its uid follows from what was said, so the same call is stored once however often it comes.
    """
    raw = {key: value for key, value in said.items() if value not in (None, "")}
    errors: Errors = {}
    try:
        raw |= _position(raw)
    except Refused as refusal:
        errors |= refusal.errors
    values, faults = read_declared(raw, FIELDS)
    errors |= faults
    if "district" in errors:  # the province may still be good
        values |= read_declared({"province": raw.get("province")}, FIELDS)[0]
    address = values.get("address", "")
    values["district"] = values.get("district") or district_in_address(address, values.get("province"))
    if is_misplaced(values):
        errors[POSITION] = [_MISPLACED()]
        del values["latitude"], values["longitude"]
    if (subdistrict := values.get("subdistrict", "")) not in address:
        level = "แขวง" if (values["district"] or "").startswith("10") else "ต."
        address = f"{address} {level * (not subdistrict.startswith(('แขวง', 'ตำบล', 'ต.')))}{subdistrict}"
    name = full_name(values.get("name", ""), values.get("campus"))
    # Many people see a case's name and address, so a phone number among them moves out.
    phones = [tidy_phone(values.get("caller_phone", "")), *_PHONE.findall(f"{name}, {address}")]
    call = Call(
        **{key: values.get(key) or "" for key in ("ticket", "complaint", "caller_name", "use")},
        **{key: values.get(key) or "" for key in ("province", "district")},
        **{key: values.get(key) for key in ("latitude", "longitude")},
        reference=values.get("building_reference", ""),
        name=_PHONE.sub("", name).strip(),
        address=_PHONE.sub("", address).strip(),
        caller_phone=", ".join(dict.fromkeys(filter(None, phones))),
        collapse=values.get("collapse", False),
        people=values.get("occupants"),
    )
    moment = None
    if written := values.get("called_at"):
        first = timezone.localdate(response.struck_at)
        moments = (each for each in _moments(written, date_order) if timezone.localdate(each) >= first)
        moment = next((each for each in moments if each < timezone.now() + timedelta(hours=1)), None)
        if not moment:
            errors["called_at"] = [_NOT_A_TIME(value=shown(written))]
    call.called_at = min(moment or timezone.now(), timezone.now())
    # Tickets alone will not do: a sheet that is numbered by hand starts again from 1.
    when = call.ticket or (int(moment.timestamp() // 60) if moment else "")
    point = [f"{each:.5f}" for each in (call.latitude, call.longitude) if each]
    what = (call.reference, call.name, call.address, call.district, call.complaint, call.collapse)
    who = (call.caller_name, re.sub(r"\D", "", call.caller_phone))
    call.uid = uuid.uuid5(response.uid, fold("|".join(map(str, (salt, when, *point, *what, *who)))))
    if not (call.name or call.address or call.reference or call.latitude or call.caller_phone):
        errors["name"] = errors.get("name", [NOWHERE()])
    return call, errors


def tidy_phone(text: str) -> str:
    """A spreadsheet takes a Thai number for an amount, and drops its leading 0 or +."""
    text = text.translate(ARABIC_DIGITS).strip().lstrip("'")
    digits = re.sub(r"[ ,()-]|\.0+$", "", text)
    national = re.fullmatch(r"(?:\+?660?|0)?([2-7]\d{7}|[689]\d{8})", digits)
    return f"0{national[1]}" if national else text


def phone_links(text: str) -> list[str]:
    """The numbers in it that a phone can dial."""
    found = _PHONE.findall(text) or re.findall(r"\+?\d[\d -]{2,18}\d", text)
    return [re.sub(r"[ -]", "", each) for each in found]


def split_pasted(text: str) -> dict[str, Any]:
    """A position from a map's link or as two numbers. Raises Refused."""
    text = unquote(text).translate(ARABIC_DIGITS)
    if found := next(filter(None, (pattern.search(text[:2000]) for pattern in _IN_TEXT)), None):
        return {"latitude": float(found[1]), "longitude": float(found[2])}
    if "://" in text or "goo.gl" in text:
        raise Refused.field(POSITION, _SHORT_LINK())
    return cell_values(POSITION, text)


def _position(raw: dict[str, Any]) -> dict[str, float]:
    """Takes the position out of `raw`. Thailand's latitudes and longitudes cannot be confused."""
    given = {key: raw.pop(key, None) for key in ("latitude", "longitude")}
    if text := raw.pop(POSITION, None):
        given = split_pasted(text)
    pair = given.get("latitude"), given.get("longitude")
    for latitude, longitude in (pair, pair[::-1]):
        if latitude and longitude and in_thailand(latitude, longitude):
            return {"latitude": latitude, "longitude": longitude}
    if any(given.values()):
        raise Refused.field(POSITION, _NOT_IN_THAILAND(value=shown(text or f"{pair[0]}, {pair[1]}")))
    return {}


def _moments(text: str, order: str | None) -> Iterator[datetime]:
    """Each way to read a date with or without its time, the likeliest first."""
    text = " ".join(text.translate(ARABIC_DIGITS).split())
    with suppress(ValueError):
        if (exact := parse_datetime(text)) and exact.tzinfo and 2000 < exact.year < 3000:
            yield exact.replace(year=exact.year - BUDDHIST_ERA_OFFSET * (exact.year > 2400))
            return
    clock = time()
    if found := _CLOCK.search(text):
        hour = int(found[1]) % 12 + 12 * (found[4].lower() == "p") if found[4] else int(found[1])
        try:
            text, clock = text[: found.start()], time(hour, int(found[2]), int(found[3] or 0))
        except ValueError:
            return
    # A spreadsheet turns the Buddhist year 68 into 1968.
    spellings = [text, re.sub(r"^19(?=\d\d-)", "25", text)]
    spellings += [_SHORT_YEAR.sub(rf"{century}\g<0>", text) for century in (25, 20)]
    for each in [order] if order else (DAY_FIRST, MONTH_FIRST):
        for spelling in dict.fromkeys(spellings):
            with suppress(Refused):
                day = date.fromisoformat(past_date("", in_order("", spelling, each)))
                yield timezone.make_aware(datetime.combine(day, clock))
