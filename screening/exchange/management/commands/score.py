from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from codes.errors import Refused
from codes.wording import LANGUAGES
from screening.files.console import add_mapping_arguments, mapping_from, reported_rows, with_progress
from screening.files.reading import open_inventory
from screening.files.scores import FORMATS, scored


class Command(BaseCommand):
    help = "Score each row of an inventory, storing nothing."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--format", choices=FORMATS, default="table")
        parser.add_argument("--language", choices=LANGUAGES, default="en")
        add_mapping_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        language = options["language"]
        try:
            with open_inventory(options["file"], mapping_from(options)) as inventory:
                rows = reported_rows(inventory, self.stderr, language)
                # On a terminal the results themselves show the progress.
                results = (
                    scored(row, language) | {"extra_columns": inventory.own_cells(row)}
                    for row in (rows if self.stdout.isatty() else with_progress(rows))
                )
                for line in FORMATS[options["format"]](results):
                    self.stdout.write(line)
        except Refused as refusal:
            raise CommandError(refusal.summary(language)) from refusal
