import uuid
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

# `\w` alone refuses the Thai vowels and tone marks that sit above or below a letter.
validate_username = RegexValidator(
    r"^[\w.@+\-\u0e31-\u0e3a\u0e47-\u0e4e]+\Z", _("Use only letters, digits and . _ - + @, with no spaces.")
)


class Organisation(models.Model):
    name = models.CharField(_("organisation"), max_length=200, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def staff(self) -> "models.QuerySet[User]":
        """Volunteers are managed in their response, and never become staff."""
        return self.users.exclude(role=Role.VOLUNTEER)


class Role(models.TextChoices):
    SURVEYOR = "surveyor", _("Surveyor")
    OFFICER = "officer", _("Officer")
    MANAGER = "manager", _("Manager")
    ENGINEER = "engineer", _("Engineer")
    ADMIN = "admin", _("Admin")
    # Reads every organisation's buildings, so only the server's operator grants it.
    NATIONAL = "national", _("National reader")
    # Joins one response to an earthquake, and sees only the buildings given to them there.
    VOLUNTEER = "volunteer", _("Volunteer")


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Phone keyboards capitalise the first letter.
        return self.get(username__iexact=self.model.normalize_username(username or ""))


class User(AbstractBaseUser):
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="users")
    # Many surveyors have no work email, so people sign in by username.
    username = models.CharField(_("username"), max_length=150, unique=True, validators=[validate_username])
    name = models.CharField(_("full name"), max_length=200)
    email = models.EmailField(_("email"), blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role)
    is_active = models.BooleanField(default=True)
    times_disabled = models.PositiveIntegerField(default=0, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="username_unique_in_any_case")]

    def __str__(self) -> str:
        return self.name or self.username

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        # With the count in the hash, a session that disabling ended stays ended after re-enabling.
        state = f"{self.password}:{self.times_disabled}"
        return salted_hmac("accounts.User.session", state, secret=secret, algorithm="sha256").hexdigest()


class Purpose(models.TextChoices):
    FIRST_ADMIN = "first_admin"
    INVITATION = "invitation"
    RESET = "reset"


class LinkQuerySet(models.QuerySet["OneTimeLink"]):
    def usable(self) -> "LinkQuerySet":
        return self.filter(closed_at=None, expires_at__gt=timezone.now())

    def close(self) -> int:
        return self.usable().update(closed_at=timezone.now())


class OneTimeLink(models.Model):
    """A secret address that creates one account or sets one password. Only its hash is kept."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    purpose = models.CharField(max_length=20, choices=Purpose)
    token_hash = models.CharField(max_length=64, unique=True)
    created_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="links_made")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)

    # An invitation
    organisation = models.ForeignKey(Organisation, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role, blank=True)
    name = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)

    # A reset, which holds only while the account's session hash is the one that it was made for
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="reset_links")
    account_state = models.CharField(max_length=64, blank=True)

    objects = LinkQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.purpose} {self.uid}"


class VisitCount(models.Model):
    """One address's recent requests for one public page. In the database, so every process sees one count."""

    key = models.CharField(max_length=64, unique=True)
    count = models.PositiveIntegerField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"{self.count} until {self.ends_at}"
