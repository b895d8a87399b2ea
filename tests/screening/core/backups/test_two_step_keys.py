"""Neither the database nor a backup gives away the key of an authenticator app."""

import io
from base64 import b32encode, b64encode

import pytest
from django.core.management import call_command
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from screening.accounts import authenticator
from screening.core.backups.saving import back_up
from tests.evidence.kept import saved_tables

KEY = bytes(range(100, 120))


@pytest.fixture
def codes(surveyor):
    return authenticator.turn_on(surveyor, KEY.hex(), used_step=0)


@pytest.fixture
def archive(codes, tmp_path):
    back_up(tmp_path / "backup.tar")
    return tmp_path / "backup.tar"


def restore(archive):
    call_command("restore", archive, "--replace", stdout=(said := io.StringIO()))
    return said.getvalue()


def test_a_backup_hides_the_key_and_restores_it_with_the_same_secret(archive, surveyor):
    saved = str(saved_tables(archive))
    assert not [
        form for form in (KEY.hex(), b32encode(KEY).decode(), b64encode(KEY).decode()) if form in saved
    ]
    assert "two-step" not in restore(archive)
    assert authenticator.spend_code(surveyor, f"{totp(KEY):06}")


def test_a_restore_with_another_secret_turns_it_off_and_says_for_whom(archive, surveyor, settings):
    settings.SECRET_KEY = "another secret"
    assert "two-step sign-in is now off for: surveyor" in restore(archive)
    assert not authenticator.is_on(surveyor)


def test_a_changed_secret_alone_lets_no_one_past_but_recovery_codes_still_work(codes, surveyor, settings):
    settings.SECRET_KEY = "another secret"
    call_command("upgrade", verbosity=0)
    assert authenticator.is_on(surveyor)
    for key in (KEY, b""):
        assert not authenticator.spend_code(surveyor, f"{totp(key):06}")
        TOTPDevice.objects.get().throttle_reset()
    assert authenticator.spend_code(surveyor, codes[0])


def test_an_upgrade_encrypts_keys_that_were_stored_in_the_clear(surveyor):
    TOTPDevice.objects.create(user=surveyor, name="app", key=KEY.hex())
    call_command("upgrade", verbosity=0)
    assert KEY.hex() not in TOTPDevice.objects.get().key
    assert authenticator.spend_code(surveyor, f"{totp(KEY):06}")
