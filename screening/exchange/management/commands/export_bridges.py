from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.http import QueryDict

from codes.wording import LANGUAGES
from screening.accounts.command import OrganisationCommand, whole_file
from screening.accounts.models import Role, User
from screening.bridges.filters import BridgeFilter
from screening.exchange.bridge_files.exporting import WRITERS, count_piers, pier_rows
from screening.exchange.bridge_files.jobs import bridge_filter


class Command(OrganisationCommand):
    help = "Write the bridges to a file, one row for each pier, with its result."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("output", type=Path, metavar="OUT", help=".csv, .xlsx or .geojson")
        parser.add_argument(
            "--filter", default="", help="as in the list's address: 'province=57&status=short'"
        )
        parser.add_argument("--language", choices=LANGUAGES, default="th", help="of place names")

    def handle(self, *args: Any, **options: Any) -> None:
        output, query = options["output"], options["filter"].removeprefix("?")
        if (format := output.suffix.lower()[1:]) not in WRITERS:
            raise CommandError(f"End the file's name with one of .{', .'.join(WRITERS)}.")
        # A misspelt filter would otherwise export everything.
        known = BridgeFilter.base_fields
        if unknown := sorted(QueryDict(query).keys() - known.keys() - {"page", "sort"}):
            raise CommandError(f"No filter is called {', '.join(unknown)}. Use {', '.join(known)}.")
        reader = User(organisation=self.organisation(options), role=Role.MANAGER)
        bridges = bridge_filter(query, reader).bridges()
        with whole_file(output) as file:
            WRITERS[format](file, pier_rows(bridges, options["language"]))
        self.stdout.write(f"Wrote {output}. Piers: {count_piers(bridges):,}.")
