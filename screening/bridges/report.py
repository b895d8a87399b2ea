"""A pier's PDF, numbered and kept like any other report."""

from contextlib import suppress

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from screening.accounts.models import User
from screening.bridges import presenter
from screening.bridges.models import Pier
from screening.reports.issuing import Stamp, issue
from screening.reports.models import IssuedReport, ReportKind
from screening.reports.printing import print_pdf

EDITION = "DOH 2016"
MOST_PHOTOS = 4


def pier_report(pier: Pier, language: str, by: User) -> IssuedReport:
    """The pier must have a current result."""
    bridge = pier.bridge
    images, photos = {}, []
    for photo in bridge.photos.all()[:MOST_PHOTOS]:
        with suppress(FileNotFoundError), photo.thumbnail.open("rb") as file:
            images[f"photos/{photo.uid}.jpg"] = file.read()
            photos.append(photo)
    with translation.override(language):
        context = {**presenter.of_pier(pier), "language": language, "photos": photos}
        title = " · ".join(filter(None, [bridge.reference, pier.name, bridge.name]))

        def html(stamp: Stamp) -> str:
            return render_to_string("bridges/report.html", {**context, "stamp": stamp})

        return issue(
            by.organisation,
            ReportKind.PIER,
            f"{_('Invented sample')} · {title}" if bridge.invented else title,
            language,
            lambda stamp: print_pdf(html(stamp), images),
            by=by,
            edition=EDITION,
            reviewer="",
            subject=str(pier.uid),
            content=html,
        )
