"""Decide which fact each column gives, from its header, its first values and the user's mapping."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.cells import says_unknown
from codes.facts.folding import fold
from codes.facts.headers import Closeness, Match, header_unit, match_header, unit_words
from codes.facts.numbers import WRONG_UNIT, cell_unit, decimal_marks
from codes.facts.units import IN_EACH_CELL, Unit, factor_for, suits
from codes.facts.values import READERS, printable, shown
from codes.thailand.places import is_district_name, resolve_place
from codes.wording import Message, Phrase, phrase
from screening.files.formats.table import StoredNumber
from screening.files.mapping import (
    DISTRICT_CODE,
    MAPPABLE,
    POSITION,
    SURVEYED_ON,
    SURVEYOR,
    Mapping,
    is_own_export,
)
from screening.files.values import cell_values

RESULT_PREFIX = "result_"
NUMERIC_KINDS = ("number", "integer", "year")
_SAMPLES_SHOWN = 3
# Codes this short are row numbers, which another list would repeat for other buildings.
_LONGEST_ROW_NUMBER = 4
_A_NAME = re.compile(r"name|ชื่อ", re.IGNORECASE)
_NAME_OF_ANOTHER_THING = re.compile(
    r"own|contact|direct|manag|head|person|staff|officer|user|first|last|full|sur|file|sheet|road|street|soi"
    r"|vill|moo|region|area|zone|type|group|ผู้|เจ้า|นามสกุล|สกุล|ครู|ผอ|ไฟล์|ถนน|ซอย|หมู่|ชุมชน|ภาค|ประเภท|กลุ่ม",
    re.IGNORECASE,
)

_NO_HEADER = phrase(
    "inventory.no_header",
    "No header names a fact, such as name or district. Add a header row, or map the columns (--map).",
)
TWO_COLUMNS = phrase(
    "inventory.two_columns",
    "More than one column gives {key}: {headers}. Keep one, and make the others extra (--map HEADER=).",
)
_NO_SUCH_COLUMN = phrase(
    "inventory.no_such_column", "There is no column {header}. The columns are: {headers}."
)
NO_SUCH_KEY = phrase("inventory.no_such_key", "{key} is not the key of a fact.")
_MISFIT = phrase(
    "inventory.misfit",
    "The column {header} is not read as “{fact}”, because its values (such as {value}) do not fit.",
)
_GUESSED = phrase("inventory.guessed", "The column {header} is read as “{fact}”.")
_REPLACED = phrase("inventory.replaced", "The value set for all rows replaces the column {header}.")
_CONVERTED = phrase("inventory.converted", "The column {header} is converted to {unit}.")
_UNIT_NOT_KNOWN = phrase(
    "inventory.unit_not_known", "The column {header} names no unit that we know, so it is read as {unit}."
)
_EXTRA = phrase("inventory.extra", "Not facts, so kept as extra columns: {headers}")


@dataclass
class Column:
    header: str
    key: str | None
    samples: list[str]
    unit: Unit | None = None
    decimal: str | None = "."
    date_order: str | None = None
    fact: Fact | None = None

    @property
    def is_result(self) -> bool:
        return self.key is None and self.header.lower().startswith(RESULT_PREFIX)

    @property
    def kind(self) -> str | None:
        return self.fact.kind if self.fact else None


@dataclass
class Plan:
    """A file cannot be imported while it has `problems`, though a preview can show it."""

    columns: list[Column]
    notes: list[Message] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)

    @classmethod
    def blank(cls, headers: list[str], values: list[list[str]]) -> "Plan":
        samples = (list(dict.fromkeys(map(str, cells)))[:_SAMPLES_SHOWN] for cells in values)
        return cls([Column(header, None, each) for header, each in zip(headers, samples, strict=True)])

    def chosen(self, mapping: Mapping, keys: Collection[str], no_such_key: Phrase) -> dict[int, str]:
        """The keys that the mapping gives, by column."""
        headers = [column.header for column in self.columns]
        folded, chosen = list(map(fold, headers)), {}
        for header, key in mapping.columns.items():
            if key and key not in keys:
                self.problems.append(no_such_key(key=shown(key)))
            elif fold(header) in folded:
                chosen[headers.index(header) if header in headers else folded.index(fold(header))] = key
            else:
                why = _NO_SUCH_COLUMN(header=shown(header), headers=list(map(printable, headers)))
                self.problems.append(why)
        return chosen

    def set_unit(self, column: Column, header: str, cells: list[str], is_chosen: bool) -> None:
        """One unit for the whole column, from its header."""
        if not (fact := column.fact) or fact.kind not in (*NUMERIC_KINDS, "numbers"):
            return
        unit, words = header_unit(header), unit_words(header)
        if unit and suits(unit, fact):
            column.unit = unit
            if fact.unit and factor_for(unit, fact) != 1:
                self.notes.append(_CONVERTED(header=shown(header), unit=fact.unit()))
        elif not fact.unit or (not unit and fact.key in ("latitude", "longitude")):
            return
        elif not words or fold(words) in map(fold, _own_names(fact)):
            own = filter(None, map(cell_unit, cells))
            if any(suits(each, fact) and factor_for(each, fact) != 1 for each in own):
                column.unit = IN_EACH_CELL
        elif is_chosen and not unit:
            self.notes.append(_UNIT_NOT_KNOWN(header=shown(header), unit=fact.unit()))
        else:
            self.problems.append(WRONG_UNIT(value=shown(header), fact=fact.label()))


def _own_names(fact: Fact) -> Iterator[str]:
    yield from (fact.key, fact.key.rpartition("_")[0])
    for words in filter(None, (fact.label, fact.unit)):
        yield from (words.en, words.th, unit_words(words.en) or "", unit_words(words.th) or "")


def plan_columns(headers: list[str], written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
    """`headers` are distinct, `written` are as in the file, `values` are each column's first cells."""
    plan = Plan.blank(headers, values)
    chosen = plan.chosen(mapping, MAPPABLE, NO_SUCH_KEY)
    is_ours = is_own_export(written)
    claims: dict[str, list[tuple[int, int]]] = {}
    for index, header in enumerate(written):
        if index in chosen:
            if chosen[index]:
                claims.setdefault(chosen[index], []).append((-1, index))
        elif (match := match_header(header)) and not (is_ours and match.key in (SURVEYOR, SURVEYED_ON)):
            if match.closeness == Closeness.LOOSE and (
                is_ours or not _is_borne_out(plan, header, match, values[index])
            ):
                continue
            # Among synonyms, names come before codes and filled columns before empty ones.
            is_weak = match.closeness > Closeness.EXACT and all(map(str.isdigit, values[index]))
            is_weak = is_weak and (not values[index] or match.key == "province")
            claims.setdefault(match.key, []).append((2 * match.closeness + is_weak, index))
    _name_after_campus(claims, mapping)
    if not is_ours and not {"name", "campus"} & {*claims, *mapping.fixed}:
        names = [at for at, each in enumerate(written) if at not in chosen and _holds_names(each, values[at])]
        if len(names) == 1:
            claims["name"] = [(2 * Closeness.LOOSE, names[0])]
    axes = claims.keys() & {"latitude", "longitude"}
    if len(axes) == 2:
        claims.pop(POSITION, None)
    elif axes and min(claims[axis := axes.pop()])[0] >= 2 * Closeness.LOOSE:
        del claims[axis]  # an x whose y did not fit
    for key, claimants in claims.items():
        _award(plan, key, sorted(claimants), values, mapping)
    if not claims:
        plan.problems.append(_NO_HEADER())
    extra = [each.header for each in plan.columns if not each.key and not each.is_result and each.samples]
    if extra:
        plan.notes.append(_EXTRA(headers=list(map(printable, extra))))
    return plan


def _holds_names(header: str, cells: list[str]) -> bool:
    """Such as park_name, in a list that has no other names."""
    if not _A_NAME.search(header) or _NAME_OF_ANOTHER_THING.search(header) or match_header(header):
        return False
    is_worded = bool(cells) and all(any(map(str.isalpha, cell)) for cell in cells)
    return is_worded and len(set(cells)) > 0.8 * len(cells) and not header.startswith(RESULT_PREFIX)


def _is_borne_out(plan: Plan, header: str, match: Match, cells: list[str]) -> bool:
    cells = [cell for cell in cells if not says_unknown(cell)]
    if match.key == "reference":
        is_numbering = all(
            len(cell) <= _LONGEST_ROW_NUMBER and cell.isdigit() and cell[0] != "0" for cell in cells
        )
        misfits = cells if is_numbering or len(set(cells)) < 0.9 * len(cells) else []
    else:
        misfits = [cell for cell in cells if not _fits(match.key, cell, header_unit(header))]
    # A column of categories is someone else's unless nearly all of them are ours.
    tolerated = 0.1 if match.key in FACTS and FACTS[match.key].choices else 0.5
    if len(misfits) > tolerated * len(cells):
        plan.notes.append(_MISFIT(header=shown(header), fact=MAPPABLE[match.key](), value=shown(misfits[0])))
        return False
    return bool(cells)


def _fits(key: str, cell: str, unit: Unit | None) -> bool:
    if key in ("district", DISTRICT_CODE):
        return is_district_name(cell)
    if key in ("name", "campus", "agency", "address"):
        return any(map(str.isalpha, cell)) or (key == "name" and len(cell) <= 2)
    try:
        if key == "province":
            resolve_place(cell, None)
        for name, value in cell_values(key, cell, None, unit).items():
            if name in FACTS and value is not None:
                READERS[FACTS[name].kind](FACTS[name], value)
    except Refused:
        return False
    return True


def _name_after_campus(claims: dict[str, list[tuple[int, int]]], mapping: Mapping) -> None:
    """In a list of schools with no column of buildings, the school's name is the row's name."""
    if "name" not in claims and "name" not in mapping.fixed:
        guessed = [claim for claim in claims.get("campus", []) if claim[0] > Closeness.EXACT]
        if guessed:
            claims["name"] = [min(guessed)]
            claims["campus"].remove(min(guessed))
            if not claims["campus"]:
                del claims["campus"]


def _award(
    plan: Plan, key: str, claimants: list[tuple[int, int]], values: list[list[str]], mapping: Mapping
) -> None:
    rank, index = claimants[0]
    column = plan.columns[index]
    if key in mapping.fixed or (key == DISTRICT_CODE and "district" in mapping.fixed):
        plan.notes.append(_REPLACED(header=shown(column.header)))
        return
    rivals = [
        other for each, other in claimants[1:] if each == rank and values[other] not in ([], values[index])
    ]
    # Of two guesses at a name, either will do. Of two at a number, one is wrong.
    either_will_do = ("name", "campus", "agency", "address", "notes", "reference", SURVEYOR, SURVEYED_ON)
    if rivals and (rank <= 0 or key not in either_will_do):
        headers = [shown(plan.columns[each].header) for each in (index, *rivals)]
        plan.problems.append(TWO_COLUMNS(key=key, headers=headers))
    column.key, column.fact = key, FACTS.get(key)
    if rank >= 2 * Closeness.LOOSE:
        plan.notes.append(_GUESSED(header=shown(column.header), fact=MAPPABLE[key]()))
    # A header that names its fact twice, in Thai and English, has no unit in its brackets.
    repeats = match_header(unit_words(column.header) or "")
    is_named_twice = repeats and repeats.key == key and not header_unit(column.header)
    plan.set_unit(column, "" if is_named_twice else column.header, values[index], is_chosen=True)


# Find each numeric column's decimal mark. Where nothing shows it, 1,234 is refused, not guessed.

_DECIMAL_COMMAS = phrase(
    "inventory.decimal_commas", "A comma is read as a decimal mark: 2,5 is two and a half."
)


def set_decimal_marks(
    columns: list[Column], values: list[list[str]], stated: str | None, separator: str | None
) -> list[Message]:
    numeric = [
        (column, Counter(decimal_marks(cell) for cell in cells if not isinstance(cell, StoredNumber)))
        for column, cells in zip(columns, values, strict=True)
        if column.kind in NUMERIC_KINDS and column.kind != "year"
    ]
    in_file = sum((marks for _, marks in numeric), Counter())
    # Thailand writes a point, but semicolons come from a spreadsheet set to write commas.
    usual = None if separator == ";" else "."
    default = _shown_by(in_file) if in_file[","] or in_file["."] else usual
    for column, marks in numeric:
        column.decimal = stated or default or _shown_by(marks)
    return [_DECIMAL_COMMAS()] if in_file[","] and stated != "." else []


def _shown_by(marks: Counter[str]) -> str | None:
    if marks["."] and not marks[","]:
        return "."
    # One stray 2,5 must not turn every 1,200 into 1.2.
    return "," if marks[","] > marks[".,"] and not marks["."] else None
