from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.db.models import QuerySet

from screening.accounts.command import OrganisationCommand, require_migrated_database
from screening.buildings.figures import tallies
from screening.buildings.listing import command_filter
from screening.buildings.models import Building
from screening.buildings.rebuilding import rebuild, said, stale_summaries

MOST_LISTED = 50


class Command(OrganisationCommand):
    help = "Work out every building's summary again from its surveys, overrulings and checks."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--filter", default="", help="as in the list's address: 'province=57&risk=high'")
        parser.add_argument("--check", action="store_true", help="change nothing; fail if any would change")

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated_database()
        buildings: QuerySet[Building] = Building.objects.published()
        if options["filter"]:
            buildings = command_filter(options["filter"], self.organisation(options)).matching()
        elif options["organisation"]:
            buildings = buildings.filter(organisation=self.organisation(options))
        if not options["check"]:
            self.stdout.write(said(rebuild(buildings, score_all=True)))
            if not tallies.are_right():
                tallies.rebuild()
            return
        stale = 0
        for stale, (building, columns) in enumerate(stale_summaries(buildings), 1):
            if stale <= MOST_LISTED:
                self.stdout.write(f"{building.reference}: {', '.join(columns)}")
        if stale:
            raise CommandError(
                f"Summaries that differ from their records: {stale:,}. Run this without --check."
            )
        if not tallies.are_right():
            raise CommandError("The kept totals differ from the buildings. Run this without --check.")
        self.stdout.write("Every summary agrees with its records.")
