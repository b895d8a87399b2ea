"""The text that a building is found by, and the key that it is recognised by without a reference."""

import hashlib
import unicodedata

from django.db.models import Q, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from codes.facts import Facts
from codes.thailand.places import DISTRICTS, PROVINCES, spelled_out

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


def matching(words: str) -> Q:
    """Every word must be found, as typed or as the name of the place that it stands for: อ.แม่ลาว, กทม."""
    found = Q()
    for word in fold(words).split():
        if spellings := spelled_out(word):
            texts = {fold(each) for each in (word, *spellings)}
            # Text that holds กรุงเทพมหานคร also holds กรุงเทพ, so only the shorter is looked for.
            shortest = (text for text in texts if not any(other in text for other in texts - {text}))
            found &= Q(*map(_containing, shortest), _connector=Q.OR)
    return found


def _containing(text: str) -> GreaterThan:
    """Both databases take longer over `contains`, whose LIKE decodes each Thai letter."""
    return GreaterThan(StrIndex("search_text", Value(text)), 0)


PLACE = ("province", "district", "subdistrict")
IN_PLACE_OF_A_NAME = ("campus", "address", "latitude", "longitude")


def squeezed(value: object) -> str:
    return "".join(fold(str(value)).split())


def short_hash(content: bytes) -> int:
    return int.from_bytes(hashlib.blake2b(content, digest_size=8).digest(), signed=True)


def match_key(facts: Facts) -> int:
    """Stored on every revision: changing it needs a migration."""
    keys = ("name", *PLACE) if "name" in facts else (*IN_PLACE_OF_A_NAME, *PLACE)
    return short_hash(squeezed("|".join([str(facts.get(key, "")) for key in keys])).encode())
