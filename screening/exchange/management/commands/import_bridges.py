from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from codes.errors import Refused
from codes.wording import render
from screening.accounts.command import OrganisationCommand
from screening.exchange.bridge_files.importing import import_rows, read_rows
from screening.exchange.bridge_files.reading import open_bridge_file
from screening.files.console import add_mapping_arguments, mapping_from


class Command(OrganisationCommand):
    help = "Add or update bridges from a file with one row for each pier."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="say what would happen, and store nothing")
        parser.add_argument("--rejected", type=Path, metavar="OUT.csv", help="write the refused rows here")
        add_mapping_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path, rejected = options["file"], options["rejected"]
        if rejected and rejected.resolve() == path.resolve():
            raise CommandError("--rejected would overwrite the file being imported. Give another name.")
        try:
            with open_bridge_file(path, mapping_from(options), path.name) as file:
                report = read_rows(file)
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal
        import_rows(report, self.organisation(options), options["dry_run"])
        for note in report.notes:
            self.stderr.write(render(note, "en"), style_func=str)
        for row, why in report.refused:
            self.stderr.write(f"Row {row.number}: {why}")
        self.stdout.write(render(report.summary, "en"))
        if options["dry_run"]:
            self.stdout.write("This was a dry run: nothing was stored.")
        if rejected:
            try:
                with rejected.open("wb") as out:
                    report.write_refused(out)
            except OSError as error:
                raise CommandError(f"Cannot write {rejected}: {error.strerror}.") from error
