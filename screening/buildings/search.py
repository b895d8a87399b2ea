"""The text that a building is found by."""

import unicodedata

from codes.facts import Facts
from codes.thailand.places import DISTRICTS, PROVINCES

SEARCHED_FACTS = ("name", "campus", "agency", "address", "subdistrict")
_SAME_LETTERS = str.maketrans("๐๑๒๓๔๕๖๗๘๙", "0123456789", "\u200b\u200c\u200d\ufeff\0")


def fold(text: str) -> str:
    """One spelling for text that looks the same, so that both databases match it alike."""
    return unicodedata.normalize("NFKC", text).translate(_SAME_LETTERS).casefold()


def search_text(reference: str, facts: Facts) -> str:
    words = [reference, *(facts[key] for key in SEARCHED_FACTS if key in facts)]
    for place in (DISTRICTS.get(facts.get("district", "")), PROVINCES.get(facts.get("province", ""))):
        if place:
            words += [place.name_th, place.name_en]
    return fold(" ".join(words))
