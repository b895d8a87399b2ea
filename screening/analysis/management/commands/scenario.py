from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from codes.calculators import parse_json
from codes.errors import Refused
from codes.shaking.sources import read_shaking
from codes.wording import LANGUAGES
from screening.accounts.command import OrganisationCommand, whole_file
from screening.analysis.scenarios.brief import brief
from screening.analysis.scenarios.estimating import Estimator, id_ranges
from screening.analysis.scenarios.exporting import TABLES
from screening.analysis.scenarios.forms import from_shakemap
from screening.analysis.scenarios.jobs import results_of
from screening.buildings.listing import command_filter
from screening.hazards.models import Scenario


class Command(OrganisationCommand):
    help = "Estimate what one earthquake would do to the buildings, and write it to a file."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("--earthquake", type=Path, metavar="FILE.json", help="its magnitude and place")
        source.add_argument("--spectrum", type=Path, metavar="FILE.json", help="periods_s and sa_g")
        source.add_argument("--shakemap", type=Path, metavar="FILE", help="grid.xml or rupture.json")
        parser.add_argument("output", type=Path, metavar="OUT", help=".csv, .geojson, .json or .pdf")
        parser.add_argument("--time", choices=("day", "night"), default="day", help="of deaths and injured")
        parser.add_argument("--filter", default="", help="as in the list's address: 'province=57&use=school'")
        parser.add_argument("--language", choices=LANGUAGES, default="th")

    def handle(self, *args: Any, **options: Any) -> None:
        output, language = options["output"], options["language"]
        if (ending := output.suffix.lower()[1:]) not in (*TABLES, "pdf"):
            raise CommandError("End the file's name with .csv, .geojson, .json or .pdf.")
        filters = command_filter(options["filter"], self.organisation(options))
        scenario = _scenario(options)
        scenario.query = options["filter"].removeprefix("?")
        scenario.id_ranges, count = id_ranges(filters.buildings())
        if not count:
            raise CommandError("No building matches.")
        estimator = Estimator(scenario, filters.buildings())
        parts = [estimator.part(number) for number in range(len(scenario.id_ranges))]
        scenario.results = results = results_of(parts, estimator, filters)
        with whole_file(output) as file, translation.override(language):
            if ending == "pdf":
                file.write(brief(scenario, filters.user))
            else:
                TABLES[ending](file, scenario, parts, filters.user, options["time"], language)
        left = results["totals"]["not_estimated"]
        self.stdout.write(f"Wrote {output}: a scenario for {count:,} buildings, {left:,} not estimated.")


def _scenario(options: dict[str, Any]) -> Scenario:
    [(kind, path)] = [(key, options[key]) for key in ("earthquake", "spectrum", "shakemap") if options[key]]
    try:
        with Path(path).open("rb") as file:
            if kind == "shakemap":
                return from_shakemap(file)
            return Scenario(name=Path(path).stem, shaking=read_shaking({kind: parse_json(file.read())}))
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from error
    except Refused as refusal:
        raise CommandError(f"{path}: {refusal}") from refusal
