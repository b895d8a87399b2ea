"""A list whose columns are declared inputs other than a building's facts: piers, or a calculator's."""

import re
from collections.abc import Iterable
from typing import Any, ClassVar

from codes.errors import Refused
from codes.facts import FACTS, Fact, parse_cell
from codes.facts.cells import parse_boolean, says_unknown
from codes.facts.folding import fold_word
from codes.facts.headers import Closeness, Match, header_unit, match_header, unit_words
from codes.facts.inputs import Errors
from codes.facts.numbers import parse_number, parse_numbers
from codes.facts.units import Unit
from codes.facts.values import not_a_choice, shown
from codes.wording import Phrase
from screening.files import layout
from screening.files.columns import NO_SUCH_KEY, NUMERIC_KINDS, TWO_COLUMNS, Column, Plan
from screening.files.formats.table import StoredNumber
from screening.files.mapping import DISTRICT_CODE, PLACE_PARTS, POSITION, Mapping
from screening.files.positions import Positions
from screening.files.reading import Inventory
from screening.files.rows import RowReader
from screening.files.values import cell_values

_THEN_BRACKETS = re.compile(r"(.{1,200}?)[(\[]([^()\[\]]{0,60})[)\]][\s*:]*", re.DOTALL)
_THEN_WORD = re.compile(r"(.{1,200})[\s_,]([^\s_,]{1,20})\s*", re.DOTALL)

# How Thai drawings write things. DB25 is a deformed bar and RB9 a round one, both in millimetres.
_BAR_MARK = re.compile(r"(?:DB|RB) ?(\d\d?)(?: ?mm\.?| ?มม\.?)?", re.IGNORECASE)
_SIZE_MARK = re.compile(r"^(?:[Øø⌀∅Φφϕ@]|dia\.?) ?", re.IGNORECASE)
# The least yield strength in MPa of each grade of TIS 20 and TIS 24 (recalled).
_GRADES = {"sr24": 235, "sd30": 295, "sd40": 390, "sd50": 490}
_OTHER_NAMES = {
    fold_word(name): value
    for value, names in {
        "circular": "กลม เสากลม ทรงกลม round circle",
        "rectangular": "เหลี่ยม เสาเหลี่ยม เสาสี่เหลี่ยม สี่เหลี่ยมผืนผ้า สี่เหลี่ยมจัตุรัส rectangle rect square",
        "tied": "เดี่ยว ปลอกธรรมดา tie ties hoop hoops",
        "spiral": "เกลียว spirals helix",
    }.items()
    for name in names.split()
}


class Vocabulary:
    """The columns that a kind of list may have, and the headers that name them."""

    def __init__(self, facts: dict[str, Fact], synonyms: dict[str, str]) -> None:
        """`synonyms` is key to names joined by |. A key without its unit, such as `fc`, needs no entry."""
        self.facts = facts
        parts = PLACE_PARTS if "latitude" in facts else [DISTRICT_CODE] * ("district" in facts)
        self.labels = {key: fact.label for key, fact in facts.items()}
        self.labels |= {key: PLACE_PARTS[key] for key in parts}
        # These mean what they do in a list of buildings, so its headers serve too.
        self._shared = {key for key in facts if key in FACTS and facts[key].label == FACTS[key].label}
        self._shared |= facts.keys() & {"reference", "name", "province", "district"}
        names = {name: key for key, each in synonyms.items() for name in each.split("|")}
        names |= {key.rpartition("_")[0]: key for key, fact in facts.items() if fact.unit and "_" in key}
        names.pop("spans", None)  # as likely a count of spans as their lengths
        exact = {name: key for key, label in self.labels.items() for name in (label.en, label.th)}
        self._matches = {
            fold_word(name): Match(closeness, key)
            for closeness, each in (
                (Closeness.SYNONYM, names),
                (Closeness.EXACT, exact | {key: key for key in self.labels}),
            )
            for name, key in each.items()
        }

    def match(self, header: str) -> Match | None:
        if match := self._matches.get(fold_word(header)):
            return match
        # A label may hold a comma or end in a word that is also a unit, so brackets are tried first.
        if parts := _THEN_BRACKETS.fullmatch(header):
            match = self._matches.get(fold_word(parts[1]))
        elif header_unit(header) and (parts := _THEN_WORD.fullmatch(header)):
            match = self._matches.get(fold_word(parts[1]))
            fact = self.facts.get(match.key) if match else None
            match = match if fact and fact.kind in (*NUMERIC_KINDS, "numbers") else None
        if match:
            return match
        match = match_header(header)
        return match if match and match.key in self._shared and match.closeness < Closeness.LOOSE else None

    def plan(
        self, written: list[str], values: list[list[str]], mapping: Mapping, no_such_key: Phrase
    ) -> Plan:
        headers = layout.distinct_names(written)
        plan = Plan.blank(headers, values)
        chosen = plan.chosen(mapping, self.labels, no_such_key)
        claims: dict[str, list[tuple[int, int]]] = {}
        for at, header in enumerate(written):
            if key := chosen.get(at):
                claims.setdefault(key, []).append((-1, at))
            elif at not in chosen and (match := self.match(header)):
                claims.setdefault(match.key, []).append((match.closeness, at))
        if {"latitude", "longitude"} <= claims.keys():
            claims.pop(POSITION, None)
        for key, claimants in claims.items():
            (rank, at), *others = sorted(claimants, key=lambda claim: (claim[0], not values[claim[1]]))
            rivals = [each for its, each in others if its == rank and values[each] not in ([], values[at])]
            if rivals:
                plan.problems.append(TWO_COLUMNS(key=key, headers=[shown(headers[i]) for i in (at, *rivals)]))
            if key not in mapping.fixed:
                column = plan.columns[at]
                column.key, column.fact = key, self.facts.get(key)
                repeats = self._matches.get(fold_word(unit_words(written[at]) or ""))
                is_named_twice = repeats and repeats.key == key
                plan.set_unit(column, "" if is_named_twice else written[at], values[at], is_chosen=rank < 0)
        return plan

    def values(self, key: str, text: str, decimal: str | None, unit: Unit | None) -> dict[str, Any]:
        if key not in self.facts:
            return cell_values(key, text)
        if key in self._shared:
            return {key: parse_cell(key, text, decimal, unit)}
        return {key: _value(self.facts[key], text.strip(), decimal, unit)}


class DeclaredList(Inventory):
    vocabulary: ClassVar[Vocabulary]
    no_such_key: ClassVar[Phrase] = NO_SUCH_KEY

    @classmethod
    def match_header(cls, header: str) -> Match | None:
        return cls.vocabulary.match(header)

    def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
        return self.vocabulary.plan(written, values, mapping, self.no_such_key)

    def _fixed_values(self, mapping: Mapping) -> dict[str, Any]:
        fixed: dict[str, Any] = {}
        for key, text in mapping.fixed.items():
            try:
                if key not in self.vocabulary.labels:
                    raise Refused.field("set", self.no_such_key(key=shown(key)))
                fixed |= self.vocabulary.values(key, text, mapping.decimal or ".", None)
            except Refused as refusal:
                self.problems |= refusal.errors
        return fixed


class DeclaredRows(RowReader):
    def __init__(
        self,
        columns: list[Column],
        fixed: dict[str, Any],
        positions: Positions,
        vocabulary: Vocabulary,
        decimal: str | None,
    ) -> None:
        super().__init__(columns, fixed, positions)
        self._vocabulary = vocabulary
        # A list of numbers shows no decimal mark beyond doubt, so it takes that of the other numbers.
        marks = {each.decimal for each in columns if each.kind == "number"}
        self._list_mark = decimal or ("," if marks == {","} else ".")

    def _values(self, cells: list[str], blank_is_none: Iterable[str] = ()) -> tuple[dict[str, Any], Errors]:
        values = self._fixed.copy()
        errors: Errors = {}
        for at, key, decimal, unit in self._mapped:
            is_list = self._columns[at].kind == "numbers"
            mark = "." if type(cells[at]) is StoredNumber else self._list_mark if is_list else decimal
            if cells[at].strip() or key in blank_is_none:
                try:
                    values |= self._vocabulary.values(key, cells[at], mark, unit)
                except Refused as refusal:
                    errors |= refusal.errors
        return values, self._settle(values) | errors | self._faulty_cells(cells)


def _value(fact: Fact, text: str, decimal: str | None, unit: Unit | None) -> Any:
    if fact.kind in ("text", "file", "objects", "pairs"):
        return text or None
    if not text or says_unknown(text):
        return None
    match fact.kind:
        case "boolean":
            return parse_boolean(fact.key, text)
        case "choice":
            return _choice(fact, text)
        case "numbers":
            return parse_numbers(fact, text, decimal, unit)
    if fact.key.endswith(("bar_mm", "tie_mm")) and (bar := _BAR_MARK.fullmatch(text)):
        return int(bar[1])
    if fact.key.endswith(("fy_mpa", "fyt_mpa", "bar_mpa", "tie_mpa")) and (
        grade := _GRADES.get(fold_word(text).removesuffix("t"))
    ):
        return grade
    return parse_number(fact, _SIZE_MARK.sub("", text) if fact.key.endswith("_mm") else text, decimal, unit)


def _choice(fact: Fact, text: str) -> str:
    folded = fold_word(text)
    for choice in fact.choices:
        names = map(fold_word, (choice.value, choice.label.en, choice.label.th))
        if choice.value in (text, _OTHER_NAMES.get(folded)) or folded in names:
            return choice.value
    raise Refused.field(fact.key, not_a_choice(fact, text))
