"""What a building is recognised by when a list gives no reference."""

import hashlib

from codes.facts import Facts
from screening.buildings.search import fold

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
