import pytest

from screening.accounts.command import find_organisation
from screening.accounts.models import Organisation, Role, User
from screening.accounts.setup import first_admin_link
from screening.buildings.models import Building
from tests.cast import make_user
from tests.screening.accounts.filling import account, is_signed_in

pytestmark = pytest.mark.django_db


def test_link_creates_and_signs_in_the_admin_once(client):
    link = first_admin_link()
    client.post(link, account(organisation="เทศบาลทดสอบ"))
    admin = User.objects.get()
    assert (admin.role, admin.organisation.name) == (Role.ADMIN, "เทศบาลทดสอบ")
    assert is_signed_in(client)
    assert not Building.objects.exists()
    assert client.post(link, account("second", organisation="Other")).status_code == 404
    assert first_admin_link() is None


def test_samples_are_added_when_ticked(client):
    client.post(first_admin_link(), account(organisation="Test", samples="on"))
    assert Building.objects.visible_to(User.objects.get()).exists()


def test_only_the_newest_link_works(client):
    older, newer = first_admin_link(), first_admin_link()
    assert [client.get(link).status_code for link in (older, newer)] == [404, 200]


def test_link_ends_when_an_admin_arrives_another_way(client, organisation):
    link = first_admin_link()
    make_user(organisation, Role.ADMIN)
    assert client.post(link, account(organisation="Test")).status_code == 404


@pytest.mark.parametrize("given", [None, "Named by a command"])
def test_organisation_that_a_command_made_is_renamed(client, given):
    made = find_organisation(given)
    link = first_admin_link()
    assert client.get(link).context["form"]["organisation"].value() == given
    client.post(link, account(organisation="Test"))
    assert list(Organisation.objects.values_list("pk", "name")) == [(made.pk, "Test")]


def test_one_of_several_organisations_is_joined_by_name(client):
    _, second = (Organisation.objects.create(name=name) for name in ("First", "Second"))
    client.post(first_admin_link(), account(organisation="Second"))
    assert User.objects.get().organisation == second
