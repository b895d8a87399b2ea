import io

import pytest
from django.apps import apps
from django.core.management import call_command
from django.urls import reverse

from screening.accounts.access import READ_NATIONALLY, Action, may
from screening.accounts.models import OneTimeLink, Role
from screening.buildings.assigning import assign
from screening.buildings.models import Source
from screening.buildings.surveys.photos import add_photo
from screening.core.models import Job
from tests.cast import jpeg, make_building, make_user


@pytest.fixture
def national(outsider):
    """In the outsider's organisation."""
    return make_user(outsider.organisation, Role.NATIONAL)


def test_it_reads_buildings_everywhere_and_nothing_else(national, building, officer, surveyor, client_of):
    client, photo = client_of(national), add_photo(building.survey, io.BytesIO(jpeg()))
    desk = make_building(building.organisation, source=Source.DESK)
    assign(desk, surveyor, officer, note="Ask for the key")
    assert building.reference in client.get(reverse("buildings:list")).text
    assert client.get(reverse("api:survey", args=[building.survey.uid])).status_code == 200
    assert client.get(reverse("surveys:photo", args=[photo.uid])).getvalue()[:2] == b"\xff\xd8"
    for url in (desk.get_absolute_url(), reverse("assignments:queue")):
        page = client.get(url)
        assert page.status_code == 200 and "Ask for the key" not in page.text

    assert [action for action in Action if may(national, action)] == [
        Action.OWN_ACCOUNT,
        Action.READ,
        Action.OVERSEE,
    ]
    for model in apps.get_models():
        if hasattr(model._default_manager, "visible_to") and model._meta.label not in READ_NATIONALLY:
            query = model._default_manager.visible_to(national).query
            own_only = f'organisation_id" = {national.organisation_id}'
            assert query.is_empty() or own_only in str(query).partition(" WHERE ")[2], model


def test_colleagues_cannot_fetch_its_exports(national, outsider, client_of):
    job = Job.objects.create(organisation=national.organisation, user=national, kind="export", size=1)
    assert client_of(national).get(job.get_absolute_url()).status_code == 200
    assert client_of(outsider).get(job.get_absolute_url()).status_code == 404


def test_only_the_operator_grants_it_or_lets_anyone_into_it(national, outsider, client_of):
    client, colleague = client_of(outsider), make_user(outsider.organisation, Role.MANAGER)
    client.post(reverse("accounts:invite"), {"role": "national"})
    client.post(reverse("accounts:person", args=[colleague.uid]), {"role": "national"})
    for name in ("make_reset_link", "person", "enable"):
        url = reverse(f"accounts:{name}", args=[national.uid])
        assert client.post(url, {"role": "manager"}).status_code == 403
    colleague.refresh_from_db()
    assert (colleague.role, OneTimeLink.objects.count()) == (Role.MANAGER, 0)

    call_command("invite", role="national", organisation=outsider.organisation.name)
    assert OneTimeLink.objects.get().role == Role.NATIONAL
    for change in ("disable", "enable"):
        call_command("national_reader", change, national.username)
        national.refresh_from_db()
        assert national.is_active == (change == "enable")
