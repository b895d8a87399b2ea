"""A feature's attributes as the figures that the checks need. What cannot be read stays unknown.

GEM's Global Active Faults database writes a number as "(most likely,min,max)" or "(most likely,,)".
Its shapefile cuts the attributes' names to ten letters.
"""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

FAULTS, ZONES = "faults", "zones"
Attributes = Mapping[str, str]
Columns = Mapping[str, str]  # for each figure, the attribute that holds it

# Each figure's usual names, likeliest first.
USUAL_NAMES = {
    FAULTS: {
        "name": ("name", "fault_name", "fz_name", "name_th", "name_en", "ชื่อ", "ชื่อรอยเลื่อน", "catalog_id"),
        "mechanism": ("mechanism", "slip_type", "fault_type", "กลไก", "ชนิดรอยเลื่อน"),
        "slip_rate_mm_yr": ("slip_rate_mm_yr", "net_slip_rate", "slip_rate", "อัตราการเลื่อน"),
        "length_km": ("length_km",),
        "width_km": ("width_km",),
    },
    ZONES: {
        "name": ("name", "zone_name", "name_th", "name_en", "zone", "ชื่อ"),
        "force_kpa": ("force_kpa", "debris_force", "force", "แรง"),
        "debris_height_m": ("debris_height_m", "debris_height", "height_m", "height", "ความสูง"),
    },
}
# Our own bounds, which catch codes for "no data" such as 9999.
LARGEST = {
    "slip_rate_mm_yr": 300,
    "length_km": 2000,
    "width_km": 300,
    "force_kpa": 2000,
    "debris_height_m": 50,
}
UNITS = {
    "slip_rate_mm_yr": r"mm/(yr|y|a|year)|มม\.?/ปี",
    "length_km": r"km|กม\.?",
    "width_km": r"km|กม\.?",
    "force_kpa": r"kpa|kn/m[2²]",
    "debris_height_m": r"m|ม\.?",
}
# An attribute named length_m or slip_cm_yr is not in the unit that its figure needs.
OTHER_UNITS = {
    "slip_rate_mm_yr": {"cm", "m", "ซม", "ka", "kyr", "ky"},
    "length_km": {"m", "mi", "miles", "ft", "deg", "เมตร", "ม"},
    "width_km": {"m", "mi", "miles", "ft", "deg", "เมตร", "ม"},
    "force_kpa": {"pa", "mpa", "t", "ton", "tf", "kg", "kgf", "ksc", "psf", "psi", "ตัน"},
    "debris_height_m": {"cm", "mm", "ft", "ซม"},
}
MECHANISMS = {
    "strike-slip": r"strike.?slip|dextral|sinistral|(left|right).?(slip|handed)|lateral|transform"
    r"|transcurrent|wrench|^(ss|ll|rl|llss|rlss)$|แนว(ระดับ|ราบ|นอน)|(เหลื่อม|เลื่อน)(ด้าน|ทาง)?(ซ้าย|ขวา|ข้าง)",
    "reverse": r"reverse|thrust|ย้อน",
    "normal": r"\bnormal|ปกติ",
}
BLANKS = ("", "-", "none", "null", "<null>", "nan", "n/a", "unknown", "(,,)")
SHAPEFILE_LETTERS = 10
LONGEST_NAME = 200
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_TUPLE = re.compile(r"[(\[]([^,]*),[^,]*,[^,]*[)\]]")


def suggest_columns(kind: str, attributes: Iterable[str]) -> dict[str, str]:
    present = {_plain(name): name for name in attributes}
    suggested = {}
    for figure, names in USUAL_NAMES[kind].items():
        spellings = (each for name in names for each in (name, name[:SHAPEFILE_LETTERS]))
        if found := next((present[each] for each in spellings if each in present), None):
            suggested[figure] = found
    return suggested


def read_figures(attributes: Attributes, columns: Columns) -> tuple[dict[str, Any], list[str]]:
    """The known figures, and the names of those that were given but could not be read."""
    figures: dict[str, Any] = {}
    unread = []
    for figure, column in columns.items():
        if (text := attributes.get(column, "")).lower() in BLANKS:
            continue
        if _names_other_unit(column, figure) or (value := _read(figure, text)) is None:
            unread.append(figure)
        else:
            figures[figure] = value
    derived = {"width_km": _gem_width(attributes)} if "width_km" not in columns else {}
    if _plain(columns.get("slip_rate_mm_yr", "")).startswith("net_slip_r"):
        derived["slip_rate_mm_yr"] = _gem_slip_rate(attributes, figures.get("mechanism"))
    for figure, value in derived.items():
        if figure not in unread and value and 0 < value <= LARGEST[figure]:
            figures.setdefault(figure, round(value, 3))
    return figures, unread


def mechanism_of(text: str) -> str | None:
    """Of an oblique fault, such as GEM's "Dextral-Normal", the one named first."""
    plain = text.lower().replace("_", " ")
    found = [
        (match.start(), name) for name, words in MECHANISMS.items() if (match := re.search(words, plain))
    ]
    return min(found)[1] if found else None


def _names_other_unit(column: str, figure: str) -> bool:
    words = re.split(r"[\s_/.()\[\]-]+", column.lower())
    return not OTHER_UNITS.get(figure, set()).isdisjoint(words[1:])


def _read(figure: str, text: str) -> Any:
    if figure == "name":
        return text[:LONGEST_NAME]
    if figure == "mechanism":
        return mechanism_of(text)
    value = _number(re.sub(rf"({UNITS[figure]})$", "", text.lower()))
    # Zero is how a shapefile often says "not known".
    return value if value is not None and 0 < value <= LARGEST[figure] else None


def _number(text: str) -> float | None:
    likeliest = match[1] if (match := _TUPLE.fullmatch(text.strip())) else text
    return float(likeliest) if _NUMBER.fullmatch(likeliest.strip()) else None


def _plain(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def _gem(attributes: Attributes, *names: str) -> float | None:
    for name in names:
        if text := attributes.get(name) or attributes.get(name[:SHAPEFILE_LETTERS]):
            return _number(text)
    return None


def _gem_width(attributes: Attributes) -> float | None:
    top, bottom = _gem(attributes, "upper_seis_depth"), _gem(attributes, "lower_seis_depth")
    dip = _gem(attributes, "average_dip", "dip")
    if top is None or bottom is None or dip is None or not 1 <= dip <= 90:
        return None
    return (bottom - top) / math.sin(math.radians(dip))


def _gem_slip_rate(attributes: Attributes, mechanism: str | None) -> float | None:
    """From its parts, provided that the main one is given."""
    along, down = _gem(attributes, "strike_slip_rate"), _gem(attributes, "dip_slip_rate")
    needed = [along, down] if mechanism is None else [along if mechanism == "strike-slip" else down]
    return None if None in needed else math.hypot(along or 0, down or 0)
