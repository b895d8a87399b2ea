"""Positions written other than as two decimal degrees on WGS 84: in parts, in UTM, or on Indian 1975."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.cells import says_unknown
from codes.facts.consistency import in_thailand
from codes.facts.folding import ARABIC_DIGITS, fold, fold_word
from codes.facts.headers import Closeness, Match, match_header
from codes.facts.numbers import parse_number
from codes.facts.values import read_number, shown
from codes.wording import Message, phrase
from screening.files.mapping import (
    DATUM,
    DATUMS,
    EASTING,
    INDIAN_1975,
    NORTHING,
    PLACE_PARTS,
    POSITION,
    UTM_ZONE,
    WGS_84,
    Mapping,
)

if TYPE_CHECKING:
    from pyproj import Transformer

AXES = ("latitude", "longitude")
KEYS = {*AXES, POSITION, EASTING, NORTHING}
_GRID_OF = {"latitude": NORTHING, "longitude": EASTING}
_LIMITS = {EASTING: (10_000, 3_000_000), NORTHING: (10_000, 3_000_000)} | {
    f"{axis}_{part}": (0, 60) for axis in AXES for part in ("minutes", "seconds")
}
_NUMBERS = {
    key: Fact(key, "number", "place", PLACE_PARTS[key], minimum=least, maximum=most)
    for key, (least, most) in _LIMITS.items()
}
PARTS = {*_NUMBERS, UTM_ZONE, DATUM}
# EPSG codes: of degrees, and of UTM less the zone's number.
_EPSG = {WGS_84: (4326, 32600), INDIAN_1975: (4240, 24000)}

_DATUM_NAMES = {
    WGS_84: re.compile(r"wgs[ _-]?(?:19)?84|epsg:? ?(?:4326|3264[78])", re.IGNORECASE),
    INDIAN_1975: re.compile(
        r"(?:indian?|อินเดีย[นา]?)[ _-]?(?:datum ?)?(?:19)?75|epsg:? ?(?:4240|2404[78])", re.IGNORECASE
    ),
}
_ZONE = re.compile(r"(?:zone|โซน)? ?(4[78])(?:[.,]0+| ?[NPQ])?", re.IGNORECASE)
_ZONE_IN_TEXT = re.compile(r"(?:utm|zone|โซน|epsg:? ?(?:326|240))[ _:]*(4[78])(?!\d)[NPQ]?", re.IGNORECASE)
_GRID_CELL = re.compile(
    r"(?:(4[78]) ?[NPQ]?[ ,;]+)?"
    r"[EX]?[ :=]*(\d{6,7}(?:\.\d+)?) ?E?[ ,;/]+[NY]?[ :=]*(\d{6,7}(?:\.\d+)?) ?N?",
    re.IGNORECASE,
)
_MAY_BE_DEGREES = re.compile(r"(?:1[0-7]\d|\d\d?)[.,]\d+\D*")
_FILLER = re.compile(
    r"utm|\((?:m|ม\.?|เมตร)\)|ค่า|พิกัด|coord(?:inate)?s?|point|gps|grid|[()\[\],]", re.IGNORECASE
)
_NAMES = {
    fold_word(name): key
    for key, names in {
        EASTING: "x e east easting ตะวันออก",
        NORTHING: "y n north northing เหนือ",
        UTM_ZONE: "zone โซน",
        DATUM: "datum crs มูลฐาน พื้นหลักฐาน",
    }.items()
    for name in names.split()
}
_PART_NAMES = {
    "minutes": re.compile(r"(.*?)\(?(?:min(?:ute)?s?|mm?|(?<![ฟพ]ิ)ลิปดา|'|′)\)?"),
    "seconds": re.compile(r"(.*?)\(?(?:sec(?:ond)?s?|ss?|[ฟพ]ิลิปดา|\"|′′|'')\)?"),
}

_NOT_A_ZONE = phrase("inventory.not_a_zone", "{value} is not UTM zone 47 or 48.")
_NOT_A_DATUM = phrase("inventory.not_a_datum", "{value} is not WGS 84 or Indian 1975.")
_ASK_DATUM = phrase(
    "inventory.ask_datum",
    "UTM positions are not read until you choose their datum, WGS 84 or Indian 1975 (--datum). The file "
    "does not say, and the two lie hundreds of metres apart.",
)
_ASK_ZONE = phrase(
    "inventory.ask_zone",
    "UTM positions with no zone are not read. Set the UTM zone, 47 or 48, for all rows (--set utm_zone=47).",
)
_CONVERTED = phrase("inventory.position_converted", "Positions are converted from {system}.")
_ZERO = phrase("inventory.zero_position", "A position of 0, 0 is read as unknown.")
_WHOLE_DEGREES = phrase(
    "inventory.whole_degrees",
    "Positions are not read, because {headers} hold whole degrees. Map the columns of minutes and seconds.",
)
_HALF_GRID = phrase("inventory.half_grid", "A UTM position needs both its easting and its northing.")
_BAD_PARTS = phrase(
    "inventory.bad_angle_parts", "Give whole degrees with minutes, and whole minutes if there are seconds."
)
_FAR_AWAY = phrase(
    "inventory.grid_outside",
    "{x}, {y} in {system} is outside Thailand. Check the zone, and that the easting comes first.",
)


def part_value(key: str, text: str) -> Any:
    """The value of a cell under one of `PARTS`."""
    if key == UTM_ZONE:
        if zone := _ZONE.fullmatch(text.translate(ARABIC_DIGITS)):
            return int(zone[1])
        raise Refused.field(key, _NOT_A_ZONE(value=shown(text)))
    if key == DATUM:
        if datum := _datum_in(text):
            return datum
        raise Refused.field(key, _NOT_A_DATUM(value=shown(text)))
    number = parse_number(_NUMBERS[key], text.rstrip("'\"′″’”"), decimal=None)
    return number and read_number(_NUMBERS[key], number)


def grid_values(text: str) -> dict[str, Any] | None:
    """From one cell such as 47Q 577620 2161860."""
    if not (found := _GRID_CELL.fullmatch(text[:100])):
        return None
    zone = {UTM_ZONE: int(found[1])} if found[1] else {}
    return {EASTING: float(found[2]), NORTHING: float(found[3])} | zone


@lru_cache(maxsize=4096)
def match_grid_header(header: str) -> Match | None:
    """What a header names once its datum and zone are taken away. Its values must bear that out."""
    bare = header[:200]
    for pattern in (_ZONE_IN_TEXT, *_DATUM_NAMES.values(), _FILLER):
        bare = pattern.sub("", bare)
    named = match_header(bare.strip(" _"))
    key = _NAMES.get(fold_word(bare)) or (named.key if named and named.key in AXES else None)
    if "utm" in header.lower() and not fold_word(bare):
        key = POSITION
    return Match(Closeness.LOOSE, key) if key else None


def find_columns(
    headers: list[str], written: list[str], values: list[list[str]], mapping: Mapping
) -> tuple[dict[str, str], list[Message]]:
    """Keys by header, for the columns of a position that only their values or neighbours reveal."""
    chosen = {fold(header): key for header, key in mapping.columns.items()}
    given = {*chosen.values(), *mapping.fixed}
    free = [at for at, header in enumerate(headers) if fold(header) not in chosen]
    known = [[cell.strip() for cell in cells if not says_unknown(cell.strip())] for cells in values]
    degrees = {chosen[fold(each)]: at for at, each in enumerate(headers) if chosen.get(fold(each)) in AXES}
    found: dict[str, int] = {}
    for at in free:
        sure = match_header(written[at])
        if not known[at] or not (match := match_grid_header(written[at]) or sure):
            continue
        key = _GRID_OF.get(match.key, match.key)
        if (key in PARTS and _most(known[at], partial(_fits, key))) or (
            key == POSITION and not sure and _most(known[at], grid_values)
        ):
            found.setdefault(key, at)
        elif match.key in AXES and match.key not in given and (sure or _datum_in(written[at])):
            degrees.setdefault(match.key, at)
            if not sure:
                found.setdefault(match.key, at)
    if not {EASTING, NORTHING} <= {*found, *given}:
        for key in (EASTING, NORTHING) if POSITION in found else (EASTING, NORTHING, UTM_ZONE):
            found.pop(key, None)
    keys = {headers[at]: key for key, at in found.items() if key not in given}
    whole = {axis: at for axis, at in degrees.items() if _most(known[at], _is_whole)}
    spare = [at for at in free if known[at] and not match_header(written[at])]
    spare = [at for at in spare if _most(known[at], partial(_fits, "latitude_minutes"))]
    for axis, at in whole.items():
        parts = _parts_of(axis, at, written, spare)
        keys |= {headers[place]: key for key, place in parts.items() if key not in given}
        if f"{axis}_minutes" not in {*parts, *given} and len(whole) == 2 and at + 1 in spare:
            unread = [headers[place] for place in whole.values()]
            return dict.fromkeys(unread, ""), [_WHOLE_DEGREES(headers=list(map(shown, unread)))]
    return keys, []


def _parts_of(axis: str, degrees: int, written: list[str], spare: list[int]) -> dict[str, int]:
    """The columns of minutes and seconds: named for their axis, or next to it with no other name."""
    parts = {}
    for step, (part, pattern) in enumerate(_PART_NAMES.items(), 1):
        for at in spare:
            named = pattern.fullmatch(fold_word(written[at]))
            of = match_header(named[1]) if named else None
            is_nameless = not written[at] or (named and not named[1])
            if (of and of.key == axis) or (at == degrees + step and is_nameless):
                parts[f"{axis}_{part}"] = at
        if not parts:
            break
    return parts


def _most(cells: list[str], test: Callable[[str], object]) -> bool:
    cells = [cell for cell in cells if cell != "0"] or cells
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _is_whole(cell: str) -> bool:
    try:
        return parse_number(FACTS["longitude"], cell, decimal=None) % 1 == 0
    except Refused:
        return False


def _fits(key: str, cell: str) -> bool:
    if key in (EASTING, NORTHING) and _MAY_BE_DEGREES.fullmatch(cell):
        return False
    try:
        return bool(part_value(key, cell)) or key not in (EASTING, NORTHING)
    except Refused:
        return False


def _datum_in(text: str) -> str | None:
    named = [datum for datum, pattern in _DATUM_NAMES.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else None


class Positions:
    """Turns each row's position into degrees on WGS 84."""

    def __init__(self, datum: str | None, own_headers: str, heading: str) -> None:
        """`own_headers` are those of the columns of degrees. `heading` is every title and header."""
        zones = set(_ZONE_IN_TEXT.findall(heading))
        self._zone = int(zones.pop()) if len(zones) == 1 else None
        self._chosen_datum = datum
        self._stated_datum = _datum_in(heading)
        self._datum_of_degrees = _datum_in(own_headers)
        self.needs_datum = False

    def settle(self, values: dict[str, Any], note: Callable[[Message], None], keys: set[str]) -> None:
        """`keys` are those of the list's columns."""
        parts = {key: values.pop(key) for key in PARTS if key in values}
        datum = parts.get(DATUM) or self._chosen_datum or self._stated_datum
        for axis in AXES:
            if f"{axis}_minutes" in keys and values.get(axis) is not None:
                values[axis] = _joined(axis, values[axis], parts)
        if values.get("latitude") == values.get("longitude") == 0:
            del values["latitude"], values["longitude"]
            note(_ZERO())
        latitude, longitude = values.get("latitude"), values.get("longitude")
        if latitude is None and longitude is None:
            if parts.get(EASTING) or parts.get(NORTHING):
                values |= self._from_grid(parts, datum, note)
            return
        # Beside UTM, degrees come from a GPS receiver unless their own header says otherwise.
        datum = self._datum_of_degrees if EASTING in keys else datum
        if datum == INDIAN_1975 and latitude is not None and longitude is not None:
            values |= _converted(_EPSG[datum][0], longitude, latitude, DATUMS[datum], note)

    def _from_grid(
        self, parts: dict[str, Any], datum: str | None, note: Callable[[Message], None]
    ) -> dict[str, float]:
        if not (parts.get(EASTING) and parts.get(NORTHING)):
            raise Refused.field(NORTHING if parts.get(EASTING) else EASTING, _HALF_GRID())
        zone = parts.get(UTM_ZONE) or self._zone
        if not datum:
            self.needs_datum = True
            note(_ASK_DATUM())
        if not zone:
            note(_ASK_ZONE())
        if not datum or not zone:
            return {}
        system = f"{DATUMS[datum]} / UTM {zone}N"
        return _converted(_EPSG[datum][1] + zone, parts[EASTING], parts[NORTHING], system, note)


def _joined(axis: str, degrees: float, parts: dict[str, Any]) -> float:
    minutes, seconds = parts.get(f"{axis}_minutes"), parts.get(f"{axis}_seconds", 0)
    if not (minutes or seconds) and (degrees % 1 or not degrees):
        return degrees
    if minutes is None or degrees % 1 or (minutes % 1 and seconds):
        raise Refused.field(axis, _BAD_PARTS())
    angle: float = round(abs(degrees) + minutes / 60 + seconds / 3600, 9)
    return -angle if degrees < 0 else angle


def _converted(
    epsg: int, x: float, y: float, system: str, note: Callable[[Message], None]
) -> dict[str, float]:
    longitude, latitude = _transformer(epsg).transform(x, y)
    if not in_thailand(latitude, longitude):
        raise Refused.field(POSITION, _FAR_AWAY(x=shown(x), y=shown(y), system=system))
    note(_CONVERTED(system=system))
    return {"latitude": round(latitude, 7), "longitude": round(longitude, 7)}


@cache
def _transformer(epsg: int) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(epsg, _EPSG[WGS_84][0], always_xy=True, allow_ballpark=False)
