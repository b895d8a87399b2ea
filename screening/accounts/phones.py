"""Volunteers sign in with a phone number and a password.

Nobody checks that a number is theirs, so it may belong to several accounts: typing someone's number first
neither takes their account nor keeps them out. A username is the number, a +, and a random ending.
"""

import re
import secrets

from django.db.models import Q, QuerySet
from django.utils.crypto import salted_hmac

from codes.facts.folding import fold
from screening.accounts.models import Role, User

_THAI = re.compile(r"(?:\+66|0066|66)?0?([689][0-9]{8}|[2-57][0-9]{7})")
_FOREIGN = re.compile(r"\+(?!66)[1-9][0-9]{6,14}")


def read_phone(typed: str) -> str | None:
    """One spelling for each number: 0812345678, or + and the digits for another country's."""
    plain = re.sub(r"[-.()\u2010-\u2015]", "", fold(typed))
    if thai := _THAI.fullmatch(plain):
        return f"0{thai[1]}"
    return plain if _FOREIGN.fullmatch(plain) else None


def new_username(phone: str) -> str:
    return f"{phone}+{secrets.token_hex(8)}"


def hide_phone(user: User) -> None:
    """Leave only a keyed hash of the number, so that they can still sign in and send their outbox."""
    if phone := read_phone(user.username.rpartition("+")[0]):
        user.username = new_username(_hidden(phone))
        user.save(update_fields=["username"])


def accounts_of(phone: str) -> QuerySet[User]:
    named = Q(username__startswith=f"{phone}+") | Q(username__startswith=f"{_hidden(phone)}+")
    return User.objects.filter(named, role=Role.VOLUNTEER, is_active=True).order_by("pk")


def _hidden(phone: str) -> str:
    return salted_hmac("accounts.phones", phone, algorithm="sha256").hexdigest()[:32]
