"""Read a bridge file's rows, with the reader that lists of buildings use."""

from codes.errors import Refused
from codes.facts import Reading
from codes.facts.inputs import read_declared
from codes.facts.values import printable
from codes.wording import phrase
from screening.exchange.bridge_files.columns import COLUMNS, LABELS, OF_BRIDGE, OF_PIER, PIER, VOCABULARY
from screening.files.columns import Plan
from screening.files.declared import DeclaredList, DeclaredRows
from screening.files.mapping import Mapping
from screening.files.rows import Row, RowReader

_NEEDS_COLUMN = phrase(
    "bridge_files.needs_column",
    "No column is read as “{fact}” ({key}), which every row needs. Add one, or map it (--map).",
)
_NO_SUCH_KEY = phrase("bridge_files.no_such_key", "{key} is not a column of a bridge file.")
_NOT_READ = phrase("bridge_files.not_read", "These columns are not read or stored: {headers}")


class BridgeFile(DeclaredList):
    """Each row's `reading` holds its values by column key, even if some other cell refuses it."""

    facts, vocabulary, no_such_key = COLUMNS, VOCABULARY, _NO_SUCH_KEY

    def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
        plan = super().plan(written, values, mapping)
        given = {*(each.key for each in plan.columns), *mapping.fixed}
        for key in ("reference", PIER):
            if key not in given:
                plan.problems.append(_NEEDS_COLUMN(fact=LABELS[key](), key=key))
        unread = [each.header for each in plan.columns if each.samples and not (each.key or each.is_result)]
        if unread:
            plan.notes.append(_NOT_READ(headers=list(map(printable, unread))))
        return plan

    def row_reader(self, mapping: Mapping) -> RowReader:
        fixed = self._fixed_values(mapping)
        return _PierRows(self.columns, fixed, self.positions, VOCABULARY, mapping.decimal)


class _PierRows(DeclaredRows):
    def read(self, number: int, cells: list[str]) -> Row:
        # An empty cell says nothing of the bridge, since another of its rows may.
        values, errors = self._values(cells, blank_is_none=OF_PIER)
        # Made clean here, so that 2540 agrees with 1997, and a province's name with its code.
        own = {key: values.pop(key) for key in OF_BRIDGE if values.get(key) is not None}
        clean, faults = read_declared(own, OF_BRIDGE)
        errors = faults | errors
        return Row(number, cells, None, Reading(values | clean, []), Refused(errors) if errors else None)
