import json
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from codes.errors import Refused
from codes.wording import LANGUAGES, localise
from screening.analysis.validation.presenter import as_text
from screening.analysis.validation.reading import read_sample
from screening.files.console import add_mapping_arguments, mapping_from


class Command(BaseCommand):
    help = "Compare every method with the damage in an inventory's `severe` column, storing nothing."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--format", choices=("table", "json"), default="table")
        parser.add_argument("--language", choices=LANGUAGES, default="en")
        add_mapping_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        language = options["language"]
        try:
            report = read_sample(options["file"], mapping_from(options)).report()
        except Refused as refusal:
            raise CommandError(refusal.summary(language)) from refusal
        if options["format"] == "json":
            self.stdout.write(json.dumps(localise(report, language)))
        else:
            with translation.override(language):
                self.stdout.write("\n".join(as_text(report)))
