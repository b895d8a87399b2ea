"""Forget who called, and what they said."""

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from screening.buildings.models import Response
from screening.fieldwork.models import Call

# Sent with `response`, inside the transaction, so that later apps erase their own copies.
callers_erased = Signal()


@transaction.atomic
def erase_callers(response: Response) -> None:
    """Complaints go too, since they often hold names and numbers. The cases and their order stay."""
    response.callers_erased_at = timezone.now()
    response.save(update_fields=["callers_erased_at"])
    Call.objects.filter(case__response=response).update(complaint="", caller_name="", caller_phone="")
    callers_erased.send(Response, response=response)
