"""An uploaded bridge file: reading it, keeping what its import said, and forgetting it."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from screening.exchange.bridge_files.importing import Report
from screening.exchange.bridge_files.reading import open_bridge_file
from screening.exchange.imports.uploads import local_copy
from screening.exchange.models import BridgeUpload, new_file_name
from screening.files.mapping import Mapping
from screening.files.reading import Inventory

KEPT = timedelta(days=30)
REFUSALS_SHOWN = 20
_EXPIRED_AT_ONCE = 20


@contextmanager
def open_upload(upload: BridgeUpload, lenient: bool = False) -> Iterator[Inventory]:
    mapping = Mapping.from_json(upload.mapping)
    with local_copy(upload) as path, open_bridge_file(path, mapping, upload.name, lenient) as file:
        yield file


def first_refused(report: Report) -> list[dict[str, Any]]:
    return [{"row": row.number, "errors": why.errors} for row, why in report.refused[:REFUSALS_SHOWN]]


def record(upload: BridgeUpload, report: Report) -> None:
    upload.summary, upload.notes, upload.first_refused = report.summary, report.notes, first_refused(report)
    if report.refused:
        out = io.BytesIO()
        report.write_refused(out)
        upload.refused.save(new_file_name(upload.uid), ContentFile(out.getvalue()), save=False)
    upload.save()


def expire_uploads() -> None:
    for upload in BridgeUpload.objects.filter(created_at__lt=timezone.now() - KEPT)[:_EXPIRED_AT_ONCE]:
        names = [file.name for file in (upload.file, upload.refused) if file.name]
        upload.delete()  # the row first: a backup must never meet a row whose file is gone
        for name in names:
            default_storage.delete(name)
