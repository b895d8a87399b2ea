"""Join one bridge's rows with what is already stored of it. A row that is refused changes nothing."""

from collections import defaultdict
from typing import Any

from codes.bridges.section_inputs import SHAPE_KEYS
from codes.errors import Refused
from codes.facts.values import shown
from codes.wording import Message, phrase
from screening.bridges.saving import Stated, read_bridge
from screening.buildings.search import fold
from screening.exchange.bridge_files.columns import OF_BRIDGE, OF_PIER, OF_SECTION, PIER
from screening.files.rows import Row

REQUIRED = phrase("bridge_files.required", "Every row needs this.")
_DISAGREE = phrase(
    "bridge_files.disagree",
    "This bridge’s rows disagree: row {first} says {one}, and row {second} says {other}.",
)
_FAULT_ELSEWHERE = phrase(
    "bridge_files.fault_elsewhere", "Row {row} gives this for the same bridge, and it cannot be read."
)
_COPY = phrase("bridge_files.copy", "This repeats row {row}.")
_REPEATED_PIER = phrase(
    "bridge_files.repeated_pier",
    "Rows {first} and {second} describe the same pier differently. Keep one, or rename one.",
)


def values_of(row: Row) -> dict[str, Any]:
    return row.reading.facts if row.reading else {}


def refuse(row: Row, errors: dict[str, list[Message]]) -> None:
    row.refusal = Refused(errors | (row.refusal.errors if row.refusal else {}))


def merge(rows: list[Row], stored: Stated | None) -> Stated | None:
    """The clean bridge, or None if no row is good. Sets the `refusal` of each row that is not."""
    own = _bridge_values(rows)
    _refuse_repeats(rows)
    before = stored or {"piers": []}
    # Each pass drops the rows at fault, so that the other piers still go in.
    while good := [row for row in rows if not row.refusal]:
        piers = {fold(pier["name"]): pier for pier in before["piers"]}
        sources = {fold(values_of(row)[PIER]): row for row in good}
        for name, row in sources.items():
            piers[name] = _pier(row, piers.get(name, {}))
        try:
            return read_bridge(before | own | {"piers": list(piers.values())})
        except Refused as refused:
            numbered = {f"piers.{at}": sources.get(name) for at, name in enumerate(piers, 1)}
            for path, reasons in refused.errors.items():
                parts = path.split(".")
                source = numbered.get(".".join(parts[:2]))
                key = PIER if source and parts[-1] == "name" else parts[-1]
                for row in [source] if source else good:
                    refuse(row, {key: reasons})
    return None


def _bridge_values(rows: list[Row]) -> dict[str, Any]:
    """A fault here refuses every row, since all the piers share the bridge's site."""
    errors: dict[str, list[Message]] = {}
    values: dict[str, Any] = {}
    source: dict[str, int] = {}
    for row in rows:
        for key in row.refusal.errors if row.refusal else ():
            if key not in OF_PIER:
                errors.setdefault(key, [_FAULT_ELSEWHERE(row=row.number)])
        for key, value in values_of(row).items():
            if key not in OF_BRIDGE:
                continue
            if values.get(key) is None:
                values[key], source[key] = value, row.number
            elif value not in (None, values[key]) and key not in errors:
                sides = {"one": _shown(values[key]), "other": _shown(value)}
                errors[key] = [_DISAGREE(first=source[key], second=row.number, **sides)]
    for row in rows if errors else ():
        refuse(row, errors)
    return values


def _shown(value: Any) -> str:
    return shown(";".join(map(shown, value)) if isinstance(value, list) else value)


def _refuse_repeats(rows: list[Row]) -> None:
    by_name: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if name := values_of(row).get(PIER):
            by_name[fold(name)].append(row)
        else:
            refuse(row, {PIER: [REQUIRED()]})
    for first, *later in by_name.values():
        if other := next((row for row in later if _pier_values(row) != _pier_values(first)), None):
            for row in (first, *later):
                refuse(row, {PIER: [_REPEATED_PIER(first=first.number, second=other.number)]})
        else:
            for row in later:
                refuse(row, {PIER: [_COPY(row=first.number)]})


def _pier_values(row: Row) -> dict[str, Any]:
    return {key: value for key, value in values_of(row).items() if key in OF_PIER and value is not None}


def _pier(row: Row, stored: Stated) -> Stated:
    """A cell that is empty or absent keeps the stored value, unless the row's other cells rule that out."""
    given = _pier_values(row)
    ruled_out = {
        key for shape, keys in SHAPE_KEYS.items() if given.get("shape", shape) != shape for key in keys
    }
    if "ll_kn" in given:
        ruled_out |= {"spans_m", "lanes"}
    if "spans_m" in given:
        ruled_out.add("ll_kn")
    if given.get("substructure") == "single_column":
        ruled_out.add("columns")
    kept = {key: value for key, value in (stored | stored.get("section", {})).items() if key not in ruled_out}
    pier: Stated = {"section": {}}
    for key, value in (kept | given).items():
        if key != "section":
            (pier["section"] if key in OF_SECTION else pier)["name" if key == PIER else key] = value
    return pier
