"""Read a bridge file's rows, with the reader that lists of buildings use."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact, Reading, parse_cell
from codes.facts.cells import parse_boolean, says_unknown
from codes.facts.folding import fold_word
from codes.facts.headers import Match
from codes.facts.inputs import read_declared
from codes.facts.numbers import parse_number
from codes.facts.units import Unit
from codes.facts.values import not_a_choice, shown
from codes.wording import Message
from screening.bridges.facts import parse_spans
from screening.exchange.bridge_files import columns
from screening.exchange.bridge_files.columns import COLUMNS, LABELS, OF_BRIDGE
from screening.files.columns import Column, Plan
from screening.files.formats.table import StoredNumber
from screening.files.mapping import Mapping
from screening.files.reading import Inventory, open_inventory
from screening.files.rows import Row, RowReader
from screening.files.values import cell_values

# Thai drawings write a bar's size as DB25 (deformed) or RB9 (round).
_BAR_MARK = re.compile(r"^(?:DB|RB|Ø) ?", re.IGNORECASE)


class BridgeFile(Inventory):
    """Each row's `reading` holds its values by column key, even if some other cell refuses it."""

    @staticmethod
    def match_header(header: str) -> Match | None:
        return columns.match_header(header)

    def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
        return columns.plan_columns(written, values, mapping)

    def row_reader(self, mapping: Mapping) -> RowReader:
        fixed: dict[str, Any] = {}
        for key, text in mapping.fixed.items():
            try:
                if key not in LABELS:
                    raise Refused.field("set", columns.NO_SUCH_KEY(key=shown(key)))
                fixed |= _values(key, text, mapping.decimal or ".", None)
            except Refused as refusal:
                self.problems |= refusal.errors
        return _PierRows(self.columns, fixed, mapping.decimal)


@contextmanager
def open_bridge_file(path: Path, mapping: Mapping, name: str, lenient: bool = False) -> Iterator[Inventory]:
    with open_inventory(path, mapping, name, lenient, BridgeFile) as file:
        yield file


class _PierRows(RowReader):
    def __init__(self, columns: list[Column], fixed: dict[str, Any], decimal: str | None) -> None:
        super().__init__(columns, fixed)
        # A list of spans shows no decimal mark beyond doubt, so it takes that of the other numbers.
        marks = {each.decimal for each in columns if each.kind == "number"}
        self._list_mark = decimal or ("," if marks == {","} else ".")

    def read(self, number: int, cells: list[str]) -> Row:
        values = self._fixed.copy()
        errors: dict[str, list[Message]] = {}
        for at, key, decimal, unit in self._mapped:
            is_list = key in COLUMNS and COLUMNS[key].kind == "numbers"
            mark = "." if type(cells[at]) is StoredNumber else self._list_mark if is_list else decimal
            # An empty cell says nothing of the bridge, since another of its rows may.
            if cells[at].strip() or key not in OF_BRIDGE:
                try:
                    values |= _values(key, cells[at], mark, unit)
                except Refused as refusal:
                    errors |= refusal.errors
        try:
            self._settle_place(values)
        except Refused as refusal:
            errors |= refusal.errors
        # Made clean here, so that 2540 agrees with 1997, and a province's name with its code.
        own = {key: values.pop(key) for key in OF_BRIDGE if values.get(key) is not None}
        clean, faults = read_declared(own, OF_BRIDGE)
        errors = faults | errors
        return Row(number, cells, None, Reading(values | clean, []), Refused(errors) if errors else None)


def _values(key: str, text: str, decimal: str | None, unit: Unit | None) -> dict[str, Any]:
    if key not in COLUMNS:
        return cell_values(key, text)
    if key in OF_BRIDGE and key in FACTS:
        return {key: parse_cell(key, text, decimal, unit)}
    return {key: _value(COLUMNS[key], text.strip(), decimal, unit)}


def _value(fact: Fact, text: str, decimal: str | None, unit: Unit | None) -> Any:
    if fact.kind == "text":
        return text or None
    if not text or says_unknown(text):
        return None
    match fact.kind:
        case "boolean":
            return parse_boolean(fact.key, text)
        case "choice":
            return _choice(fact, text)
        case "numbers":
            return parse_spans(fact, text, decimal, unit)
    if fact.key in ("bar_mm", "tie_mm"):
        text = _BAR_MARK.sub("", text)
    return parse_number(fact, text, decimal, unit)


def _choice(fact: Fact, text: str) -> str:
    folded = fold_word(text)
    for choice in fact.choices:
        if text == choice.value or folded in map(fold_word, (choice.value, choice.label.en, choice.label.th)):
            return choice.value
    raise Refused.field(fact.key, not_a_choice(fact, text))
