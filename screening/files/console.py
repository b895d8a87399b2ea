"""What the inventory commands tell the person at the terminal."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from django.core.management.base import CommandError, CommandParser, OutputWrapper
from tqdm import tqdm

from codes.wording import render
from screening.files.mapping import DATE_ORDERS, DATUMS, DECIMAL_MARKS, ENCODINGS, Mapping
from screening.files.reading import Inventory, Row

Item = TypeVar("Item")
_QUIET_SECONDS = 5


def with_progress(items: Iterable[Item]) -> Iterable[Item]:
    """On stderr, once a run proves long. A log gets fewer updates than a terminal."""
    every = 0.5 if sys.stderr.isatty() else 10
    return tqdm(items, unit=" rows", delay=_QUIET_SECONDS, mininterval=every, file=sys.stderr)


def reported_rows(inventory: Inventory, stderr: OutputWrapper, language: str) -> Iterator[Row]:
    """The rows, naming each refused one as it passes, and the file's notes after the last."""
    for row in inventory.rows():
        if row.refusal:
            stderr.write(f"Row {row.number}: {row.refusal.summary(language)}")
        yield row
    for note in inventory.notes:
        stderr.write(render(note, language))


def add_mapping_arguments(parser: CommandParser) -> None:
    parser.add_argument(
        "--map", action="append", metavar="HEADER=KEY", help="read a column as a fact; no KEY keeps it extra"
    )
    parser.add_argument("--set", action="append", metavar="KEY=VALUE", help="give every row this value")
    parser.add_argument("--sheet", help="the sheet of a workbook to read")
    parser.add_argument("--decimal", choices=DECIMAL_MARKS, metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--encoding", choices=ENCODINGS, help="the encoding of a text file")
    parser.add_argument("--datum", choices=DATUMS, help="the datum of the positions")
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="whether the day or the month comes first")


def mapping_from(options: dict[str, Any]) -> Mapping:
    maps, sets = options.get("map") or [], options.get("set") or []
    for pair in (*maps, *sets):
        if "=" not in pair:
            raise CommandError(f"“{pair}” needs an equals sign: --map HEADER=KEY, or --set KEY=VALUE.")
    # A key never holds an equals sign; a header or a value may.
    columns = {header: key.strip().lower() for header, key in (pair.rsplit("=", 1) for pair in maps)}
    fixed = {key.strip().lower(): value for key, value in (pair.split("=", 1) for pair in sets)}
    stated = {name: options.get(name) for name in ("sheet", "decimal", "encoding", "datum", "date_order")}
    return Mapping(columns, fixed, **stated)
