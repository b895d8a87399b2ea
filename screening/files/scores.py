"""An inventory's scores, as JSON, CSV or a table for the terminal."""

import csv
import io
from collections.abc import Container, Iterable, Iterator
from itertools import chain, islice
from typing import Any

import orjson

from codes.methods import METHODS
from codes.screen import screen
from codes.wording import localise
from screening.files.escaping import as_text
from screening.files.reading import Row

SITE_COLUMNS = ("ss", "s1", "basin_zone", "sds", "sd1")
COLUMNS = ("row", "reference", "name", "risk", "detailed_evaluation", *SITE_COLUMNS, *METHODS)
COLUMNS += ("provisional", "missing", "errors")
ANSWERS = {True: "yes", False: "no", None: "unknown"}


def scored(row: Row, language: str) -> dict[str, Any]:
    identity = {"row": row.number, "reference": row.reference}
    if row.refusal or row.reading is None:
        return identity | {"errors": row.refusal and row.refusal.by_field(language)}
    result = screen(row.reading.facts, warnings=row.reading.warnings)
    return identity | {"name": row.reading.facts.get("name")} | localise(result, language)


def summary(result: dict[str, Any]) -> dict[str, Any]:
    line = {key: result.get(key) for key in ("row", "reference", "name")}
    if "errors" in result:
        reasons = (f"{field}: {' '.join(why)}" for field, why in result["errors"].items())
        return line | {"risk": "refused", "errors": "; ".join(reasons)}
    methods, site = result["methods"], result["site"] or {}
    line |= {
        "risk": result["risk"]["level"],
        "detailed_evaluation": ANSWERS[result["risk"]["detailed_evaluation"]],
    }
    line |= {key: round(value, 3) for key in SITE_COLUMNS if (value := site.get(key)) is not None}
    for name, method in methods.items():
        is_scored = method["status"] == "scored"
        line[name] = round(method["score"], METHODS[name].decimals) if is_scored else method["status"]
    line["provisional"] = ";".join(name for name, method in methods.items() if method.get("provisional"))
    line["missing"] = ";".join(dict.fromkeys(key for m in methods.values() for key in m.get("missing", ())))
    return line


def as_json(results: Iterable[dict[str, Any]]) -> Iterator[str]:
    yield "["
    for index, result in enumerate(results):
        yield ("," if index else "") + orjson.dumps(result).decode()
    yield "]"


def own_columns(result: dict[str, Any], taken: Container[str]) -> dict[str, str]:
    """The user's columns, renamed where a result has the same name."""
    own = result.get("extra_columns", {})
    return {f"extra: {header}" if header in taken else header: cell for header, cell in own.items()}


def csv_line(cells: Iterable[Any]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(as_text(cell) if isinstance(cell, str) else cell for cell in cells)
    return text.getvalue().removesuffix("\r\n")


def as_csv(results: Iterable[dict[str, Any]]) -> Iterator[str]:
    results = iter(results)
    first = list(islice(results, 1))
    columns = [*COLUMNS, *(own_columns(first[0], COLUMNS) if first else ())]
    yield csv_line(columns)
    for result in chain(first, results):
        yield csv_line(map((summary(result) | own_columns(result, COLUMNS)).get, columns))


def as_table(results: Iterable[dict[str, Any]]) -> Iterator[str]:
    columns = ("row", "reference", "risk", "detailed_evaluation", "sds", *METHODS)
    short = {"detailed_evaluation": "evaluate", "not_applicable": "n/a", "incomplete": "?"}
    widths = [5, 14, *(max(8, len(short.get(column, column))) for column in columns[2:])]

    def aligned(cells: Iterable[str]) -> str:
        return " ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))

    yield aligned(short.get(column, column) for column in columns) + " name"
    for line in map(summary, results):
        provisional = line.get("provisional", "").split(";")
        cells = ["" if line.get(column) is None else str(line[column]) for column in columns]
        cells[2:] = [
            short.get(cell, cell) + "*" * (c in provisional)
            for c, cell in zip(columns[2:], cells[2:], strict=True)
        ]
        yield f"{aligned(cells)} {line['name'] or ''}"
        if line.get("errors") or line.get("missing"):
            yield f"      {line.get('errors') or 'missing: ' + line['missing'].replace(';', ', ')}"
    yield "* provisional: rests on a recalled or borrowed figure.  ? needs more facts."
    yield "The DPT table is not the official one. The rule for the overall risk is our own."


FORMATS = {"table": as_table, "json": as_json, "csv": as_csv}
