"""Which province or district a feature's properties name. Layers agree on no property names."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext

from codes.errors import Refused
from codes.facts.values import printable
from codes.thailand.places import DISTRICTS, PROVINCES, resolve_place
from screening.buildings.models import OutlineLevel

# A bare number is a code only under such a name: under "id" or "OBJECTID", 57 is just the 57th row.
_CODE_KEY = re.compile(r"code|รหัส|idn$|^cc_|iso|^(prov|province|pv|amp|amphoe|ap|district|cwt)(_?id)?$", re.I)
_NOT_OURS = re.compile(r"post|zip|reg|ไปรษณีย์", re.I)
_PROVINCE_KEY = re.compile(r"^(pro|pv|p_|cwt|changwat)|จังหวัด|adm1|_1$", re.I)
_DISTRICT_KEY = re.compile(r"^(amp|ap_|a_|dist|khet)|อำเภอ|เขต|adm2|_2$", re.I)
_SUBDISTRICT_KEY = re.compile(r"^(tam|tb_|t_|sub)|ตำบล|แขวง|adm3|_3$", re.I)
_CODE = re.compile(r"(TH-?)?(\d{2}|\d{4})(?:\.0)?", re.I)


class Unmatched(Exception):
    """The message says why, in the reader's language."""


def place_of(properties: dict[str, Any], level: str) -> str:
    """The place's code. A code and a name that disagree are refused, not chosen between."""
    texts = {key: text for key, text in _texts(properties) if not _SUBDISTRICT_KEY.search(key)}
    codes = {
        match[2]
        for key, text in texts.items()
        if (match := _CODE.fullmatch(text))
        and (match[1] or _CODE_KEY.search(key))
        and not _NOT_OURS.search(key)
    }
    names = {key: text for key, text in texts.items() if not any(map(str.isdigit, text))}
    of_districts = {key for key in texts if _DISTRICT_KEY.search(key)}
    # A district's number within its province, such as AMP_CODE 01, is no province's code.
    within = {texts[key] for key in of_districts if len(texts[key]) == 2}
    own = {text for key, text in texts.items() if _PROVINCE_KEY.search(key)}
    provinces = (codes - (within - own)) & PROVINCES.keys()
    provinces |= {
        code
        for key, name in names.items()
        if key not in of_districts
        for code in _resolved(name, None)
        if level == OutlineLevel.PROVINCE or _PROVINCE_KEY.search(key)
    }
    if level == OutlineLevel.PROVINCE:
        return _only(provinces, gettext("No property holds a province's code or name."))
    coded = (codes | {province + number for province in provinces for number in within}) & DISTRICTS.keys()
    parents = provinces or {code[:2] for code in coded}
    province = _only(parents, "") if parents else None
    named = {
        code
        for key, name in names.items()
        if not _PROVINCE_KEY.search(key)
        for code in _resolved(province, name)
    }
    # Two districts of a province can share a spelling, so a name that fits the code is enough.
    found = coded if coded and coded <= named else coded | named
    why = gettext("No property holds a district's code, or a name that fits one district. Add its province.")
    district = _only(found, why)
    _only({district[:2], *parents}, "")
    return district


def label_of(properties: dict[str, Any]) -> str:
    """Enough of the properties for an admin to find the feature."""
    values = [printable(text[:40]) for _key, text in _texts(properties)]
    words = sorted(values, key=lambda value: any(map(str.isdigit, value)))[:3]
    return f"({', '.join(words)})" if words else ""


def _texts(properties: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in properties.items():
        if isinstance(value, str | int | float) and (text := str(value).strip()):
            yield key.strip(), text


def _resolved(province: str | None, district: str | None) -> Iterator[str]:
    with suppress(Refused):
        found_province, found_district = resolve_place(province, district)
        if place := found_district if district else found_province:
            yield place.code


def _only(codes: set[str], why_none: str) -> str:
    if len(codes) > 1:
        message = gettext("Its codes and names point to different places: %(codes)s.")
        raise Unmatched(message % {"codes": ", ".join(sorted(codes))})
    if not codes:
        raise Unmatched(why_none)
    return next(iter(codes))
