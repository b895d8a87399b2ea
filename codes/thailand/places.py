"""Provinces and districts, and the ways people write them. Names and codes are GeoThai's (CC BY 4.0)."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import geothai

from codes.errors import Refused
from codes.thailand.tables import read_table
from codes.wording import Message, phrase

BANGKOK = "10"

NAME = phrase("place.name", "{en}")
_DISTRICT_IN = phrase("place.district_in", "{district} ({province}, {code})")
_UNKNOWN_PROVINCE = phrase(
    "place.unknown_province", "“{value}” is not a Thai province. Give its name or two-digit code."
)
_UNKNOWN_DISTRICT = phrase(
    "place.unknown_district", "“{value}” is not a Thai district. Give its name or four-digit code."
)
_OUTSIDE = phrase(
    "place.outside_province", "“{value}” is not a district of {province}. Found elsewhere: {found}."
)
_AMBIGUOUS = phrase(
    "place.ambiguous_district",
    "“{value}” fits more than one district: {found}. Give the province or the district's code.",
)
_TWINS = phrase(
    "place.twin_districts",
    "“{value}” fits more than one district of the province: {found}. Give the Thai name or the code.",
)
_CAPITAL_OF_WHAT = phrase(
    "place.capital_needs_province", "“{value}” means a province's capital district. Give the province too."
)
_NO_CAPITAL = phrase(
    "place.bangkok_has_no_capital", "Bangkok has no Mueang district. Give the district's name."
)


@dataclass(frozen=True, slots=True)
class Province:
    code: str
    iso: str
    name_th: str
    name_en: str
    # The province's area in each regulation; None where that regulation does not name it.
    area_2540: str | None
    area_2550: str | None
    area_2564: str | None

    def name(self, language: str) -> str:
        return self.name_th if language.startswith("th") else self.name_en


@dataclass(frozen=True, slots=True)
class District:
    code: str
    province_code: str
    name_th: str
    name_en: str

    def name(self, language: str) -> str:
        return self.name_th if language.startswith("th") else self.name_en


PROVINCES: dict[str, Province] = {
    row["province_code"]: Province(
        row["province_code"],
        row["iso_3166_2"],
        row["name_th"],
        row["name_en"],
        row["area_2540"] or None,
        row["area_2550"] or None,
        row["area_2564"] or None,
    )
    for row in read_table("thai_provinces.csv")
}

_DISTRICTS_OF = {
    code: tuple(
        District(district.code, code, district.name_th.removeprefix("เขต"), district.name_en)
        for district in geothai.districts(code)
    )
    for code in PROVINCES
}
DISTRICTS: dict[str, District] = {each.code: each for group in _DISTRICTS_OF.values() for each in group}


def districts_of(province_code: str) -> tuple[District, ...]:
    """A province's districts in code order; none for an unknown code."""
    return _DISTRICTS_OF.get(province_code, ())


def place_name(place: Province | District) -> Message:
    """The name as a message, so that it reads in either language."""
    return NAME(en=place.name_en, th=place.name_th)


def resolve_place(province: object, district: object) -> tuple[Province | None, District | None]:
    """The places meant by two codes or names, either of which may be None or blank.

    Raises `Refused` on "province", "district" or both.
    """
    return _resolve(_as_text(province), _as_text(district))


def spelled_out(word: str) -> list[str]:
    """What a searched word may stand for, less its prefix. Nothing, if it is only a prefix."""
    bare = _SEARCH_PREFIX.sub("", word).rstrip("ฯ")
    province = None if bare.isdigit() else _PROVINCE_BY_KEY.get(_key(bare, _PROVINCE_WORDS))
    return [bare, province.name_th] if province else [bare] if bare else []


def is_district_name(text: str) -> bool:
    """Whether some province has a district of this name or code."""
    key = _key(text, _DISTRICT_WORDS)
    return key in _DISTRICTS_BY_KEY or key in _CAPITAL


# NFKC splits sara am in two, and words are compared after it.
_PROVINCE_WORDS = re.compile(r"^(?:จังหวัด|จ[. ]|changwat|province of|th ?-?(?= ?\d))|province$")
_DISTRICT_WORDS = re.compile(
    unicodedata.normalize(
        "NFKC", r"^(?:(?:กิ่ง ?)?(?:อำเภอ|อ[. ])|เขต|ข\.|(?:king )?amph(?:oe|ur|er)|khet)|district$"
    )
)
_SEARCH_PREFIX = re.compile(unicodedata.normalize("NFKC", r"^(?:จังหวัด|อำเภอ|ตำบล|เขต|แขวง|[จอต]\.)"))
_PUNCTUATION = re.compile(r"[\s.,'’ฯ_\-‐-―]")
_TONE_AFTER_NIKHAHIT = re.compile("\u0e4d([\u0e48-\u0e4b])")
_CODE = re.compile(r"(\d{1,4})(?:\.0+)?")
_CAPITAL = frozenset({"เมือง", "mueang", "muang"})


def _as_text(value: object) -> str:
    return "" if value is None else str(value)


def _visible(text: str) -> str:
    """Text with the differences that a reader cannot see taken out."""
    text = "".join(each for each in unicodedata.normalize("NFKC", text) if unicodedata.category(each) != "Cf")
    text = _TONE_AFTER_NIKHAHIT.sub("\\1\u0e4d", text).replace("เเ", "แ").replace("ฏ", "ฎ")
    return " ".join(text.casefold().split())


def _key(text: str, level_words: re.Pattern[str]) -> str:
    bare = level_words.sub("", _visible(text)).strip()
    if code := _CODE.fullmatch(bare):
        return str(int(code[1]))
    # Dropping punctuation from "-57" or "5.7" would turn a slip into a valid code.
    return bare if any(map(str.isdigit, bare)) else _PUNCTUATION.sub("", bare)


def _index_provinces() -> dict[str, Province]:
    short_names = {
        BANGKOK: ("กทม", "กรุงเทพ", "Krung Thep", "Krung Thep Maha Nakhon", "Bangkok Metropolis", "BKK"),
        "14": ("อยุธยา", "Ayutthaya"),
        "30": ("โคราช", "Korat"),
    }
    return {
        _key(name, _PROVINCE_WORDS): province
        for code, province in PROVINCES.items()
        for name in (code, province.name_th, province.name_en, *short_names.get(code, ()))
    }


def _index_districts() -> dict[str, list[District]]:
    # Ayutthaya's capital district is the one whose official name has no Mueang; people add it anyway.
    other_names = {
        "1008": ("ป้อมปราบ",),
        "1401": (
            *("เมืองพระนครศรีอยุธยา", "เมืองอยุธยา", "อยุธยา"),
            *("Mueang Phra Nakhon Si Ayutthaya", "Mueang Ayutthaya", "Ayutthaya"),
        ),
    }
    index = defaultdict(list)
    for code, district in DISTRICTS.items():
        names = (code, district.name_th, district.name_en, *other_names.get(code, ()))
        keys = {_key(name, _DISTRICT_WORDS) for name in names}
        for key in keys | {key.replace("mueang", "muang") for key in keys}:
            index[key].append(district)
    return dict(index)


_PROVINCE_BY_KEY = _index_provinces()
_DISTRICTS_BY_KEY = _index_districts()


def _written_out(text: str, level_words: re.Pattern[str], places: Iterable[Province | District]) -> str:
    """ฯ cuts a name short, as in อุบลฯ. It is written out only where one place alone begins so."""
    if not _visible(text).endswith("ฯ") or not (start := _key(text, level_words)):
        return text
    fitting = [each.name_th for each in places if _key(each.name_th, level_words).startswith(start)]
    return fitting[0] if len(fitting) == 1 and start not in _CAPITAL else text


@lru_cache(maxsize=4096)
def _resolve(province_text: str, district_text: str) -> tuple[Province | None, District | None]:
    province = None
    if _visible(province_text):
        name = _written_out(province_text, _PROVINCE_WORDS, PROVINCES.values())
        province = _PROVINCE_BY_KEY.get(_key(name, _PROVINCE_WORDS))
        if province is None:
            errors = {"province": [_UNKNOWN_PROVINCE(value=_shown(province_text))]}
            key = _key(district_text, _DISTRICT_WORDS)
            if _visible(district_text) and key not in _DISTRICTS_BY_KEY and key not in _CAPITAL:
                errors["district"] = [_UNKNOWN_DISTRICT(value=_shown(district_text))]
            raise Refused(errors)
    if not _visible(district_text):
        return province, None
    districts = districts_of(province.code) if province else DISTRICTS.values()
    district = _find_district(_written_out(district_text, _DISTRICT_WORDS, districts), province)
    return PROVINCES[district.province_code], district


def _find_district(text: str, province: Province | None) -> District:
    key, value = _key(text, _DISTRICT_WORDS), _shown(text)
    if key in _CAPITAL:
        if province is None:
            raise Refused.field("district", _CAPITAL_OF_WHAT(value=value))
        if province.code == BANGKOK:
            raise Refused.field("district", _NO_CAPITAL())
        return DISTRICTS[province.code + "01"]
    named = _DISTRICTS_BY_KEY.get(key)
    if named is None:
        raise Refused.field("district", _UNKNOWN_DISTRICT(value=value))
    fitting = [each for each in named if province is None or each.province_code == province.code]
    if len(fitting) == 1:
        return fitting[0]
    if province and not fitting:
        why = _OUTSIDE(value=value, province=place_name(province), found=_listed(named))
    elif len({each.province_code for each in fitting}) == 1:
        why = _TWINS(value=value, found=_listed(fitting))
    else:
        why = _AMBIGUOUS(value=value, found=_listed(fitting))
    raise Refused.field("district", why)


def _listed(districts: list[District]) -> list[Message]:
    return [
        _DISTRICT_IN(
            district=place_name(each), province=place_name(PROVINCES[each.province_code]), code=each.code
        )
        for each in districts
    ]


def _shown(text: str) -> str:
    return text.strip()[:80].encode(errors="replace").decode()


def alphabetical(name: str) -> str:
    """A sort key. Thai dictionaries file a word under its first consonant, not a vowel written before it."""
    return name[1:2] + name[0] + name[2:] if name.startswith(tuple("เแโใไ")) else name
