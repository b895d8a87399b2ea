from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from codes.wording import LANGUAGES
from screening.exchange.console import read_and_report
from screening.exchange.scores import FORMATS, scored


class Command(BaseCommand):
    help = "Score each row of an inventory, storing nothing."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--format", choices=FORMATS, default="table")
        parser.add_argument("--language", choices=LANGUAGES, default="en")

    def handle(self, *args: Any, **options: Any) -> None:
        rows = read_and_report(options["file"], self.stderr)
        for line in FORMATS[options["format"]](scored(row, options["language"]) for row in rows):
            self.stdout.write(line)
