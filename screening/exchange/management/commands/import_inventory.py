from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from screening.accounts.command import OrganisationCommand
from screening.exchange.console import read_and_report
from screening.exchange.importing import import_rows


class Command(OrganisationCommand):
    help = "Store each row of an inventory as a scored desk record."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        rows = read_and_report(options["file"], self.stderr)
        if not any(row.reading for row in rows):
            raise CommandError("The file has no row that can be imported.")
        outcomes = import_rows(self.organisation(options), rows)
        self.stdout.write(
            ", ".join(f"{outcomes[kind]} {kind}" for kind in ("added", "updated", "unchanged", "refused"))
        )
