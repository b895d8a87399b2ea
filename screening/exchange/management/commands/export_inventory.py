from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from codes.wording import LANGUAGES, render
from screening.accounts.command import OrganisationCommand, whole_file
from screening.buildings.listing import command_filter
from screening.exchange.exports.formats import FORMATS, Format
from screening.exchange.exports.selection import Selection


class Command(OrganisationCommand):
    help = "Write the buildings, with their facts and results, to a file."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("output", type=Path, metavar="OUT", help=".csv, .xlsx, .geojson, .kml or .zip")
        parser.add_argument("--format", choices=FORMATS, help="by default, from the ending of OUT")
        parser.add_argument("--filter", default="", help="as in the list's address: 'province=57&risk=high'")
        parser.add_argument("--language", choices=LANGUAGES, default="th", help="of place names and caveats")

    def handle(self, *args: Any, **options: Any) -> None:
        output = options["output"]
        format = FORMATS[options["format"]] if options["format"] else _format_of(output)
        selection = Selection(
            command_filter(options["filter"], self.organisation(options)),
            options["language"],
            with_left_out=format.with_left_out,
        )
        with whole_file(output) as file:
            problems = format.write(file, selection)
        for problem in problems:
            self.stderr.write(render(problem, "en"))
        self.stdout.write(f"Wrote {output} from {len(selection):,} records.")


def _format_of(output: Path) -> Format:
    for format in FORMATS.values():
        if format.suffix == output.suffix.lower():
            return format
    endings = ", ".join(dict.fromkeys(format.suffix for format in FORMATS.values()))
    raise CommandError(f"End the file's name with one of {endings}, or give --format.")
