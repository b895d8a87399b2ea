"""A damage survey's file: an inventory, with the outcome and perhaps the shaking."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.cells import parse_boolean, says_unknown
from codes.facts.folding import fold_word
from codes.facts.numbers import parse_number
from codes.facts.values import printable, read_number, shown
from codes.thailand.places import resolve_place
from codes.validation.damage import is_severe
from codes.validation.report import MOST_BUILDINGS, Progress, Report, check, validate
from codes.validation.setting import Observation
from codes.validation.wording import TOO_MANY
from codes.wording import KEY, Message, Phrase, phrase
from screening.files.columns import TWO_COLUMNS
from screening.files.formats.table import StoredNumber
from screening.files.mapping import DISTRICT_CODE, Mapping
from screening.files.reading import Inventory, Row, open_inventory
from screening.files.rows import RowReader


def _say(key: str, en: str) -> Phrase:
    """Stored reports name these keys."""
    return phrase(f"damage_survey.{key}", en)


PGA = _say("pga", "Peak ground acceleration (g)")
PGV = _say("pgv", "Peak ground velocity (cm/s)")
NO_COLUMN = _say(
    "no_column",
    "The file needs a column named severe (true or false), or damage_state. Rename yours, or on the command "
    "line use --map HEADER=severe.",
)
NO_OUTCOME = _say("no_outcome", "Its damage is unknown.")
CONTRADICTION = _say("contradiction", "{value} contradicts the damage state, “{state}”.")
FOREIGN_PLACE = _say("foreign_place", "Provinces and districts that are not known in Thailand are ignored.")
UNUSED = _say("unused", "Columns not used: {headers}")
OF_FIELD = _say("of_field", "{key}: {why}")
OF_ROW = _say("of_row", "Row {row}: {why}")
BAD_PEAK = _say("bad_peak", "Row {row}: {key} is ignored. {why}")
TITLE = _say("title", "Check the methods against real damage")
COMPARED = _say("compared", "Buildings compared with their damage: {rows:,}.")
GONE = _say("gone", "This comparison has been deleted.")


SEVERE = "severe"
# The limits catch percent of g, gal and m/s.
_PEAKS = (
    Fact("pga_g", "number", "site", PGA, unit=FACTS["ss"].unit, minimum=0.001, maximum=5),
    Fact("pgv_cm_s", "number", "site", PGV, minimum=0.1, maximum=1000),
)
_HEADERS = {
    SEVERE: ("severe", "severe damage", "เสียหายรุนแรง"),
    "pga_g": ("pga_g", "pga (g)"),
    "pgv_cm_s": ("pgv_cm_s", "pgv (cm/s)"),
}
_PLACE = {"province", "district", DISTRICT_CODE}
_MOST_ROWS_NAMED = 200


@dataclass
class Sample:
    """The buildings to compare, and what became of the rest."""

    observations: list[Observation] = field(default_factory=list)
    left_out: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    def check(self) -> None:
        """A refusal names the first rows left out, which are its likely cause."""
        try:
            check(self.observations)
        except Refused as refusal:
            raise Refused(refusal.errors | ({"rows": self.left_out[:3]} if self.left_out else {})) from None

    def report(self, progress: Progress | None = None) -> Report:
        self.check()
        return validate(self.observations, progress) | {
            "rows_left_out": len(self.left_out),
            "left_out": self.left_out[:_MOST_ROWS_NAMED],
            "notes": self.notes,
        }


class _AnyCountryReader(RowReader):
    """A place outside Thailand is no reason to lose a row, since every building is given one site."""

    def _settle_place(self, values: dict[str, Any]) -> None:
        try:
            super()._settle_place(values)
            resolve_place(values.get("province"), values.get("district"))
        except Refused:
            for key in _PLACE:
                values.pop(key, None)
            self._note(FOREIGN_PLACE())


class _DamageSurvey(Inventory):
    def row_reader(self, mapping: Mapping) -> RowReader:
        return _AnyCountryReader(self.columns, self._fixed_values(mapping), self.positions)


def read_sample(path: Path, mapping: Mapping | None = None, name: str | None = None) -> Sample:
    """`mapping` may also name the columns of `severe`, `pga_g` and `pgv_cm_s`. Raises `Refused`."""
    mapping = mapping or Mapping()
    chosen = {key: header for header, key in mapping.columns.items() if key in _HEADERS}
    of_facts = replace(mapping, columns=mapping.columns | dict.fromkeys(chosen.values(), ""))
    sample = Sample()
    with open_inventory(path, of_facts, name, kind=_DamageSurvey) as inventory:
        places = _own_columns(inventory, chosen)
        marks = {each.decimal for each in inventory.columns if each.kind == "number"}
        decimal = mapping.decimal or (marks.pop() if len(marks) == 1 else None)
        for row in inventory.rows():
            try:
                sample.observations.append(_observation(row, places, decimal, sample.notes))
            except Refused as refusal:
                reasons = [OF_FIELD(key=key, why=why) for key, why in refusal.errors.items()]
                sample.left_out.append(OF_ROW(row=row.number, why=reasons))
            if len(sample.observations) + len(sample.left_out) > MOST_BUILDINGS:
                raise Refused.field("file", TOO_MANY(most=MOST_BUILDINGS))
        sample.notes = _file_notes(inventory, places) + sample.notes[:_MOST_ROWS_NAMED]
    return sample


def _file_notes(inventory: Inventory, places: dict[str, int]) -> list[Message]:
    """An import keeps extra columns. Here some of them are read, and the rest are not kept."""
    notes = [note for note in inventory.notes if note[KEY] != "inventory.extra"]
    unused = [
        printable(each.header)
        for at, each in enumerate(inventory.columns)
        if each.samples and not (each.key or each.is_result or at in places.values())
    ]
    return [*notes, UNUSED(headers=unused)] if unused else notes


def _own_columns(inventory: Inventory, chosen: dict[str, str]) -> dict[str, int]:
    places = {}
    for key, usual in _HEADERS.items():
        names = set(map(fold_word, [chosen[key]] if key in chosen else usual))
        found = [at for at, each in enumerate(inventory.columns) if fold_word(each.header) in names]
        if len(found) > 1 and key not in chosen:
            headers = [inventory.columns[at].header for at in found]
            raise Refused.field("columns", TWO_COLUMNS(key=key, headers=headers))
        if found:
            places[key] = found[0]
    if SEVERE not in places and all(each.key != "damage_state" for each in inventory.columns):
        raise Refused.field(SEVERE, NO_COLUMN())
    return places


def _observation(row: Row, places: dict[str, int], decimal: str | None, notes: list[Message]) -> Observation:
    if row.reading is None:
        raise row.refusal or Refused({})
    cells = {
        key: cell
        for key, at in places.items()
        if (cell := row.cells[at]).strip() and not says_unknown(cell.strip())
    }
    facts = row.reading.facts
    severe = parse_boolean(SEVERE, cells[SEVERE].strip()) if SEVERE in cells else is_severe(facts)
    if severe is None:
        raise Refused.field(SEVERE, NO_OUTCOME())
    if is_severe(facts) not in (None, severe):
        raise Refused.field(SEVERE, CONTRADICTION(value=shown(cells[SEVERE]), state=facts["damage_state"]))
    peaks = {}
    for fact in _PEAKS:
        if cell := cells.get(fact.key, ""):
            try:
                mark = "." if type(cell) is StoredNumber else decimal
                peaks[fact.key] = read_number(fact, parse_number(fact, cell.strip(), mark))
            except Refused as refusal:
                # The main figure needs no shaking, so the building stays.
                notes.append(BAD_PEAK(row=row.number, key=fact.key, why=refusal.errors[fact.key]))
    return Observation(facts, severe, **peaks)
