"""Who may read an imported record's extra columns, which often hold names and phone numbers."""

from django.db.models import Q, QuerySet

from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.models import Assignment, Building


def with_readable_contacts(buildings: QuerySet[Building], reader: User) -> QuerySet[Building]:
    """For the organisation's office, all its own. For a surveyor, those that they are assigned."""
    own = buildings.filter(organisation=reader.organisation_id)
    if may(reader, Action.READ_CONTACTS):
        return own
    assigned = Assignment.objects.open().filter(surveyor=reader.pk or 0)
    return own.filter(
        Q(pk__in=assigned.exclude(building=None).values("building"))
        | Q(campus__in=assigned.exclude(campus=None).values("campus"))
    )


def readable_contacts(keys: list[int], reader: User) -> set[int]:
    if not keys:
        return set()
    return set(
        with_readable_contacts(Building.objects.filter(pk__in=keys), reader).values_list("pk", flat=True)
    )
