import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User


class Taken(models.TextChoices):
    """What became of a survey or a photo in an outbox file."""

    ADDED = "added", _("Stored")
    ALREADY = "already", _("Already on the server")
    CONFLICT = "conflict", _("The survey had changed elsewhere: both versions are kept")
    UNFINISHED = "unfinished", _("Not taken: the draft is unfinished")
    REFUSED = "refused", _("Not taken")


class OutboxUploadQuerySet(OwnedQuerySet["OutboxUpload"]):
    pass


class OutboxUpload(models.Model):
    """One upload of a phone's outbox file, and what became of each survey in it."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="outbox_uploads")
    owner_name = models.TextField()
    uploader = models.ForeignKey(User, models.SET_NULL, null=True, related_name="outbox_uploads")
    uploader_name = models.TextField()
    # Kept only while it holds something that was not taken.
    file = models.FileField(max_length=200, blank=True)
    report = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = OutboxUploadQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.uid)

    def get_absolute_url(self) -> str:
        return reverse("assignments:outbox_report", args=[self.uid])
