"""What a building's position says of its district. A stated district or province is never overruled."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from codes.thailand.outlines import BORDER_KM, district_at, km_outside
from codes.thailand.places import DISTRICTS, PROVINCES, place_name
from codes.wording import Message, phrase

# Past this, the position or the place is a mistake, whatever the outline's error (our own decision).
FAR_KM = 5.0

_OUTSIDE = phrase("position.outside", "The position is about {km:,} km outside {place}. Check both.")
_FAR = phrase(
    "position.far",
    "The position is about {km:,} km outside {place}. It is kept off the map until one of them is corrected.",
)
POSITION_WARNINGS = frozenset({_OUTSIDE.key, _FAR.key})

# One screening asks several times about the same position.
_district_at = lru_cache(maxsize=1024)(district_at)
_km_outside = lru_cache(maxsize=16)(km_outside)


def derived_district(facts: Mapping[str, Any]) -> str | None:
    """The district at the position, where none is stated. It lies in the province, if that is stated."""
    if facts.get("district") or facts.get("latitude") is None or facts.get("longitude") is None:
        return None
    return _district_at(facts["latitude"], facts["longitude"], facts.get("province"))


def place_of(facts: Mapping[str, Any]) -> tuple[str | None, str | None]:
    """The codes of the province and the district, stated or derived."""
    district = facts.get("district") or derived_district(facts)
    return DISTRICTS[district].province_code if district else facts.get("province"), district


def is_misplaced(facts: Mapping[str, Any]) -> bool:
    """Whether the position is too far from the stated district or province to be drawn."""
    return _km_from_stated_place(facts) > FAR_KM


def position_warnings(facts: Mapping[str, Any]) -> list[Message]:
    km = _km_from_stated_place(facts)
    if km <= BORDER_KM:
        return []
    place = DISTRICTS[facts["district"]] if facts.get("district") else PROVINCES[facts["province"]]
    return [(_FAR if km > FAR_KM else _OUTSIDE)(km=round(km), place=place_name(place))]


def _km_from_stated_place(facts: Mapping[str, Any]) -> float:
    place = facts.get("district") or facts.get("province")
    if not place or facts.get("latitude") is None or facts.get("longitude") is None:
        return 0.0
    return _km_outside(place, facts["latitude"], facts["longitude"])
