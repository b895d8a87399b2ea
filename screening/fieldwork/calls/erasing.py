"""Forget who called, and what they said."""

from collections import defaultdict
from functools import reduce

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Coalesce
from django.dispatch import Signal
from django.utils import timezone

from screening.buildings.models import Response
from screening.fieldwork.models import Call, Case

_SHORTEST_NAME = 4  # a shorter one is as likely to be part of another word

# Sent with `response`, inside the transaction, so that later apps erase their own copies.
callers_erased = Signal()


@transaction.atomic
def erase_callers(response: Response) -> None:
    """Complaints go too, since they often hold names and numbers. The cases and their order stay."""
    response.callers_erased_at = timezone.now()
    response.save(update_fields=["callers_erased_at"])
    calls = Call.objects.filter(case__response=response)
    named = calls.exclude(caller_name="").values_list("case", "caller_name").distinct()
    _forget_names(response, list(named))
    # A call's uid is a hash of what was said, so a guess at the number could be checked against it.
    renamed = [Call(pk=key) for key in calls.values_list("pk", flat=True)]
    Call.objects.bulk_update(renamed, ["uid"], batch_size=500)
    calls.update(complaint="", caller_name="", caller_phone="")
    callers_erased.send(Response, response=response)


def _forget_names(response: Response, named: list[tuple[int, str]]) -> None:
    """A house is often named after its caller: บ้านคุณสมชาย."""
    callers = defaultdict(list)
    for case, name in named:
        if len(name) >= _SHORTEST_NAME:
            callers[case].append(name)
    rows = (
        (Call.objects.filter(case__response=response), F("case")),
        (Case.objects.filter(response=response), Coalesce("joined_to", "pk")),
    )
    for found, case_of in rows:
        for key, case, *texts in list(found.values_list("pk", case_of, "name", "address")):
            erased = [
                reduce(lambda text, name: text.replace(name, "…"), callers[case], each) for each in texts
            ]
            if erased != texts:
                found.filter(pk=key).update(name=erased[0], address=erased[1])
