from django.test import Client
from django.urls import reverse

from screening.accounts import membership
from screening.accounts.models import Role
from screening.core.models import ApiToken
from tests.device import new_survey, send

PAGE = "/api/v1/tokens/"
BUILDINGS = "/api/v1/buildings/"


def test_a_token_is_shown_once_kept_hashed_and_revoked(client_of, surveyor):
    browser = client_of(surveyor)
    assert browser.post(PAGE, {"name": " "}).context["form"].errors
    made = browser.post(PAGE, {"name": "<b>GIS</b>"})
    secret = made.context["secret"]
    assert secret in made.text and "no-store" in made["Cache-Control"]
    assert secret[3:-4] not in str(ApiToken.objects.values().get()) + browser.get(PAGE).text
    assert "Never used" in browser.get(PAGE).text

    api = Client(headers={"authorization": f"Bearer {secret}"})
    assert api.get(BUILDINGS).status_code == 200
    assert not api.cookies
    assert api.post(PAGE, {"name": "another"}).status_code == 302
    page = browser.get(PAGE).text
    assert "Last used" in page and "&lt;b&gt;GIS" in page

    browser.post(reverse("api:revoke", args=[ApiToken.objects.get().uid]))
    refusal = api.get(BUILDINGS)
    assert (refusal.status_code, refusal["WWW-Authenticate"]) == (401, "Bearer")
    assert browser.get(BUILDINGS, headers={"authorization": f"Bearer {secret}"}).status_code == 401


def test_only_its_owner_and_their_admin_see_and_revoke_it(client_of, surveyor, officer, admin, outsider):
    secret = ApiToken.objects.issue(surveyor, "Nightly copy")
    revoke = reverse("api:revoke", args=[ApiToken.objects.get().uid])
    for user, allowed in ((officer, False), (outsider, False), (admin, True)):
        browser = client_of(user)
        assert ("Nightly copy" in browser.get(PAGE).text) == allowed
        assert browser.post(revoke).status_code == (302 if allowed else 404)
        assert (ApiToken.objects.find(secret) is None) == allowed


def test_a_token_does_no_more_than_it_and_its_owner_may(program_of, surveyor):
    reader, writer = program_of(surveyor), program_of(surveyor, may_write=True)
    assert [send(api, new_survey()).status_code for api in (reader, writer)] == [403, 201]
    assert reader.post("/api/v1/calculators/screen/", {}, content_type="application/json").status_code == 200

    membership.change_role(surveyor, Role.MANAGER)
    assert (send(writer, new_survey()).status_code, writer.get(BUILDINGS).status_code) == (403, 200)
    membership.disable(surveyor)
    assert writer.get(BUILDINGS).status_code == 401
    membership.enable(surveyor)
    assert [api.get(BUILDINGS).status_code for api in (writer, program_of(surveyor))] == [401, 200]
