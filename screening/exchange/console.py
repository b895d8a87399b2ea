"""What the inventory commands tell the person at the terminal."""

from pathlib import Path

from django.core.management.base import CommandError, OutputWrapper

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
