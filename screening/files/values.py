"""The values that one mapped cell gives, and a row's place from whatever a list says of it."""

import re
from contextlib import suppress
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, parse_cell
from codes.facts.cells import says_unknown
from codes.facts.folding import fold
from codes.facts.units import Unit
from codes.facts.values import shown
from codes.thailand.places import BANGKOK, District, place_name, resolve_place
from codes.wording import phrase
from screening.files import positions
from screening.files.mapping import POSITION, RECORD_OF

_NAMED_DISTRICT = re.compile(r"(?:อำเภอ|(?<![ก-๛.])อ\.|เขต) ?([ก-๛]+?)(?=จังหวัด|จ\.|กรุงเทพ|กทม|[^ก-๛]|$)")
_NAMED_PROVINCE = re.compile(r"(?:จังหวัด|จ\.) ?([ก-๛]+)|(กรุงเทพ|กทม)")
_PAIRS = (
    re.compile(r"([^,;/]+)[,;/]([^,;/]+)"),
    re.compile(r"(\S+?)[,;]?\s+(\S+)"),
    re.compile(r"([^;]+);([^;]+)"),
)
_NUMBERED_NAME = re.compile(r"\d{1,4} ?[-: ] ?([^\d-]\D+)")
_WELL_KNOWN_POINT = re.compile(r"POINT ?\( ?(\S+) (\S+?) ?\)", re.IGNORECASE)

_CODE_AND_NAME_DIFFER = phrase(
    "inventory.code_and_name_differ", "The code {code} is {district}, but the row names {name}."
)
_NOT_A_POSITION = phrase(
    "inventory.not_a_position", "{value} is not a latitude and a longitude, such as 19.91, 99.83."
)


def split_position(text: str) -> tuple[str, str]:
    """The latitude's text and the longitude's."""
    if point := _WELL_KNOWN_POINT.fullmatch(text):
        return point[2], point[1]
    for pattern in _PAIRS:
        # "19,91" is one number with a decimal comma, not a place in the ocean.
        if (pair := pattern.fullmatch(text[:200].strip("()[] "))) and not (pair[1] + pair[2]).isdigit():
            return pair[1], pair[2]
    raise Refused.field("position", _NOT_A_POSITION(value=shown(text)))


def without_number(name: str) -> str:
    """Some registers write 57-เชียงราย. Their numbers need not be the official codes, so the name counts."""
    numbered = _NUMBERED_NAME.fullmatch(name)
    return numbered[1] if numbered else name


def district_by_code(code: str, name: str | None) -> str:
    """The code decides between namesakes and forgives a misspelling, but not another district's name."""
    district = resolve_place(None, code)[1]
    if district is None:
        return name or code
    named = _district(district.province_code, name) or _district(None, name)
    if named and named != district:
        why = _CODE_AND_NAME_DIFFER(code=district.code, district=place_name(district), name=shown(name))
        raise Refused.field("district", why)
    return district.code


def settle_khet(values: dict[str, Any], column_is_khet: bool) -> None:
    """Only Bangkok's districts are called khet, which tells its Chom Thong from Chiang Mai's."""
    name = values["district"]
    is_khet = column_is_khet or name.lower().startswith(("เขต", "khet"))
    if is_khet and not name.startswith(("อ.", "อำเภอ")) and _district(BANGKOK, name):
        values["province"] = BANGKOK


def district_in_address(address: str, province: str | None) -> str | None:
    """The code of the one district that a Thai address names with อำเภอ, อ. or เขต."""
    provinces = ["".join(found) for found in _NAMED_PROVINCE.findall(address)]
    province = province or (provinces[-1] if provinces else None)
    found = {_district(province, name) for name in _NAMED_DISTRICT.findall(address)}
    codes = [district.code for district in found if district]
    return codes[0] if len(codes) == 1 else None


def _district(province: str | None, name: str | None) -> District | None:
    with suppress(Refused):
        return resolve_place(province, name)[1]
    return None


_IS_CAMPUS = {
    fold(word): answer
    for answer, words in ((False, "building อาคาร อาคารเดียว"), (True, "campus whole_campus สถานที่ ทั้งสถานที่"))
    for word in words.split()
}
_NOT_A_RECORD_KIND = phrase("inventory.not_a_record_kind", "{value} is not building or campus.")


def cell_values(key: str, text: str, decimal: str | None = None, unit: Unit | None = None) -> dict[str, Any]:
    if key in FACTS:
        return {key: parse_cell(key, text, decimal, unit)}
    text = text.strip()
    if not text or says_unknown(text):
        return {}
    if key in positions.PARTS:
        return {key: positions.part_value(key, text)}
    if key == POSITION:
        if grid := positions.grid_values(text):
            return grid
        latitude, longitude = split_position(text)
        return cell_values("latitude", latitude) | cell_values("longitude", longitude)
    if key == RECORD_OF:
        if fold(text) not in _IS_CAMPUS:
            raise Refused.field(key, _NOT_A_RECORD_KIND(value=shown(text)))
        return {key: _IS_CAMPUS[fold(text)]}
    return {key: text}
