"""Uploads that nobody went on to import."""

from datetime import timedelta

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from screening.imports.models import Import, State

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
