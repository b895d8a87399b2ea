import uuid

from django.db import models
from django.urls import reverse

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation


def upload_path(upload: "Upload", _name: str) -> str:
    return f"imports/{upload.uid}/{uuid.uuid4().hex}"


class UploadQuerySet(OwnedQuerySet["Upload"]):
    pass


class Upload(models.Model):
    """One bridge file, and what became of it."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.TextField()
    file = models.FileField(max_length=200, upload_to=upload_path)
    mapping = models.JSONField(default=dict)
    # Messages (see codes.wording), and the first refused rows with theirs. Empty until it is imported.
    summary = models.JSONField(default=dict)
    notes = models.JSONField(default=list)
    first_refused = models.JSONField(default=list)
    refused = models.FileField(max_length=200, blank=True, upload_to=upload_path)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = UploadQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("bridge_files:upload", args=[self.uid])
