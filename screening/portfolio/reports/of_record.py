"""What a building's report and its data sheets share."""

import io
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from config.storage import StorageUnavailable
from screening.accounts.models import User
from screening.buildings.issuing import Stamp, issue
from screening.buildings.models import IssuedReport, Photo, ReportKind, Review, State
from screening.buildings.record import Record
from screening.core.pdf.printing import print_one_page, print_pdf

LONGEST_SIDE = 800  # pixels: 230 dpi at half the page's width
QUALITIES = (78, 60, 40, 20)
MOST_BYTES = 250_000

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class PrintedPhoto:
    photo: Photo
    jpeg: bytes | None  # None when the stored file cannot be read: the report then says so

    @property
    def path(self) -> str:
        return f"photos/{self.photo.uid}.jpg"


def printed_photos(photos: list[Photo]) -> list[PrintedPhoto]:
    """Storage and Pillow both let other threads run, so photos are read together."""
    with ThreadPoolExecutor(max_workers=4) as pool:
        return list(map(PrintedPhoto, photos, pool.map(_downscaled, photos)))


def _downscaled(photo: Photo) -> bytes | None:
    from PIL import Image

    try:
        with photo.image.open("rb") as file, Image.open(file) as image:
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.HAMMING, reducing_gap=1)
            small = image.convert("RGB")
    except StorageUnavailable:
        raise  # The photo is not lost, so a report without it would mislead.
    except OSError:
        logger.exception("Photo %s cannot be read", photo.uid)
        return None
    for quality in QUALITIES:
        output = io.BytesIO()
        small.save(output, "JPEG", quality=quality)
        if output.tell() <= MOST_BYTES:
            break
    return output.getvalue()


def approval_of(record: Record) -> Review | None:
    """An approval holds for one revision, and until a later decision on it."""
    last = record.revision.reviews.last()
    return last if last and last.decision == State.APPROVED else None


def overruled_level(record: Record) -> str:
    return record.building.overruled_level if record.is_current or not record.building.result_id else ""


def is_outsider(record: Record, reader: User | None) -> bool:
    """A national reader sees another organisation's building, but not that organisation's own work on it."""
    return reader is not None and reader.organisation_id != record.building.organisation_id


def issue_of_record(
    record: Record,
    kind: str,
    language: str,
    html: Callable[[Stamp], str],
    photos: list[PrintedPhoto],
    *,
    by: User | None,
    one_page: bool = False,
) -> IssuedReport:
    def render(stamp: Stamp) -> bytes:
        images = {each.path: each.jpeg for each in photos if each.jpeg}
        return (print_one_page if one_page else print_pdf)(html(stamp), images)

    approval = approval_of(record)
    return issue(
        record.building.organisation,
        kind,
        record.name,
        language,
        render,
        by=by,
        edition=record.result.edition,
        reviewer=approval.reviewer_name if approval else "",
        building=record.building,
        # An outsider's copy says less, and must not replace the owner's.
        subject=f"{record.query} outside"
        if kind == ReportKind.BUILDING and is_outsider(record, by)
        else record.query,
        content=html,
    )
