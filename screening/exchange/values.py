"""The values that one mapped cell gives."""

from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, parse_cell
from codes.facts.cells import says_unknown
from codes.facts.folding import fold
from codes.facts.units import Unit
from codes.facts.values import shown
from codes.wording import phrase
from screening.exchange.mapping import POSITION, RECORD_OF
from screening.exchange.places import split_position

_IS_CAMPUS = {
    fold(word): answer
    for answer, words in ((False, "building อาคาร อาคารเดียว"), (True, "campus whole_campus สถานที่ ทั้งสถานที่"))
    for word in words.split()
}
_NOT_A_RECORD_KIND = phrase(
    "inventory.not_a_record_kind", "{value} is not building or campus.", "{value} ไม่ใช่ building หรือ campus"
)


def cell_values(key: str, text: str, decimal: str | None = None, unit: Unit | None = None) -> dict[str, Any]:
    if key in FACTS:
        return {key: parse_cell(key, text, decimal, unit)}
    text = text.strip()
    if not text or says_unknown(text):
        return {}
    if key == POSITION:
        latitude, longitude = split_position(text)
        return cell_values("latitude", latitude) | cell_values("longitude", longitude)
    if key == RECORD_OF:
        if fold(text) not in _IS_CAMPUS:
            raise Refused.field(key, _NOT_A_RECORD_KIND(value=shown(text)))
        return {key: _IS_CAMPUS[fold(text)]}
    return {key: text}
