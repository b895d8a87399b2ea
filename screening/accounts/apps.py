from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate


class AccountsConfig(AppConfig):
    name = "screening.accounts"

    def ready(self) -> None:
        post_migrate.connect(_encrypt_after_upgrade, sender=self)


def _encrypt_after_upgrade(**_: Any) -> None:
    """Not a migration, because it needs SECRET_KEY and the app's own code. A restore also ends with it."""
    from screening.accounts import authenticator

    if "otp_totp_totpdevice" in connection.introspection.table_names():
        authenticator.encrypt_plain_keys()
