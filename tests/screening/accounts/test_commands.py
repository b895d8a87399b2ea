import io

import pytest
from django.core.management import CommandError, call_command

from screening.accounts import membership
from screening.accounts.models import Organisation, Role, User
from tests.screening.accounts.filling import NEW_PASSWORD, PASSWORDS, account


def printed_path(settings, *arguments):
    settings.PUBLIC_URL = "https://screening.example.org"
    output = io.StringIO()
    call_command(*arguments, stdout=output)
    assert output.getvalue().startswith("https://screening.example.org/accounts/")
    return output.getvalue().strip().removeprefix(settings.PUBLIC_URL)


def test_invite_creates_an_organisation_and_its_admin(client, settings, organisation):
    client.post(printed_path(settings, "invite", "--organisation=ใหม่", "--role=admin", "--create"), account())
    newcomer = User.objects.get()
    assert (newcomer.organisation.name, newcomer.role) == ("ใหม่", Role.ADMIN)


def test_invite_uses_the_only_organisation(client, settings, organisation):
    client.post(printed_path(settings, "invite", "--role=officer"), account())
    assert User.objects.get().organisation == organisation


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (["--organisation=Misspelt"], "No organisation is called"),
        (["--create"], "needs a name"),
        (["--create", "--organisation", "x" * 201], "at most 200"),
    ],
)
def test_invite_refuses_a_bad_organisation(organisation, arguments, why):
    with pytest.raises(CommandError, match=why):
        call_command("invite", "--role=admin", *arguments)
    assert Organisation.objects.count() == 1


def test_reset_link_lets_an_admin_back_in(client, settings, admin):
    client.post(printed_path(settings, "reset_link", "Admin"), PASSWORDS)
    admin.refresh_from_db()
    assert admin.check_password(NEW_PASSWORD)


@pytest.mark.parametrize(("username", "why"), [("nobody", "Admins: admin"), ("surveyor", "is disabled")])
def test_reset_link_refuses_unknown_and_disabled_people(admin, surveyor, username, why):
    membership.disable(surveyor)
    with pytest.raises(CommandError, match=why):
        call_command("reset_link", username)
