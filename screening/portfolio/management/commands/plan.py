import json
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from codes.wording import LANGUAGES
from screening.accounts.command import OrganisationCommand, whole_file
from screening.buildings.filters import BuildingFilter
from screening.buildings.listing import command_filter
from screening.portfolio.plans import documents
from screening.portfolio.plans.api import TermsSerializer
from screening.portfolio.plans.planning import make_plan, save
from screening.portfolio.plans.terms import LIVES, LIVES_AND_LOSSES, Terms, uid_for

ENDINGS = (".xlsx", ".pdf", ".json")


class Command(OrganisationCommand):
    help = "Choose the works that a budget should buy, and write the plan to a file."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("output", type=Path, metavar="OUT", help=", ".join(ENDINGS))
        parser.add_argument("--budget", dest="budget_baht", required=True, metavar="BAHT")
        parser.add_argument("--filter", default="", help="as in the list's address: 'province=57&use=school'")
        parser.add_argument("--aim", choices=(LIVES, LIVES_AND_LOSSES))
        parser.add_argument("--value-of-life", dest="value_of_life_baht", metavar="BAHT")
        parser.add_argument("--discount", dest="discount_percent", metavar="PERCENT")
        parser.add_argument(
            "--in", dest="forced_in", action="append", metavar="REFERENCE", help="force it in"
        )
        parser.add_argument(
            "--out", dest="forced_out", action="append", metavar="REFERENCE", help="force it out"
        )
        parser.add_argument("--name")
        parser.add_argument("--save", action="store_true", help="also keep it under Budgets")
        parser.add_argument("--language", choices=LANGUAGES, default="th")

    def handle(self, *args: Any, **options: Any) -> None:
        output, language = options["output"], options["language"]
        if (ending := output.suffix.lower()) not in ENDINGS:
            raise CommandError(f"End the file's name with one of {', '.join(ENDINGS)}.")
        filters = command_filter(options["filter"], self.organisation(options))
        names = TermsSerializer().get_fields()
        given = {name: options[name] for name in names if options[name] is not None}
        asked = TermsSerializer(data=given | {"filter": BuildingFilter.query(filters)})
        if not asked.is_valid():
            raise CommandError(" ".join(f"{name}: {why[0]}" for name, why in asked.errors.items()))
        terms, user = Terms(**asked.validated_data), filters.user
        with translation.override(language):
            draft = make_plan(terms, user)
        plan, works = draft.plan, [work.issued for work in draft.works]
        if ending == ".pdf":
            content = documents.as_pdf(plan, works, language, user)
        elif ending == ".xlsx":
            content = documents.as_xlsx(plan, works, language)
        else:
            content = json.dumps(
                documents.as_json(plan, works, language), ensure_ascii=False, indent=1
            ).encode()
        with whole_file(output) as file:
            file.write(content)
        if options["save"]:
            save(draft, uid_for(terms, user))
        self.stdout.write(f"Wrote {output}. {_summary(plan.totals, len(plan.details['decisions']))}")


def _summary(totals: dict[str, Any], decisions: int) -> str:
    if totals["works"]:
        bought = f"Works: {totals['works']:,}, for {totals['cost_baht']:,} baht."
    elif totals["cheapest_baht"]:
        bought = f"The budget buys no work. The cheapest costs {totals['cheapest_baht']:,} baht."
    else:
        bought = "No building here has a work to plan."
    return f"{bought} Needing a decision: {decisions:,}. Of unknown risk: {totals['unknown']:,}."
