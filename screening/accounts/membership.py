"""Changing a person's role, and disabling them, without leaving an organisation with no admin."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from screening.accounts.models import OneTimeLink, Organisation, Role, User


class LastAdminError(Exception):
    """The change would leave the organisation with no active admin."""


def change_role(person: User, role: str) -> None:
    with _changing(person):
        if role != Role.ADMIN:
            _give_up_admin_rights(person)
        person.role = role
        person.save(update_fields=["role"])


def disable(person: User) -> None:
    with _changing(person):
        _give_up_admin_rights(person)
        person.is_active = False
        person.times_disabled += 1
        person.save(update_fields=["is_active", "times_disabled"])


def enable(person: User) -> None:
    person.is_active = True
    person.save(update_fields=["is_active"])


def is_last_admin(person: User) -> bool:
    admins = User.objects.filter(organisation=person.organisation_id, role=Role.ADMIN, is_active=True)
    return list(admins[:2]) == [person]


@contextmanager
def _changing(person: User) -> Iterator[None]:
    # One change at a time, or two admins could each remove the other.
    with transaction.atomic():
        Organisation.objects.select_for_update().get(pk=person.organisation_id)
        person.refresh_from_db()
        yield


def _give_up_admin_rights(person: User) -> None:
    if is_last_admin(person):
        raise LastAdminError
    # Close the links that they made, or they could use one to get back in.
    OneTimeLink.objects.filter(created_by=person).close()
