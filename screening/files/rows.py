"""Turn one row's cells into facts."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Reading, parse_cell, read_facts
from codes.facts.folding import fold
from codes.facts.values import FIRST_BUDDHIST_YEAR
from codes.wording import Message, phrase
from screening.files import values as places
from screening.files.columns import Column
from screening.files.formats.table import StoredNumber
from screening.files.mapping import DISTRICT_CODE, RECORD_OF
from screening.files.values import cell_values

_TEXTS = {key for key, fact in FACTS.items() if fact.kind == "text"}
_parse_recurring_cell = lru_cache(maxsize=4096)(parse_cell)
_KHET_HEADERS = {fold(word) for word in ("เขต", "ชื่อเขต", "สำนักงานเขต", "พื้นที่เขต", "khet", "dname")}

_BUDDHIST_YEARS = phrase(
    "inventory.buddhist_years", "Years from 2400 are read as Buddhist Era: 2540 is 1997."
)
_FROM_ADDRESS = phrase(
    "inventory.from_address",
    "There is no district column, so each district is taken from the address where that names one.",
)


@dataclass
class Row:
    """Holds either `reading` or `refusal`. `cells` are in the order of the inventory's columns."""

    number: int
    cells: list[str] = field(default_factory=list)
    reference: str | None = None
    reading: Reading | None = None
    refusal: Refused | None = None
    extra_columns: dict[str, str] = field(default_factory=dict)
    whole_campus: bool = False


class RowReader:
    def __init__(self, columns: list[Column], fixed: dict[str, Any]) -> None:
        self._fixed = fixed
        self._mapped = [
            (at, each.key, each.decimal, each.unit) for at, each in enumerate(columns) if each.key
        ]
        self._extra = [
            (at, each.header) for at, each in enumerate(columns) if not each.key and not each.is_result
        ]
        headers = {each.key: fold(each.header) for each in columns}
        self._is_khet = headers.get("district") in _KHET_HEADERS
        self._lacks_district = not {"district", DISTRICT_CODE} & {*headers, *fixed}
        self.notes: list[Message] = []

    def read(self, number: int, cells: list[str]) -> Row:
        row = Row(number, cells)
        row.extra_columns = {
            name: cells[at].replace("\0", "") for at, name in self._extra if cells[at].strip()
        }
        values = self._fixed.copy()
        errors: dict[str, list[Message]] = {}
        for index, key, decimal, unit in self._mapped:
            if cell := cells[index]:
                try:
                    if key in _TEXTS:
                        values[key] = parse_cell(key, cell)
                    elif key in FACTS:
                        mark = "." if type(cell) is StoredNumber else decimal
                        values[key] = _parse_recurring_cell(key, cell, mark, unit)
                    else:
                        values |= cell_values(key, cell)
                except Refused as refusal:
                    errors |= refusal.errors
        row.reference, row.whole_campus = values.get("reference"), values.pop(RECORD_OF, False)
        if (values.get("year_built") or 0) >= FIRST_BUDDHIST_YEAR:
            self._note(_BUDDHIST_YEARS())
        try:
            self._settle_place(values)
        except Refused as refusal:
            errors |= refusal.errors
        try:
            row.reading = read_facts(values)
        except Refused as refusal:
            # A value that could not be read is not also the missing half of a pair.
            unread = errors.keys()
            errors = {
                key: whys for key, whys in refusal.errors.items() if whys[0].get("missing") not in unread
            } | errors
        if errors:
            row.reading, row.refusal = None, Refused(errors)
        return row

    def _settle_place(self, values: dict[str, Any]) -> None:
        for key in ("province", "district"):
            if values.get(key):
                values[key] = places.without_number(values[key])
        if code := values.pop(DISTRICT_CODE, None):
            values["district"] = places.district_by_code(code, values.pop("district", None))
        elif values.get("district") and not values.get("province"):
            places.settle_khet(values, self._is_khet)
        elif self._lacks_district and (address := values.get("address")):
            values["district"] = places.district_in_address(address, values.get("province"))
            if values["district"]:
                self._note(_FROM_ADDRESS())

    def _note(self, note: Message) -> None:
        if note not in self.notes:
            self.notes.append(note)
