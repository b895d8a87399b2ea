"""What the inventory commands tell the person at the terminal."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser, OutputWrapper

from screening.exchange.mapping import DECIMAL_MARKS, ENCODINGS, Mapping
from screening.exchange.reading import Row, UnreadableFile, read_inventory


def read_and_report(path: Path, stderr: OutputWrapper) -> list[Row]:
    try:
        rows = read_inventory(path)
    except UnreadableFile as error:
        raise CommandError(str(error)) from error
    if extra := dict.fromkeys(header for row in rows for header in row.extra_columns):
        stderr.write(f"Not facts, so kept as extra columns: {', '.join(extra)}")
    for row in rows:
        if row.refusal:
            stderr.write(f"Row {row.number}: {row.refusal}")
    return rows


def add_mapping_arguments(parser: CommandParser) -> None:
    parser.add_argument(
        "--map", action="append", metavar="HEADER=KEY", help="read a column as a fact; no KEY keeps it extra"
    )
    parser.add_argument("--set", action="append", metavar="KEY=VALUE", help="give every row this value")
    parser.add_argument("--sheet", help="the sheet of a workbook to read")
    parser.add_argument("--decimal", choices=DECIMAL_MARKS, metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--encoding", choices=ENCODINGS, help="the encoding of a text file")


def mapping_from(options: dict[str, Any]) -> Mapping:
    maps, sets = options.get("map") or [], options.get("set") or []
    for pair in (*maps, *sets):
        if "=" not in pair:
            raise CommandError(f"“{pair}” needs an equals sign: --map HEADER=KEY, or --set KEY=VALUE.")
    # A key never holds an equals sign; a header or a value may.
    columns = {header: key.strip().lower() for header, key in (pair.rsplit("=", 1) for pair in maps)}
    fixed = {key.strip().lower(): value for key, value in (pair.split("=", 1) for pair in sets)}
    return Mapping(columns, fixed, options.get("sheet"), options.get("decimal"), options.get("encoding"))
