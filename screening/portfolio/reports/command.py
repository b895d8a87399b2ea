"""The base of commands that write a report to a file."""

from pathlib import Path

from django.core.management.base import CommandError, CommandParser

from codes.wording import LANGUAGES
from screening.accounts.command import OrganisationCommand
from screening.buildings.models import IssuedReport


class ReportCommand(OrganisationCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("output", type=Path, metavar="OUT.pdf")
        parser.add_argument("--language", choices=LANGUAGES, default="th")

    def write(self, report: IssuedReport, output: Path) -> None:
        pdf = report.pdf()
        try:
            output.write_bytes(pdf)
        except OSError as error:
            raise CommandError(f"Cannot write {output}: {error.strerror}.") from error
        self.stdout.write(f"Wrote {output}, report {report.number}")
