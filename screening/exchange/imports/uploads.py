"""An import's uploaded file: reading it wherever it is kept, and forgetting it if it is never imported."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from screening.exchange.models import Import, State


@contextmanager
def local_copy(import_: Import) -> Iterator[Path]:
    storage, name = import_.file.storage, str(import_.file.name)
    try:
        path = Path(storage.path(name))
    except NotImplementedError:
        path = None
    if path:
        yield path
        return
    with tempfile.NamedTemporaryFile() as copy, storage.open(name) as stored:
        shutil.copyfileobj(stored, copy)
        copy.flush()
        yield Path(copy.name)


DRAFTS_KEPT = timedelta(days=30)
AT_ONCE = 20


def expire_drafts() -> None:
    old = Import.objects.filter(state=State.DRAFT, created_at__lt=timezone.now() - DRAFTS_KEPT)
    for pk, name in list(old.values_list("pk", "file")[:AT_ONCE]):
        with transaction.atomic():
            draft = old.select_for_update().filter(pk=pk).first()  # unless it has just been started
            if draft:
                draft.delete()
        # The row first: a backup must never meet a row whose file is gone.
        if draft and name:
            default_storage.delete(name)
