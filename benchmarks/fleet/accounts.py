"""Runs inside the app: makes the tables, and an account and a session for each device."""

from django.conf import settings
from django.core.management import call_command
from django.db import transaction
from django.test import Client

from screening.accounts.models import Organisation, Role, User


def prepare(devices: int, role: str = Role.SURVEYOR) -> list[tuple[str, str]]:
    """Each person's uid and Cookie header, the admin's first."""
    call_command("migrate", run_syncdb=True, verbosity=0)
    with transaction.atomic():
        organisation = Organisation.objects.create(name="Benchmark")
        roles = [Role.ADMIN, *[role] * devices]
        users = User.objects.bulk_create(
            User(organisation=organisation, role=each, username=f"{each}-{number}", name=f"{each} {number}")
            for number, each in enumerate(roles)
        )
        return [_sign_in(user) for user in users]


def sign_in_again(devices: int) -> list[tuple[str, str]]:
    return [_sign_in(user) for user in User.objects.filter(role=Role.SURVEYOR)[:devices]]


def _sign_in(user: User) -> tuple[str, str]:
    client = Client()
    client.force_login(user)
    return str(user.uid), f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
