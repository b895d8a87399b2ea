"""What an officer decides about volunteers, and what is kept of them afterwards."""

from django.db import transaction
from django.db.models.functions import Coalesce, Now

from screening.accounts import phones
from screening.accounts.models import User
from screening.buildings.inspections.locking import lock_queues
from screening.buildings.models import Response
from screening.fieldwork.calls.cases import give
from screening.fieldwork.models import Case, Volunteer
from screening.fieldwork.models.volunteers import VolunteerQuerySet


def admit(volunteers: VolunteerQuerySet, by: User) -> int:
    return volunteers.update(
        admitted_at=Coalesce("admitted_at", Now()), admitted_by_name=str(by), removed_at=None
    )


@transaction.atomic
def remove(response: Response, volunteers: VolunteerQuerySet) -> int:
    """Their accounts stay, so that what is on their phones can still be sent."""
    lock_queues(response.organisation_id)
    held = Case.objects.waiting().filter(response=response, inspector__in=volunteers.values("user"))
    give(list(held.values_list("pk", flat=True)), None)
    return volunteers.update(removed_at=Now())


@transaction.atomic
def erase_phones(response: Response) -> None:
    """Those who were admitted keep their name and licence, which are on their notices. The rest go whole."""
    keys = list(response.volunteers.values_list("user", flat=True))
    response.volunteers.filter(admitted_at=None).delete()
    response.volunteers.update(phone="")
    people = User.objects.filter(pk__in=keys)
    people.filter(volunteer=None).delete()
    for user in people.exclude(pk__in=Volunteer.objects.exclude(phone="").values("user")):
        phones.hide_phone(user)
