"""A bridge's PDF and a pier's, numbered and kept like any other report."""

from contextlib import suppress
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from screening.accounts.models import User
from screening.bridges import presenter
from screening.bridges.models import Bridge, Pier
from screening.buildings.issuing import Stamp, issue
from screening.buildings.models import IssuedReport, ReportKind
from screening.core.pdf.printing import print_pdf

EDITION = "DOH 2016"
MOST_PHOTOS = 4


def bridge_report(bridge: Bridge, assessed: list[Pier], language: str, by: User) -> IssuedReport:
    with translation.override(language):
        return _issue(ReportKind.BRIDGE, bridge, presenter.of_bridge_report(bridge, assessed), language, by)


def pier_report(pier: Pier, language: str, by: User) -> IssuedReport:
    """The pier must have a current result."""
    with translation.override(language):
        return _issue(ReportKind.PIER, pier.bridge, presenter.of_pier(pier), language, by)


def _issue(kind: ReportKind, bridge: Bridge, shown: dict[str, Any], language: str, by: User) -> IssuedReport:
    images, photos = {}, []
    for photo in bridge.photos.all()[:MOST_PHOTOS]:
        with suppress(FileNotFoundError), photo.thumbnail.open("rb") as file:
            images[f"photos/{photo.uid}.jpg"] = file.read()
            photos.append(photo)
    context = {**shown, "kind": kind.label, "language": language, "photos": photos}
    pier = shown.get("pier")
    title = " · ".join(filter(None, [bridge.reference, pier and pier.name, bridge.name]))

    def html(stamp: Stamp) -> str:
        return render_to_string(f"bridges/{kind}_report.html", {**context, "stamp": stamp})

    return issue(
        by.organisation,
        kind,
        _("Invented sample") + f" · {title}" if bridge.invented else title,
        language,
        lambda stamp: print_pdf(html(stamp), images),
        by=by,
        edition=EDITION,
        reviewer="",
        subject=str((pier or bridge).uid),
        content=html,
    )
