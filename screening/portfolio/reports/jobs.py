"""Reports that take too long for a request: many buildings' as one ZIP, and a large area's."""

import logging
from zipfile import ZipFile

from codes.errors import Refused
from codes.wording import Message, phrase, render
from screening.accounts.access import Action
from screening.buildings.issuing import file_name
from screening.buildings.jobs import BUILDINGS, selected
from screening.buildings.models import Building
from screening.buildings.record import find_record
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.jobs.wording import NOTHING_TO_DO
from screening.portfolio.reports.area.report import area_report
from screening.portfolio.reports.building_report import building_report

logger = logging.getLogger(__name__)

ZIPPED = phrase("jobs.zipped", "Reports in the ZIP: {made:,} of {asked:,}.")
NOT_PRINTED = phrase("jobs.not_printed", "{reference}: the report could not be made.")
NONE_PRINTED = phrase(
    "jobs.none_printed", "No report could be made. Whoever runs the server can find why in the log."
)
ISSUED = phrase("reports.issued", "Report {number} is issued, and is kept under Issued reports.")


def zip_reports(context: Context) -> Outcome:
    language = context.params["language"]
    selection = selected(context.params["query"], context.user)
    REPORTS_ZIP.check_size(selection.count())  # it may have grown while the job waited
    buildings = list(selection.values_list("pk", "reference"))
    if not buildings:
        raise Refused.field("query", NOTHING_TO_DO())
    problems: list[Message] = []
    with context.output(f"quakescreen-reports-{language}.zip") as file, ZipFile(file, "w") as archive:
        for number, (pk, reference) in enumerate(buildings, 1):
            try:
                record = find_record(Building.objects.get(pk=pk))
                pdf = building_report(record, language, context.user).pdf()
            except Exception:
                logger.exception("The report of building %s failed", pk)
                problems.append(NOT_PRINTED(reference=reference))
            else:
                # Numbered, because two references can give one file name.
                archive.writestr(f"{number:04}-{file_name(reference, language)}", pdf)
            context.progress(number, len(buildings))
        if len(problems) == len(buildings):
            raise Refused.field("query", NONE_PRINTED())
        if problems:
            archive.writestr("MISSING.txt", "".join(f"{render(each, language)}\n" for each in problems))
    return Outcome(ZIPPED(made=len(buildings) - len(problems), asked=len(buildings)), problems=problems)


def issue_area_report(context: Context) -> Outcome:
    """Safe to repeat: while it would say the same, a report is not issued again."""
    report = area_report(context.params["query"], context.user, context.params["language"])
    return Outcome(ISSUED(number=report.number), link=report.get_absolute_url())


AREA_REPORT = declare(
    Kind(
        name="area_report",
        title=phrase("reports.area", "Area report"),
        action=Action.READ,
        long_above=100_000,
        limit=5_000_000,
        unit=BUILDINGS,
        run=issue_area_report,
    )
)
REPORTS_ZIP = declare(
    Kind(
        name="reports_zip",
        title=phrase("jobs.reports_zip", "Reports as one ZIP"),
        action=Action.READ,
        long_above=10,
        limit=1_000,
        unit=BUILDINGS,
        run=zip_reports,
    )
)
