"""Turn one row's cells into facts."""

from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Reading, parse_cell, read_facts
from codes.facts.dates import in_order, past_date
from codes.facts.folding import fold
from codes.facts.inputs import Errors
from codes.facts.values import BUDDHIST_OFFSET, FIRST_BUDDHIST_YEAR, shown
from codes.wording import Message, phrase
from screening.files import cleaning
from screening.files import values as places
from screening.files.columns import Column
from screening.files.date_order import DATE_KEYS
from screening.files.formats.table import StoredNumber
from screening.files.mapping import (
    DISTRICT_CODE,
    EASTING,
    NORTHING,
    RECORD_OF,
    SURVEYED_ON,
    SURVEYOR,
    UTM_ZONE,
    is_own_export,
)
from screening.files.positions import Positions
from screening.files.values import cell_values

_TEXTS = {key for key, fact in FACTS.items() if fact.kind == "text"}
KEPT_AS_WRITTEN = (None, SURVEYOR, SURVEYED_ON, EASTING, NORTHING, UTM_ZONE)
# Registers write 0 for what they do not know. None of these can be 0.
_ZERO_IS_UNKNOWN = ("year_built", "height_m", "floor_area_m2")
# A spreadsheet makes a typed year of 30 or more into 19xx, so B.E. 2568, typed as 68, becomes 1968.
_FIRST_SHORT_YEAR, _SHORT_YEAR_SHIFT = 1930, 600 - BUDDHIST_OFFSET
_parse_recurring_cell = lru_cache(maxsize=4096)(parse_cell)
_KHET_HEADERS = {fold(word) for word in ("เขต", "ชื่อเขต", "สำนักงานเขต", "พื้นที่เขต", "khet", "dname")}

_BUDDHIST_YEARS = phrase(
    "inventory.buddhist_years", "Years from 2400 are read as Buddhist Era: 2540 is 1997."
)
_FROM_ADDRESS = phrase(
    "inventory.from_address",
    "There is no district column, so each district is taken from the address where that names one.",
)
_ZERO_UNKNOWN = phrase("inventory.zero_unknown", "In “{fact}”, 0 is read as unknown.")
_IN_COLUMN = phrase("inventory.in_column", "The column {header}: {why}")
_DAMAGED_BEFORE_BUILT = phrase(
    "inventory.damaged_before_built", "The damage, on {day}, comes before the year built, {year}."
)
_SHORT_YEAR = phrase(
    "inventory.short_year",
    "{value} may be a Buddhist year typed with two digits, which a spreadsheet turns into 19xx. Write the "
    "Buddhist year in full.",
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
    surveyor: str = ""
    surveyed_on: str = ""  # YYYY-MM-DD


class RowReader:
    def __init__(self, columns: list[Column], fixed: dict[str, Any], positions: Positions) -> None:
        self._columns, self._fixed, self._positions = columns, fixed, positions
        self._mapped = [
            (at, each.key, each.decimal, each.unit) for at, each in enumerate(columns) if each.key
        ]
        self._extra = [
            (at, each.header)
            for at, each in enumerate(columns)
            if each.key in KEPT_AS_WRITTEN and not each.is_result
        ]
        self._date_orders = {each.key: each.date_order for each in columns if each.key in DATE_KEYS}
        self._year_at = next((at for at, each in enumerate(columns) if each.key == "year_built"), None)
        self._is_ours = is_own_export([each.header for each in columns])
        self._faulty_columns: set[int] = set()
        headers = {each.key: fold(each.header) for each in columns}
        self._is_khet = headers.get("district") in _KHET_HEADERS
        self._lacks_district = not {"district", DISTRICT_CODE} & {*headers, *fixed}
        self._keys = set(filter(None, headers))
        self.notes: list[Message] = []

    def read(self, number: int, cells: list[str]) -> Row:
        row = Row(number, cells, extra_columns=self._extra_columns(cells))
        values = self._fixed.copy()
        errors: Errors = {}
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
        errors |= self._faulty_cells(cells) | self._settle_dates(row, values)
        for key in _ZERO_IS_UNKNOWN:
            if values.get(key) == 0:
                del values[key]
                self._note(_ZERO_UNKNOWN(fact=FACTS[key].label()))
        row.reference, row.whole_campus = values.get("reference"), values.pop(RECORD_OF, False)
        if (values.get("year_built") or 0) >= FIRST_BUDDHIST_YEAR:
            self._note(_BUDDHIST_YEARS())
        errors = self._settle(values) | errors
        try:
            row.reading = read_facts(values)
            errors |= self._check_years(row.reading, cells)
        except Refused as refusal:
            # A value that could not be read is not also the missing half of a pair.
            unread = errors.keys()
            errors = {
                key: whys for key, whys in refusal.errors.items() if whys[0].get("missing") not in unread
            } | errors
        if errors:
            row.reading, row.refusal = None, Refused(errors)
        return row

    def _extra_columns(self, cells: list[str]) -> dict[str, str]:
        return {name: cells[at].replace("\0", "") for at, name in self._extra if cells[at].strip()}

    def _faulty_cells(self, cells: list[str]) -> Errors:
        """A fault in a remark or an extra column is named, but loses no building."""
        errors = {}
        for at, why in () if self._is_ours else cleaning.faults(cells):
            column = self._columns[at]
            if column.key and column.key != "notes":
                errors[column.key] = [why]
            elif at not in self._faulty_columns:
                self._faulty_columns.add(at)
                self._note(_IN_COLUMN(header=shown(column.header), why=why))
        return errors

    def _settle_dates(self, row: Row, values: dict[str, Any]) -> Errors:
        row.surveyor = values.pop(SURVEYOR, "").replace("\0", "")
        errors: Errors = {}
        for key in DATE_KEYS:
            if text := values.pop(key, None):
                try:
                    day = past_date(key, in_order(key, text, self._date_orders.get(key)))
                    if text.startswith(day) and _may_be_short_year(day):
                        raise Refused.field(key, _SHORT_YEAR(value=shown(text)))
                    values[key] = day
                except Refused as refusal:
                    if key != SURVEYED_ON or row.surveyor:
                        errors |= refusal.errors
        row.surveyed_on = values.pop(SURVEYED_ON, "")
        return errors

    def _check_years(self, reading: Reading, cells: list[str]) -> Errors:
        built, damaged = reading.facts.get("year_built"), reading.facts.get("damage_date")
        if built and damaged and int(damaged[:4]) < built:
            return {"damage_date": [_DAMAGED_BEFORE_BUILT(day=damaged, year=built)]}
        written = "" if self._year_at is None else cells[self._year_at]
        if written.startswith(f"{built}-") and _may_be_short_year(written):
            reading.warnings.append(_SHORT_YEAR(value=shown(written)))
        return {}

    def _settle(self, values: dict[str, Any]) -> Errors:
        """Leaves the position and the place as facts."""
        errors: Errors = {}
        try:
            self._positions.settle(values, self._note, self._keys)
        except Refused as refusal:
            errors |= refusal.errors
        try:
            self._settle_place(values)
        except Refused as refusal:
            errors |= refusal.errors
        return errors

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


def _may_be_short_year(day: str) -> bool:
    return _FIRST_SHORT_YEAR <= int(day[:4]) <= date.today().year - _SHORT_YEAR_SHIFT
