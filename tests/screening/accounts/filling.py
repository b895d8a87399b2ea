"""What people type into the account forms."""

NEW_PASSWORD = "another long password"
PASSWORDS = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}


def account(username="newcomer", **changes):
    return {"name": "Newcomer", "username": username, **PASSWORDS, **changes}


def is_signed_in(client):
    return client.get("/accounts/profile/").status_code == 200
