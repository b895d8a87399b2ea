from uuid import uuid4

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from screening.accounts import links
from screening.accounts.models import OneTimeLink, Role
from tests.cast import PASSWORD, make_user
from tests.screening.accounts.filling import is_signed_in

PEOPLE = "/accounts/people/"
ACTIONS = ["", "disable/", "enable/", "reset-link/"]
REMOVALS = [("", {"role": "officer"}), ("disable/", {})]


def page_of(person, action=""):
    return f"{PEOPLE}{person.uid}/{action}"


@pytest.mark.parametrize("role", [role for role in Role if role != Role.ADMIN])
def test_only_admins_manage_people(client, client_of, organisation, role):
    person = make_user(organisation, role)
    urls = [PEOPLE, f"{PEOPLE}invite/", f"{PEOPLE}invitations/{uuid4()}/revoke/"]
    for url in urls + [page_of(person, action) for action in ACTIONS]:
        assert client_of(person).post(url, {"role": "admin"}).status_code == 403
        assert client.post(url).url.startswith("/accounts/sign-in/")


@pytest.mark.parametrize("action", ACTIONS)
def test_another_organisations_people_cannot_be_changed(client_of, outsider, surveyor, action):
    assert client_of(outsider).post(page_of(surveyor, action), {"role": "admin"}).status_code == 404


def test_list_holds_only_ones_own_organisation(client_of, admin, surveyor, outsider):
    assert set(client_of(admin).get(PEOPLE).context["people"]) == {admin, surveyor}
    assert client_of(admin).get(page_of(outsider)).status_code == 404


@pytest.mark.parametrize("action", ACTIONS)
def test_get_changes_nothing(client_of, admin, surveyor, action):
    session = client_of(surveyor)
    client_of(admin).get(page_of(surveyor, action), {"role": "admin"})
    assert session.get(PEOPLE).status_code == 403
    assert not OneTimeLink.objects.exists()


@pytest.mark.parametrize(("role", "status"), [("admin", 200), ("owner", 403)])
def test_only_a_known_role_is_given_and_it_applies_at_once(client_of, admin, surveyor, role, status):
    session = client_of(surveyor)
    client_of(admin).post(page_of(surveyor), {"role": role})
    assert session.get(PEOPLE).status_code == status


def test_disabling_ends_sessions_for_good(client_of, admin, surveyor):
    busy, idle, fresh = client_of(surveyor), client_of(surveyor), Client()
    credentials = {"username": "surveyor", "password": PASSWORD}
    client_of(admin).post(page_of(surveyor, "disable/"))
    fresh.post("/accounts/sign-in/", credentials)
    assert not is_signed_in(busy)
    assert not is_signed_in(fresh)

    client_of(admin).post(page_of(surveyor, "enable/"))
    fresh.post("/accounts/sign-in/", credentials)
    assert [is_signed_in(client) for client in (busy, idle, fresh)] == [False, False, True]


@pytest.mark.parametrize(("action", "data"), REMOVALS)
def test_last_active_admin_stays(client_of, admin, outsider, action, data):
    client = client_of(admin)
    client.post(page_of(make_user(admin.organisation, Role.ADMIN, "former"), "disable/"))
    assert "needs at least one admin" in client.post(page_of(admin, action), data, follow=True).text
    assert client.get(PEOPLE).status_code == 200


@pytest.mark.parametrize(("action", "data"), REMOVALS)
def test_admin_can_step_down_and_their_links_end(client_of, admin, surveyor, action, data):
    make_user(admin.organisation, Role.ADMIN, "successor")
    made = [links.invite(admin.organisation, Role.ADMIN, by=admin), links.reset_link(surveyor, by=admin)]
    client = client_of(admin)
    assert client.post(page_of(admin, action), data, follow=True).status_code == 200
    assert client.get(PEOPLE).status_code != 200
    assert [Client().get(link.path).status_code for link in made] == [404, 404]


def test_names_stay_text(client_of, admin, surveyor):
    surveyor.name = "<b>100%</b>"
    surveyor.save()
    client = client_of(admin)
    for response in (
        client.get(page_of(surveyor)),
        client.post(page_of(surveyor, "reset-link/")),
        client.post(f"{PEOPLE}invite/", {"role": "surveyor", "name": surveyor.name}),
        client.post(page_of(surveyor, "disable/"), follow=True),
    ):
        assert "&lt;b&gt;100%" in response.text
        assert "<b>" not in response.text


def test_queries_do_not_grow_with_people(client_of, admin, django_assert_num_queries):
    client = client_of(admin)
    with CaptureQueriesContext(connection) as queries:
        client.get(PEOPLE)
    baseline = len(queries)
    for number in range(5):
        make_user(admin.organisation, Role.SURVEYOR, f"surveyor{number}")
        links.invite(admin.organisation, Role.SURVEYOR, by=admin)
    with django_assert_num_queries(baseline):
        client.get(PEOPLE)
