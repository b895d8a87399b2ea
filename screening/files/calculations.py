"""A list as a calculator's inputs, and its results as one flat row each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from codes.calculators import parse_json
from codes.errors import Refused
from codes.facts import FACTS, Fact, Reading
from codes.facts.values import printable
from codes.text import decoded
from codes.wording import phrase
from screening.files.columns import Plan
from screening.files.declared import DeclaredList, DeclaredRows, Vocabulary
from screening.files.mapping import Mapping
from screening.files.reading import Inventory
from screening.files.rows import Row, RowReader
from screening.files.scores import csv_line, own_columns

# The working, the model and what is only there to be plotted stay in the JSON.
# So does being_in, which starts at state 0 and would be numbered from 1.
_NOT_IN_A_ROW = {"steps", "band", "stripes", "model", "pushover", "being_in", "extra_columns"}
_MOST_ITEMS = 12

UNREADABLE = phrase("calc.unreadable", "Cannot read {file}: {why}")
_NO_COLUMNS = phrase("calc.no_columns", "No header names an input. The inputs are: {keys}.")
_OWN_COLUMNS = phrase("calc.own_columns", "Not inputs, so only copied to the results: {headers}")


def list_of(inputs: Sequence[Fact], folder: Path) -> type[Inventory]:
    """The kind of list that has a column for each input. A cell that names a file names one in `folder`."""
    leaves = dict(_leaves(inputs))
    uses = Counter(fact.key for fact in leaves.values())
    # An input inside an object is known by its own key, unless another has that key too.
    paths = {fact.key if uses[fact.key] == 1 else ".".join(path): path for path, fact in leaves.items()}
    columns = {key: replace(leaves[path], key=key) for key, path in paths.items()}
    synonyms = {key: ".".join(path) for key, path in paths.items()}

    class Rows(DeclaredRows):
        def read(self, number: int, cells: list[str]) -> Row:
            values, errors = self._values(cells)
            row = Row(number, cells, extra_columns=self._extra_columns(cells))
            raw: dict[str, Any] = {}
            for key, value in values.items():
                if key in paths and value is not None:
                    *objects, name = paths[key]
                    inner = raw
                    for each in objects:
                        inner = inner.setdefault(each, {})
                    try:
                        inner[name] = _input(columns[key], value, folder)
                    except Refused as refusal:
                        errors[key] = [why for whys in refusal.errors.values() for why in whys]
            row.reading, row.refusal = (None, Refused(errors)) if errors else (Reading(raw, []), None)
            return row

    class Inputs(DeclaredList):
        facts = columns | {"reference": FACTS["reference"]}
        vocabulary = Vocabulary(facts, synonyms)

        def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
            plan = super().plan(written, values, mapping)
            if not mapping.fixed and not any(each.key in columns for each in plan.columns):
                plan.problems.append(_NO_COLUMNS(keys=list(columns)))
            if own := [each.header for each in plan.columns if each.samples and not each.key]:
                plan.notes.append(_OWN_COLUMNS(headers=list(map(printable, own))))
            return plan

        def row_reader(self, mapping: Mapping) -> RowReader:
            fixed = self._fixed_values(mapping)
            return Rows(self.columns, fixed, self.positions, self.vocabulary, mapping.decimal)

    return Inputs


def reference_of(inventory: Inventory, row: Row) -> str | None:
    """As it was written, since several rows may vary one building or pier."""
    cells = zip(inventory.columns, row.cells, strict=False)
    return row.reference or next((cell.strip() for each, cell in cells if each.key == "reference"), None)


def _leaves(inputs: Sequence[Fact], above: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Fact]]:
    for fact in inputs:
        if fact.kind == "object":
            yield from _leaves(fact.fields, (*above, fact.key))
        else:
            yield (*above, fact.key), fact


def _input(fact: Fact, value: Any, folder: Path) -> Any:
    if fact.kind in ("objects", "pairs"):
        return parse_json(value.encode())
    if fact.kind != "file":
        return value
    try:
        return decoded((folder / value).read_bytes()) or ""
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or str(error)
        raise Refused.field(fact.key, UNREADABLE(file=printable(value), why=why)) from error


def flat(result: dict[str, Any]) -> dict[str, Any]:
    """Each figure by its path, such as `curves.1.median`."""
    if "errors" in result:
        reasons = (f"{field}: {' '.join(why)}" for field, why in result["errors"].items())
        result = result | {"errors": "; ".join(reasons)}
    return dict(_figures(result, ""))


def _figures(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            if key not in _NOT_IN_A_ROW:
                yield from _figures(item, f"{path}.{key}" if path else key)
    elif not isinstance(value, list):
        yield path, str(value).lower() if isinstance(value, bool) else value
    elif all(isinstance(item, str) for item in value):
        yield path, "; ".join(value)
    elif path.endswith("assumed"):
        # Numbered columns would hold a different assumption in each row.
        yield path, "; ".join(" ".join(str(each) for _, each in _figures(item, "")) for item in value)
    elif len(value) <= _MOST_ITEMS:
        for number, item in enumerate(value, 1):
            yield from _figures(item, f"{path}.{number}")


def as_flat_csv(results: Sequence[dict[str, Any]]) -> Iterator[str]:
    rows = list(map(flat, results))
    found = dict.fromkeys(key for row in rows for key in row if key != "errors") | {"errors": None}
    rows = [row | own_columns(result, found) for row, result in zip(rows, results, strict=True)]
    columns = list(found | dict.fromkeys(key for row in rows for key in row))
    yield csv_line(columns)
    yield from (csv_line(map(row.get, columns)) for row in rows)
