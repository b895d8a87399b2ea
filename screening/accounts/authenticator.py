"""An account's authenticator app and its recovery codes, on django-otp's devices."""

import hashlib
import math
import re
import secrets
from base64 import b64decode, b64encode
from typing import TYPE_CHECKING

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django_otp.oath import TOTP
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from screening.accounts.models import User

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

RECOVERY_CODES = 10
# Without the letters and digits that look alike on paper.
ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"
# Marks an encrypted key. With AES-GCM's nonce and tag, one still fits django-otp's 80 characters.
ENCRYPTED = "aes:"
NONCE_BYTES = 12


class TooSoonError(Exception):
    """Each wrong code doubles the wait before another may be tried."""

    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


def is_on(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user).exists()


def step_of(key: str, code: str) -> int | None:
    """The time step at which an app with this key shows the code, if that is about now."""
    totp, digits = TOTP(bytes.fromhex(key)), _plain(code)
    return totp.t() if _is_from_app(digits) and totp.verify(int(digits), tolerance=1) else None


@transaction.atomic
def turn_on(user: User, key: str, used_step: int) -> list[str]:
    """Returns the recovery codes."""
    turn_off(user)
    TOTPDevice.objects.create(user=user, name="app", key=_encrypted(key), last_t=used_step)
    return new_recovery_codes(user)


@transaction.atomic
def turn_off(user: User) -> None:
    _take_turns(user)
    TOTPDevice.objects.filter(user=user).delete()
    StaticDevice.objects.filter(user=user).delete()


@transaction.atomic
def new_recovery_codes(user: User) -> list[str]:
    """Ends the earlier ones. Only hashes are kept, so these cannot be shown again."""
    _take_turns(user)
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="recovery")
    codes = [
        "-".join("".join(secrets.choice(ALPHABET) for _ in range(4)) for _ in range(3))
        for _ in range(RECOVERY_CODES)
    ]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=_hash(_plain(code))) for code in codes)
    return codes


def recovery_codes_left(user: User) -> int:
    return StaticToken.objects.filter(device__user=user).count()


@transaction.atomic
def spend_code(user: User, code: str) -> bool:
    """Accept an app's code or a recovery code, only once. Raises TooSoonError."""
    _take_turns(user)
    code = _plain(code)
    kind = TOTPDevice if _is_from_app(code) else StaticDevice
    device = kind.objects.filter(user=user).first()
    if device is None:
        return False
    allowed, why = device.verify_is_allowed()
    if not allowed:
        raise TooSoonError(max(1, math.ceil((why["locked_until"] - timezone.now()).total_seconds())))
    return _spend_app_code(device, code) if kind is TOTPDevice else device.verify_token(_hash(code))


def _spend_app_code(device: TOTPDevice, code: str) -> bool:
    """In place of the device's own check, which expects its key in the clear."""
    key = _decrypted(device.key)
    totp = TOTP(key or b"", drift=device.drift)
    if key is None or not totp.verify(int(code), device.tolerance, device.last_t + 1):
        device.throttle_increment()
        return False
    device.last_t, device.drift = totp.t(), totp.drift
    device.throttle_reset()
    return True


def encrypt_plain_keys() -> None:
    """Encrypt any two-step key that is still stored as plain text."""
    for device in TOTPDevice.objects.exclude(key__startswith=ENCRYPTED):
        device.key = _encrypted(device.key)
        device.save(update_fields=["key"])


def turn_off_unreadable() -> list[str]:
    """Turns it off for those whose key was encrypted with another SECRET_KEY, and gives their usernames."""
    users = [each.user for each in TOTPDevice.objects.order_by("pk") if _decrypted(each.key) is None]
    for user in users:
        turn_off(user)
    return [user.username for user in users]


def _cipher() -> "AESGCM":
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

    # Derived from SECRET_KEY, which is in neither the database nor a backup.
    return AESGCM(salted_hmac("accounts.authenticator", "encryption", algorithm="sha256").digest())


def _encrypted(key: str) -> str:
    nonce = secrets.token_bytes(NONCE_BYTES)
    return ENCRYPTED + b64encode(nonce + _cipher().encrypt(nonce, bytes.fromhex(key), None)).decode()


def _decrypted(stored: str) -> bytes | None:
    from cryptography.exceptions import InvalidTag

    content = b64decode(stored.removeprefix(ENCRYPTED))
    try:
        return _cipher().decrypt(content[:NONCE_BYTES], content[NONCE_BYTES:], None)
    except InvalidTag:
        return None


def _take_turns(user: User) -> None:
    # Without this lock, simultaneous guesses would count as one, and a code could be used twice.
    User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _plain(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _is_from_app(code: str) -> bool:
    return len(code) == 6 and code.isdecimal()


def _hash(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()[:16]  # the column's width
