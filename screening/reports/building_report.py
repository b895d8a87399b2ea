"""One building's report."""

from django.template.loader import render_to_string
from django.utils import timezone, translation

from screening.buildings.presenter import present
from screening.buildings.record import Record
from screening.reports.location import location_map
from screening.reports.photos import PrintedPhoto, printed_photos


def building_report(record: Record, language: str) -> bytes:
    # WeasyPrint takes a second to import and needs Pango, so only printing loads it.
    from screening.reports.printing import print_pdf

    photos = printed_photos(record.photos())
    html = report_html(record, photos, language)
    return print_pdf(html, {each.path: each.jpeg for each in photos if each.jpeg})


def report_html(record: Record, photos: list[PrintedPhoto], language: str) -> str:
    with translation.override(language):
        context = {
            **present(record),
            "language": language,
            "photos": photos,
            "lead_photo": next((each for each in photos if each.jpeg), None),
            "location": location_map(record.revision.facts),
            "issued_on": timezone.localdate(),
        }
        return render_to_string("reports/building.html", context)
