"""An organisation's own scoring tables, and the verdicts that they changed."""

import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from codes.editions import Cell, Table
from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation
from screening.buildings.models.surveys import Result


class TableName(models.TextChoices):
    DPT = "dpt", _("DPT 2563")
    FEMA_LEVEL1 = "fema_level1", _("FEMA P-154, level 1")
    FEMA_LEVEL2 = "fema_level2", _("FEMA P-154, level 2")
    NRC = "nrc", _("NRC 1993")
    RUGGIERI = "ruggieri", _("Ruggieri's questions")
    USES = "uses", _("People and costs by use")


class TableUploadQuerySet(OwnedQuerySet["TableUpload"]):
    pass


class TableUpload(models.Model):
    """Cells of one table. The cells, their source and who sent them never change."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    table = models.CharField(max_length=20, choices=TableName)
    source = models.TextField()
    official = models.BooleanField()
    # Each is the cell's key, then its value.
    rows = models.JSONField()
    # Messages about how the file was read.
    notes = models.JSONField(default=list)
    uploader_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    # Set while it is in use. Where two uploads give the same cell, the later applied wins.
    applied_at = models.DateTimeField(null=True)
    # What a job found: see tables.effect.
    effect = models.JSONField(default=dict)

    objects = TableUploadQuerySet.as_manager()

    def __str__(self) -> str:
        return self.source

    def get_absolute_url(self) -> str:
        return reverse("tables:upload", args=[self.uid])

    @property
    def cells(self) -> Table:
        provenance = "official" if self.official else "corrected"
        return {tuple(key): Cell(value, provenance) for *key, value in self.rows}


class TableSwitch(models.Model):
    """An upload was applied, or withdrawn."""

    upload = models.ForeignKey(TableUpload, models.CASCADE, related_name="switches")
    applied = models.BooleanField()
    edition = models.CharField(max_length=100)  # that it led to
    user_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.edition


class ChangedVerdict(models.Model):
    """Rescoring gave an approved survey another verdict than a reviewer last saw."""

    before = models.ForeignKey(Result, models.CASCADE, related_name="+")
    after = models.ForeignKey(Result, models.CASCADE, related_name="+")
    acknowledged_at = models.DateTimeField(null=True)
    reviewer_name = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.before} to {self.after}"
