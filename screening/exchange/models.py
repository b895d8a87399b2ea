"""Uploaded files, and what importing them changed."""

import uuid
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User
from screening.bridges.models import Bridge
from screening.buildings.models import Building, ImportBatch, Response, Revision, Survey
from screening.core.models import Job
from screening.fieldwork.models import Call


class State(models.TextChoices):
    DRAFT = "draft", _("Not yet imported")
    RUNNING = "running", _("Importing")
    DONE = "done", _("Imported")
    FAILED = "failed", _("Nothing imported")
    UNDONE = "undone", _("Undone")


class ListOf(models.TextChoices):
    BUILDINGS = "buildings"
    BRIDGES = "bridges"
    CALLS = "calls"


_NAMESPACES: dict[str, str] = {
    ListOf.BUILDINGS: "imports",
    ListOf.BRIDGES: "bridge_files",
    ListOf.CALLS: "call_files",
}


class ImportQuerySet(OwnedQuerySet["Import"]):
    pass


class Import(models.Model):
    """One list, and what became of it."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="imports")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="imports")
    user_name = models.TextField(blank=True)  # outlives the account
    kind = models.CharField(max_length=10, choices=ListOf, default=ListOf.BUILDINGS)
    # Empty for an import from the command line.
    file = models.FileField(max_length=200, blank=True)
    name = models.TextField()
    mapping = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    added = models.PositiveIntegerField(default=0)
    updated = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    # Whether each unchanged row has its change. The first release wrote none, nor any for bridges.
    unchanged_noted = models.BooleanField(default=True)
    refused = models.PositiveIntegerField(default=0)
    # Messages (see codes.wording): how the file was read and matched, or why the import failed.
    notes = models.JSONField(default=list)
    # A CSV of the refused rows as they came, with the reason beside each.
    rejected = models.FileField(max_length=200, blank=True)
    # The latest job: the import, or its undoing.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    # The buildings and campuses that it added.
    import_batch = models.ForeignKey(ImportBatch, models.SET_NULL, null=True, related_name="+")
    # For a list of calls: whose they are, and each call that it named, whether or not it was new.
    response = models.ForeignKey(Response, models.CASCADE, null=True, related_name="imports")
    calls = models.ManyToManyField(Call, related_name="imports")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)

    objects = ImportQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.urls["detail"]

    @cached_property
    def urls(self) -> dict[str, str]:
        namespace, pages = (
            _NAMESPACES[self.kind],
            ("detail", "preview", "discard", "cancel", "rejected", "undo"),
        )
        within = [self.response.uid] if self.response else []
        own = {page: reverse(f"{namespace}:{page}", args=[*within, self.uid]) for page in pages}
        return own | {"start": reverse(f"{namespace}:start", args=within)}


class SavedMappingQuerySet(OwnedQuerySet["SavedMapping"]):
    pass


class SavedMapping(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="saved_mappings")
    kind = models.CharField(max_length=10, choices=ListOf, default=ListOf.BUILDINGS)
    name = models.TextField()  # of the file that it was chosen for
    headers = models.JSONField(default=list)
    mapping = models.JSONField(default=dict)
    saved_at = models.DateTimeField(auto_now=True)

    objects = SavedMappingQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


class ImportChange(models.Model):
    """A row's effect on one record of a stored building. Until published, a hidden stand-in holds it."""

    import_batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="changes")
    building = models.ForeignKey(Building, models.CASCADE, db_index=False, related_name="changes")
    stand_in = models.BigIntegerField(null=True)  # a Building's key, which outlives that row
    # Empty for the desk record. For a field survey, its date and surveyor.
    visit = models.TextField(blank=True, db_default="")
    # The record and its latest revision beforehand, if the building had one.
    survey = models.ForeignKey(Survey, models.CASCADE, null=True, related_name="+")
    earlier = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")
    # Empty if the row only repeated the record.
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")
    earlier_reference = models.TextField()
    reference = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["building", "import_batch"], name="change_of_building")]

    def __str__(self) -> str:
        return self.reference


class BridgeChange(models.Model):
    """A bridge that an import named, as it was before and after. See `bridge_files.undoing.snapshots`."""

    made_by = models.ForeignKey(Import, models.CASCADE, related_name="bridge_changes")
    bridge = models.ForeignKey(Bridge, models.CASCADE, related_name="+")
    before = models.JSONField()  # empty if the import added it
    after = models.JSONField()

    def __str__(self) -> str:
        return str(self.bridge)


class ImportLock(models.Model):
    """The right to import into an organisation, held by one process at a time."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    token = models.UUIDField(null=True)
    seen_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.organisation)


def new_file_name(upload: uuid.UUID) -> str:
    """Where to store a file of that upload. Its own name is never used."""
    return f"imports/{upload}/{uuid.uuid4().hex}"
