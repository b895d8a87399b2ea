"""The first admin of a new installation. There is no default password."""

from django.db import transaction

from screening.accounts import links
from screening.accounts.command import FIRST_ORGANISATION
from screening.accounts.models import OneTimeLink, Organisation, Purpose


@transaction.atomic
def first_admin_link() -> str | None:
    """The path of a fresh link, or None once there is an active admin. Earlier links stop working."""
    OneTimeLink.objects.filter(purpose=Purpose.FIRST_ADMIN).close()
    return None if links.an_admin_exists() else links.issue(Purpose.FIRST_ADMIN).path


def waiting_organisation() -> Organisation | None:
    """An organisation that a command made before it had any user. The first admin takes it over."""
    if Organisation.objects.count() == 1:
        return Organisation.objects.get()
    return Organisation.objects.filter(name=FIRST_ORGANISATION).first()


def name_first_organisation(name: str) -> Organisation:
    organisation = Organisation.objects.filter(name=name).first() or waiting_organisation() or Organisation()
    organisation.name = name
    organisation.save()
    return organisation
