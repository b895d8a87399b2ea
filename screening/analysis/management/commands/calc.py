"""`manage.py calc NAME FILE`: run a calculator on JSON, or on each row of a list."""

import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from codes.calculators import CALCULATORS, parse_json, run
from codes.dynamics.records import UNITS, Record
from codes.errors import Refused
from codes.facts import read_facts
from codes.fragility.simulate import MODEL, simulate
from codes.wording import LANGUAGES, localise, phrase, render
from screening.analysis.motions.uploads import MOST_FILES, read_uploads
from screening.files import calculations, scores
from screening.files.console import add_mapping_arguments, mapping_from, with_progress
from screening.files.reading import Inventory, open_inventory

Result = dict[str, Any]
Calculate = Callable[[Any], Result]

_OF_BUILDINGS = ("screen", "fragility")
_LIST_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".geojson")

_REFUSED = phrase("calc.refused", "Item {number}: {field}: {why}")
_REFUSED_ROW = phrase("calc.refused_row", "Row {number}: {field}: {why}")


class Command(BaseCommand):
    help = "Run a calculator on a JSON object or list, or on each row of a CSV or Excel list."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=list(CALCULATORS), help="the calculator")
        parser.add_argument("file", type=Path, help="JSON, or a list with a column for each input")
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="of the text (default: en)")
        parser.add_argument(
            "--format", choices=("json", "csv"), default="json", help="csv is a flat row each"
        )
        parser.add_argument("--records", type=Path, metavar="FOLDER", help="for fragility: your own records")
        parser.add_argument("--record-unit", choices=UNITS, default="", help="of records that name none")
        add_mapping_arguments(parser)

    def handle(self, *args: Any, name: str, file: Path, language: str, **options: Any) -> None:
        calculate: Calculate = partial(_run, name, language)
        if options["records"]:
            if name != "fragility":
                raise CommandError("--records is for the calculator fragility.")
            records = self._records(options["records"], options["record_unit"], language)
            calculate = partial(_fragility, records, language)
        try:
            if _is_json(file):
                given = parse_json(file.read_bytes())
                items = given if isinstance(given, list) else [given]
                output: Any = [calculate(item) for item in with_progress(items)]
                if options["format"] == "csv":
                    output = [_identity(item) | each for item, each in zip(items, output, strict=True)]
                elif not isinstance(given, list):
                    output = output[0]
            else:
                output = list(self._of_list(name, file, calculate, language, options))
        except (OSError, Refused) as error:
            why = list(error.errors.values()) if isinstance(error, Refused) else error.strerror
            raise CommandError(render(calculations.UNREADABLE(file=str(file), why=why), language)) from None
        self._write(name, output, options["format"], language)

    def _of_list(
        self, name: str, file: Path, calculate: Calculate, language: str, options: dict[str, Any]
    ) -> Iterator[Result]:
        inputs = CALCULATORS[name].inputs
        kind = Inventory if name in _OF_BUILDINGS else calculations.list_of(inputs, file.parent)
        with open_inventory(file, mapping_from(options), kind=kind) as inventory:
            rows = list(inventory.rows())
        # Said first, so that a long run on a misread file can be stopped.
        for note in inventory.notes:
            self.stderr.write(render(note, language))
        for row in with_progress(rows):
            result: Result = {"row": row.number, "reference": calculations.reference_of(inventory, row)}
            if row.reading:
                result |= _identity(row.reading.facts) | calculate(row.reading.facts)
                if warnings := localise(row.reading.warnings, language):
                    result["warnings"] = list(dict.fromkeys(warnings + result.get("warnings", [])))
            elif row.refusal:
                result["errors"] = row.refusal.by_field(language)
            yield result | {"extra_columns": inventory.own_cells(row)}

    def _records(self, folder: Path, unit: str, language: str) -> list[Record]:
        try:
            with ExitStack() as stack, translation.override(language):
                paths = [each for each in sorted(folder.iterdir()) if each.is_file() and each.name[0] != "."]
                files = [
                    UploadedFile(stack.enter_context(each.open("rb")), each.name, size=each.stat().st_size)
                    for each in paths[: MOST_FILES + 1]
                ]
                reading = read_uploads(files, unit)
        except (OSError, ValidationError) as error:
            why = " ".join(error.messages) if isinstance(error, ValidationError) else error.strerror
            raise CommandError(render(calculations.UNREADABLE(file=str(folder), why=why), language)) from None
        for name, why in reading.problems:
            self.stderr.write(f"{name}: {why}")
        if not reading.records:
            raise CommandError(f"{folder} holds no record. If its files name no unit, give --record-unit.")
        return reading.records

    def _write(self, name: str, output: Any, form: str, language: str) -> None:
        # The output is UTF-8 whatever the terminal's locale.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        if form == "json":
            self.stdout.write(json.dumps(output, ensure_ascii=False, allow_nan=False, indent=2))
        else:
            for line in (scores.as_csv if name == "screen" else calculations.as_flat_csv)(output):
                self.stdout.write(line)
        for number, result in enumerate(output if isinstance(output, list) else [output], start=1):
            say = _REFUSED_ROW if "row" in result else _REFUSED
            for field, reasons in result.get("errors", {}).items():
                why = say(number=result.get("row", number), field=field, why=" ".join(reasons))
                self.stderr.write(render(why, language))


def _is_json(file: Path) -> bool:
    """By its ending. A pipe has none and can be read only once, so it is JSON."""
    return file.suffix.lower() not in _LIST_ENDINGS


def _identity(item: Any) -> Result:
    given = item if isinstance(item, dict) else {}
    return {key: given[key] for key in ("reference", "name") if isinstance(given.get(key), str)}


def _run(name: str, language: str, item: Any) -> Result:
    result: Result = run(name, [item], language)[0]
    return result


def _fragility(records: list[Record], language: str, item: Any) -> Result:
    if not isinstance(item, dict):
        return _run("fragility", language, item)
    try:
        reading = read_facts({key: value for key, value in item.items() if key != MODEL.key})
        result = simulate(reading.facts, records, item.get(MODEL.key), waiting=True)
    except Refused as refusal:
        return {"errors": refusal.by_field(language)}
    return dict(localise(result | {"warnings": reading.warnings + result["warnings"]}, language))
