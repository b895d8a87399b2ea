"""The columns of a bridge file, which has one row for each pier, and the headers that name them."""

import re
from dataclasses import dataclass, replace

from codes.bridges.section_inputs import PIER_SECTION
from codes.facts import FACTS, Fact
from codes.facts.folding import fold, fold_word
from codes.facts.headers import Closeness, Match, header_unit
from codes.facts.headers import match_header as match_building_header
from codes.facts.numbers import WRONG_UNIT
from codes.facts.units import Unit, factor_for, suits, unit_named
from codes.facts.values import printable, shown
from codes.wording import Phrase, phrase
from screening.bridges.facts import BRIDGE_FACTS, PIER_FACTS
from screening.files import columns, layout
from screening.files.mapping import DISTRICT_CODE, MAPPABLE, POSITION, Mapping

PIER = "pier"  # the pier's name, since `name` is the bridge's
OF_BRIDGE = {fact.key: fact for fact in BRIDGE_FACTS}
OF_SECTION = {fact.key: fact for fact in PIER_SECTION.fields}
OF_PIER = {
    fact.key: fact
    for each in PIER_FACTS
    for fact in each.fields or [replace(each, key=PIER) if each.key == "name" else each]
}
COLUMNS: dict[str, Fact] = OF_BRIDGE | OF_PIER
LABELS: dict[str, Phrase] = {key: fact.label for key, fact in COLUMNS.items()} | {
    key: MAPPABLE[key] for key in (POSITION, DISTRICT_CODE)
}

# Model-written. A key without its unit, such as `fc`, needs no entry.
_SYNONYMS = {
    "reference": "bridge id|bridge code|bridge no|bridge number|bridge ref|ref|หมายเลขสะพาน|เลขที่สะพาน",
    "name": "bridge|สะพาน|ชื่อ",
    "route": "highway|route no|road|ทางหลวง|หมายเลขทางหลวง|ทางหลวงหมายเลข",
    "importance": "ความสำคัญ",
    DISTRICT_CODE: "รหัสเขต",
    PIER: "pier id|pier no|pier number|ตอม่อ|หมายเลขตอม่อ|รหัสตอม่อ|ตอม่อที่",
    "substructure": "pier type|ประเภทตอม่อ",
    "columns": "number of columns|จำนวนเสา",
    "height_m": "pier height|ความสูง|ความสูงตอม่อ",
    "bar_mm": "bar size",
    "tie_mm": "tie size",
    "fc_mpa": "f'c|fc'|concrete strength|กำลังอัดคอนกรีต",
    "lanes": "ช่องจราจร",
}
_THEN_BRACKETS = re.compile(r"(.{1,200}?)[(\[]([^()\[\]]{0,60})[)\]][\s*:]*", re.DOTALL)
_THEN_WORD = re.compile(r"(.{1,200})[\s_,]([^\s_,]{1,20})\s*", re.DOTALL)
_NUMERIC = (*columns.NUMERIC_KINDS, "numbers")

_NEEDS_COLUMN = phrase(
    "bridge_files.needs_column",
    "No column is read as “{fact}” ({key}), which every row needs. Add one, or map it (--map).",
)
NO_SUCH_KEY = phrase("bridge_files.no_such_key", "{key} is not a column of a bridge file.")
_NOT_READ = phrase("bridge_files.not_read", "These columns are not read or stored: {headers}")


def _index() -> dict[str, Match]:
    synonyms = {name: key for key, names in _SYNONYMS.items() for name in names.split("|")}
    synonyms |= {key.rpartition("_")[0]: key for key, fact in COLUMNS.items() if fact.unit and "_" in key}
    del synonyms["spans"]  # as likely a count of spans as their lengths
    exact = {name: key for key, label in LABELS.items() for name in (key, label.en, label.th)}
    return {
        fold_word(name): Match(closeness, key)
        for closeness, names in ((Closeness.SYNONYM, synonyms), (Closeness.EXACT, exact))
        for name, key in names.items()
    }


_MATCHES = _index()


@dataclass
class Column(columns.Column):
    @property
    def kind(self) -> str | None:
        return COLUMNS[self.key].kind if self.key in COLUMNS else None


def _unit_of(header: str) -> Unit | None:
    """A lone t is a tonne here, though in a list of buildings it means true."""
    return unit_named("tonne") if header.rstrip().endswith(("(t)", "[t]", "_t")) else header_unit(header)


def match_header(header: str) -> Match | None:
    if match := _MATCHES.get(fold_word(header)):
        return match
    # A label may hold a comma or end in a word that is also a unit, so brackets are tried first.
    if parts := _THEN_BRACKETS.fullmatch(header):
        match = _MATCHES.get(fold_word(parts[1]))
    elif _unit_of(header) and (parts := _THEN_WORD.fullmatch(header)):
        match = _MATCHES.get(fold_word(parts[1]))
        match = match if match and match.key in COLUMNS and COLUMNS[match.key].kind in _NUMERIC else None
    if match:
        return match
    match = match_building_header(header)
    is_shared = match and (match.key == POSITION or (match.key in OF_BRIDGE and match.key in FACTS))
    return match if match and is_shared and match.closeness < Closeness.LOOSE else None


def plan_columns(written: list[str], values: list[list[str]], mapping: Mapping) -> columns.Plan:
    """`values` are each column's first cells."""
    headers = layout.distinct_names(written)
    plan = columns.Plan(
        [
            Column(header, None, list(dict.fromkeys(map(str, cells)))[:3])
            for header, cells in zip(headers, values, strict=True)
        ]
    )
    chosen = _chosen(plan, mapping)
    claims: dict[str, list[tuple[int, int]]] = {}
    for at, header in enumerate(written):
        if key := chosen.get(at):
            claims.setdefault(key, []).append((-1, at))
        elif at not in chosen and (match := match_header(header)):
            claims.setdefault(match.key, []).append((match.closeness, at))
    if {"latitude", "longitude"} <= claims.keys():
        claims.pop(POSITION, None)
    for key, claimants in claims.items():
        (rank, at), *others = sorted(claimants, key=lambda claim: (claim[0], not values[claim[1]]))
        if rivals := [each for its, each in others if its == rank and values[each] not in ([], values[at])]:
            named = [shown(headers[each]) for each in (at, *rivals)]
            plan.problems.append(columns.TWO_COLUMNS(key=key, headers=named))
        if key not in mapping.fixed:
            plan.columns[at].key = key
            _set_unit(plan, plan.columns[at], written[at], is_chosen=rank < 0)
    for key in ("reference", PIER):
        if key not in claims and key not in mapping.fixed:
            plan.problems.append(_NEEDS_COLUMN(fact=LABELS[key](), key=key))
    if unread := [each.header for each in plan.columns if each.samples and not (each.key or each.is_result)]:
        plan.notes.append(_NOT_READ(headers=list(map(printable, unread))))
    return plan


def _chosen(plan: columns.Plan, mapping: Mapping) -> dict[int, str]:
    headers = [column.header for column in plan.columns]
    folded, chosen = list(map(fold, headers)), {}
    for header, key in mapping.columns.items():
        if key and key not in LABELS:
            plan.problems.append(NO_SUCH_KEY(key=shown(key)))
        elif fold(header) in folded:
            chosen[headers.index(header) if header in headers else folded.index(fold(header))] = key
        else:
            why = columns.NO_SUCH_COLUMN(header=shown(header), headers=list(map(printable, headers)))
            plan.problems.append(why)
    return chosen


def _set_unit(plan: columns.Plan, column: columns.Column, header: str, is_chosen: bool) -> None:
    if column.kind not in _NUMERIC or not column.key:
        return
    fact, unit = COLUMNS[column.key], _unit_of(header)
    if unit and suits(unit, fact):
        column.unit = unit
        if fact.unit and factor_for(unit, fact) != 1:
            plan.notes.append(columns.CONVERTED(header=shown(header), unit=fact.unit()))
        return
    # Other words in brackets may be a unit that we do not know, which would make every number wrong.
    brackets = _THEN_BRACKETS.fullmatch(header)
    repeated = brackets and _MATCHES.get(fold_word(brackets[2]))
    is_doubtful = brackets and not is_chosen and not (repeated and repeated.key == fact.key)
    if fact.unit and (unit or is_doubtful):
        plan.problems.append(WRONG_UNIT(value=shown(header), fact=fact.label()))
