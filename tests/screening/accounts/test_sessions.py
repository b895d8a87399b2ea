import pytest

from tests.cast import PASSWORD
from tests.screening.accounts.filling import NEW_PASSWORD, PASSWORDS, is_signed_in

SIGN_IN = "/accounts/sign-in/"
PROFILE = "/accounts/profile/"


def test_sign_in_forgives_a_phones_capital_and_trailing_space(client, surveyor):
    response = client.post(SIGN_IN, {"username": "Surveyor ", "password": PASSWORD, "next": PROFILE})
    assert response.url == PROFILE
    assert is_signed_in(client)


@pytest.mark.parametrize(("username", "password"), [("surveyor", "wrong"), ("nobody", PASSWORD)])
def test_refusal_does_not_tell_which_part_was_wrong(client, surveyor, username, password):
    response = client.post(SIGN_IN, {"username": username, "password": password})
    assert "The username or password is wrong" in response.text
    assert not is_signed_in(client)


def test_sign_out_needs_a_post(client_of, surveyor):
    client = client_of(surveyor)
    assert client.get("/accounts/sign-out/").status_code == 405
    assert is_signed_in(client)
    assert client.post("/accounts/sign-out/").url == SIGN_IN
    assert not is_signed_in(client)
    assert client.post("/accounts/sign-out/").url == SIGN_IN


def test_profile_changes_the_name_but_not_the_role(client_of, surveyor):
    client_of(surveyor).post(PROFILE, {"name": "ผู้สำรวจ 1", "role": "admin"})
    surveyor.refresh_from_db()
    assert (surveyor.name, surveyor.role) == ("ผู้สำรวจ 1", "surveyor")


@pytest.mark.parametrize(("password", "stored"), [("", ""), ("wrong", ""), (PASSWORD, "new@example.org")])
def test_changing_email_needs_the_password(client_of, surveyor, password, stored):
    client_of(surveyor).post(PROFILE, {"name": "surveyor", "email": "new@example.org", "password": password})
    surveyor.refresh_from_db()
    assert surveyor.email == stored


def test_changing_password_needs_the_old_one_and_signs_out_other_devices(client_of, surveyor):
    here, elsewhere = client_of(surveyor), client_of(surveyor)
    refused = here.post(f"{PROFILE}password/", {"old_password": "wrong", **PASSWORDS})
    assert list(refused.context["form"].errors) == ["old_password"]
    here.post(f"{PROFILE}password/", {"old_password": PASSWORD, **PASSWORDS})
    surveyor.refresh_from_db()
    assert surveyor.check_password(NEW_PASSWORD)
    assert is_signed_in(here)
    assert not is_signed_in(elsewhere)


def test_djangos_password_rules_are_explained_in_thai(client_of, surveyor):
    response = client_of(surveyor, "th").post(f"{PROFILE}password/", {"new_password1": "123456"})
    for message in ("อย่างน้อย 10 ตัวอักษร", "เดาง่ายเกินไป", "ต้องไม่เป็นตัวเลขล้วน", "กรุณากรอกช่องนี้"):
        assert message in response.text
    assert "This password" not in response.text
