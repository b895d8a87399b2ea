"""API tokens, and the count of each account's requests."""

import hashlib
import secrets
import uuid
from datetime import timedelta

from django.db import models
from django.utils import timezone

from screening.accounts.access import Action, OwnedQuerySet, may
from screening.accounts.models import User

# Lets a person or a scanner recognise a token that has leaked into a file.
PREFIX = "qs_"


class ApiTokenQuerySet(OwnedQuerySet["ApiToken"]):
    organisation_path = "user__organisation"

    def usable(self) -> "ApiTokenQuerySet":
        return self.filter(
            revoked_at=None, user__is_active=True, times_disabled=models.F("user__times_disabled")
        ).exclude(expires_at__lte=timezone.now())

    def managed_by(self, user: User) -> "ApiTokenQuerySet":
        tokens = self.visible_to(user)
        return tokens if may(user, Action.ADMINISTER) else tokens.filter(user=user)

    def issue(self, user: User, name: str, may_write: bool = False, days: int | None = None) -> str:
        """Create a token and return its secret, of which only a hash is stored."""
        secret = PREFIX + secrets.token_hex(20)
        self.create(
            user=user,
            name=name,
            may_write=may_write,
            secret_hash=_hash(secret),
            ending=secret[-4:],
            times_disabled=user.times_disabled,
            expires_at=timezone.now() + timedelta(days=days) if days else None,
        )
        return secret

    def find(self, secret: str) -> "ApiToken | None":
        return self.usable().select_related("user").filter(secret_hash=_hash(secret)).first()


class ApiToken(models.Model):
    """Lets a program act as its owner, with at most the owner's present role."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    may_write = models.BooleanField(default=False)
    secret_hash = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)
    # The owner's count when it was made: a token that disabling stopped stays stopped after re-enabling.
    times_disabled = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    objects = ApiTokenQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


class RequestCount(models.Model):
    """An account's requests in the present minute. In the database, so that every process sees one count."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    count = models.PositiveIntegerField(default=0)
    ends_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} until {self.ends_at}"


def _hash(secret: str) -> str:
    # 160 random bits need no salt or slow hash.
    return hashlib.sha256(secret.encode()).hexdigest()
