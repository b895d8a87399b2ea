from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.core.management.base import CommandError, CommandParser

from screening.buildings.record import find_record
from screening.portfolio.reports.building_report import building_report
from screening.portfolio.reports.command import ReportCommand
from screening.portfolio.reports.data_sheet import SHEETS, data_sheet


class Command(ReportCommand):
    help = "Write one building's report as a PDF."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("reference", help="the building's reference")
        super().add_arguments(parser)
        parser.add_argument(
            "--sheet", choices=[kind.value for kind in SHEETS], help="the one-page data sheet instead"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        organisation, reference, output = self.organisation(options), options["reference"], options["output"]
        building = organisation.buildings.shown().filter(reference=reference).first()
        if building is None:
            raise CommandError(f"{organisation} has no building with the reference {reference!r}.")
        try:
            record = find_record(building)
        except ObjectDoesNotExist:
            raise CommandError(f"{reference!r} has no survey to report on.") from None
        sheet, language = options["sheet"], options["language"]
        report = data_sheet(record, sheet, language) if sheet else building_report(record, language)
        self.write(report, output)
