from typing import Any
from urllib.parse import urlencode

from django.core.management.base import CommandError, CommandParser

from codes.errors import Refused
from codes.thailand.places import resolve_place
from screening.accounts.models import Role, User
from screening.portfolio.reports.area.report import area_report
from screening.portfolio.reports.command import ReportCommand


class Command(ReportCommand):
    help = "Write the area report of a province as a PDF."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--province", required=True, help="its name in Thai or English, or its code")
        parser.add_argument("--district", help="one district of it, named in the same way")
        records = parser.add_mutually_exclusive_group()
        records.add_argument("--count-all", action="store_true", help="count every record (the default)")
        records.add_argument("--approved-only", action="store_true", help="only approved surveys")

    def handle(self, *args: Any, **options: Any) -> None:
        # Never saved: it reads what any member of the organisation may read.
        reader = User(organisation=self.organisation(options), role=Role.MANAGER)
        try:
            province, district = resolve_place(options["province"], options["district"])
            if province is None:
                raise CommandError("Give --province a name or a code.")
            query = {
                "province": province.code,
                "district": district.code if district else "",
                "status": "approved" if options["approved_only"] else "",
            }
            report = area_report(urlencode(query), reader, options["language"])
        except Refused as refusal:
            raise CommandError(" ".join(map(" ".join, refusal.by_field("en").values()))) from None
        self.write(report, options["output"])
