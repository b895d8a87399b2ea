import base64
import re
import time
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from screening.accounts import authenticator, links, membership, sessions
from screening.accounts.models import Role
from tests.cast import PASSWORD, make_user
from tests.screening.accounts.filling import PASSWORDS, account, is_signed_in

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]
SETTINGS, STEP = "/accounts/profile/two-step/", "/accounts/sign-in/code/"
KEY = bytes(range(20))


def code(key=KEY, drift=0):
    return f"{totp(key, drift=drift):06}"


def recovery_codes(response):
    return re.search(r"<pre[^>]*>([^<]*)", response.text)[1].split()


def first_step(user, **fields):
    client = Client()
    reply = client.post("/accounts/sign-in/", {"username": user.username, "password": PASSWORD, **fields})
    assert reply.url == STEP
    return client


def passes(client, text):
    client.post(STEP, {"code": text})
    return is_signed_in(client)


@pytest.fixture
def codes(surveyor):
    """The surveyor has turned it on, and these are the recovery codes."""
    return authenticator.turn_on(surveyor, KEY.hex(), used_step=0)


def test_turning_on_needs_the_password_and_a_code_and_ends_other_sessions(client_of, surveyor):
    here, other = client_of(surveyor), client_of(surveyor)
    key = base64.b32decode(re.search(r"secret=(\w+)", here.get(SETTINGS).text)[1])
    for password, text in (("wrong", code(key)), (PASSWORD, code(key, drift=9)), (PASSWORD, "²" * 6)):
        here.post(SETTINGS, {"password": password, "code": text})
        assert not authenticator.is_on(surveyor)
    used = code(key)
    shown = recovery_codes(here.post(SETTINGS, {"password": PASSWORD, "code": used}))
    assert len(set(shown)) == 10
    assert (is_signed_in(here), is_signed_in(other)) == (True, False)
    assert passes(first_step(surveyor), code(key, drift=1))
    assert not passes(first_step(surveyor), used)
    assert passes(first_step(surveyor), shown[0])


def test_a_password_alone_opens_no_page_api_or_token(surveyor, codes):
    client = first_step(surveyor, next="/map/")
    assert not is_signed_in(client)
    assert client.get("/api/v1/buildings/").status_code == 403
    assert "sign-in" in client.post("/api/v1/tokens/", {"name": "Mine"}).url
    assert "sign-in" in client.post(SETTINGS, {"wish": "turn_off", "password": PASSWORD}).url
    assert client.post(STEP, {"code": code()}).url == "/map/"
    assert is_signed_in(client)


def test_a_code_alone_opens_nothing(client, codes):
    assert not passes(client, code())


def test_a_code_of_either_kind_works_once_however_it_is_typed(surveyor, codes):
    now = code()
    thai = now.translate(str.maketrans("0123456789", "๐๑๒๓๔๕๖๗๘๙"))
    for typed, plain in ((f"{thai[:3]} {thai[3:]}", now), (codes[0].upper().replace("-", " "), codes[0])):
        assert passes(first_step(surveyor), typed)
        assert not passes(first_step(surveyor), plain)
    assert not StaticToken.objects.filter(token__in=[each.replace("-", "") for each in codes]).exists()


@pytest.mark.parametrize("device", [TOTPDevice, StaticDevice])
def test_wrong_codes_bring_a_wait_that_a_new_sign_in_does_not_end(surveyor, codes, device):
    wrong, right = (code(drift=9), code()) if device is TOTPDevice else ("wrong", codes[0])
    device.objects.update(throttling_failure_count=9)
    assert "wrong or already used" in first_step(surveyor).post(STEP, {"code": wrong}).text
    client = first_step(surveyor)
    assert "Too many wrong codes" in client.post(STEP, {"code": right}).text
    device.objects.update(throttling_failure_timestamp=F("throttling_failure_timestamp") - timedelta(hours=1))
    assert passes(client, right)


def test_neither_kind_of_reset_link_skips_the_step(surveyor, codes, with_mail):
    surveyor.email = "a@example.org"
    surveyor.save()
    by_admin, by_email = Client(), Client()
    assert by_admin.post(links.reset_link(surveyor).path, PASSWORDS).url == STEP
    assert not is_signed_in(by_admin)
    by_email.post("/accounts/forgotten/", {"email": surveyor.email})
    form = by_email.get(re.search(r"/accounts/forgotten/\S+", with_mail[0].body)[0]).url
    assert by_email.post(form, PASSWORDS).url == STEP
    assert not is_signed_in(by_email)
    assert not passes(by_admin, codes[0]), "its password has changed since"
    assert passes(by_email, codes[0])


def test_an_invitation_cannot_take_over_the_account(surveyor, codes):
    client = first_step(surveyor)
    client.post(links.invite(surveyor.organisation, Role.ADMIN).path, account(surveyor.username))
    assert not is_signed_in(client)


def test_a_first_step_lapses_with_time_and_on_disabling(surveyor, codes, monkeypatch):
    slow, disabled = first_step(surveyor), first_step(surveyor)
    with monkeypatch.context() as later:
        later.setattr(sessions, "time", SimpleNamespace(time=lambda: time.time() + 601))
        assert not passes(slow, codes[0])
    membership.disable(surveyor)
    membership.enable(surveyor)
    assert not passes(disabled, codes[0])


def test_new_codes_and_turning_off_need_the_password(client_of, surveyor, codes):
    client = client_of(surveyor)
    for wish in ("new_codes", "turn_off"):
        assert "not your current password" in client.post(SETTINGS, {"wish": wish, "password": "no"}).text
    assert passes(first_step(surveyor), codes[0])
    fresh = recovery_codes(client.post(SETTINGS, {"wish": "new_codes", "password": PASSWORD}))
    assert passes(first_step(surveyor), fresh[0])
    assert not passes(first_step(surveyor), codes[1])
    client.post(SETTINGS, {"wish": "turn_off", "password": PASSWORD})
    assert not (authenticator.is_on(surveyor) or StaticToken.objects.exists())


def test_only_their_own_admin_resets_someone(client_of, surveyor, officer, admin, outsider, codes):
    def reset(by, person):
        reply = client_of(by).post(f"/accounts/people/{person.uid}/reset-two-step/")
        return reply.status_code, authenticator.is_on(person)

    national = make_user(admin.organisation, Role.NATIONAL)
    for person in (admin, national):
        authenticator.turn_on(person, KEY.hex(), used_step=0)
    assert [reset(officer, surveyor), reset(outsider, surveyor)] == [(403, True), (404, True)]
    assert [reset(admin, national), reset(admin, admin)] == [(403, True), (302, True)]
    assert "reset-two-step" in client_of(admin).get(f"/accounts/people/{surveyor.uid}/").text
    assert reset(admin, surveyor) == (302, False)


def test_the_command_resets_and_names_a_mistake(surveyor, codes):
    call_command("reset_two_step", surveyor.username)
    assert not authenticator.is_on(surveyor)
    for username, why in ((surveyor.username, "does not use"), ("nobody", "No one has")):
        with pytest.raises(CommandError, match=why):
            call_command("reset_two_step", username)


@pytest.mark.django_db(transaction=True)
def test_it_survives_a_backup(surveyor, codes, tmp_path, settings):
    settings.DATA_DIR = tmp_path
    call_command("backup", tmp_path / "kept.tar")
    authenticator.turn_off(surveyor)
    call_command("restore", tmp_path / "kept.tar", "--replace")
    assert passes(first_step(surveyor), code())
    assert passes(first_step(surveyor), codes[0])
