"""Surveys, with their revisions, results, reviews and photos."""

import uuid
from collections.abc import Mapping
from copy import copy
from functools import cached_property
from typing import Any, Self

import orjson
import zstandard
from django.db import models
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User
from screening.buildings.kept_facts import with_kept
from screening.buildings.models.buildings import Attached, Building, Campus, HideableQuerySet
from screening.buildings.surveys.versions import FORM_VERSION
from screening.core.models import Immutable

# What a visit that brought no survey can still tell.
NAME_AND_PLACE = (
    "reference",
    "name",
    "campus",
    "agency",
    "address",
    "subdistrict",
    "province",
    "district",
    "latitude",
    "longitude",
)


class Source(models.TextChoices):
    FIELD = "field", _("Field survey")
    DESK = "desk", _("Desk record")


class State(models.TextChoices):
    RECORDED = "recorded", _("Not yet visited")
    SUBMITTED = "submitted", _("Awaiting review")
    RETURNED = "returned", _("Sent back")
    APPROVED = "approved", _("Approved")


class Outcome(models.TextChoices):
    SURVEYED = "surveyed", _("Surveyed")
    REFUSED = "refused", _("Entry refused")
    NOT_FOUND = "not_found", _("Building not found")
    DEMOLISHED = "demolished", _("Reported demolished")


def scored_facts(facts: dict[str, Any], outcome: str) -> dict[str, Any]:
    """A visit that brought no survey is never scored on answers that were prefilled or half given."""
    if outcome == Outcome.SURVEYED:
        return facts
    # From the street a surveyor can see damage, but cannot see that there is none.
    saw_damage = outcome == Outcome.REFUSED and facts.get("damage_state", "none") != "none"
    return {
        key: value
        for key, value in facts.items()
        if key in NAME_AND_PLACE or (saw_damage and key in ("damage_state", "damage_event", "damage_date"))
    }


class SurveyQuerySet(HideableQuerySet["Survey"]):
    import_batch_path = "building__import_batch"

    def shown(self) -> Self:
        return super().shown().filter(building__deleted_at=None)


class Survey(Attached):
    """One visit to a building, or one desk record of it. What was said is in its revisions."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="surveys")
    building = models.ForeignKey(Building, models.CASCADE, related_name="surveys")
    source = models.CharField(max_length=10, choices=Source)
    state = models.CharField(max_length=10, choices=State)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.SURVEYED)
    # Set when the device named a campus by its uid; otherwise the facts name it.
    campus = models.ForeignKey(Campus, models.SET_NULL, null=True, related_name="+")
    surveyor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="surveys")
    surveyor_name = models.TextField(blank=True)  # outlives the account
    surveyed_on = models.DateField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = SurveyQuerySet.as_manager()

    class Meta:
        indexes = [
            # The review queue. Partial, so that desk records cost it nothing.
            models.Index(
                fields=["organisation", "state", "id"],
                condition=models.Q(source="field"),
                name="survey_review_queue",
            )
        ]

    def __str__(self) -> str:
        return str(self.uid)

    def latest_revision(self) -> "Revision":
        return self.revisions.latest("number")

    def photos_in(self, number: int) -> list["Photo"]:
        """The photos of one revision, labelled as they were in it."""
        return [photo.as_in(number) for photo in self.photos.all() if photo.is_in(number)]


class Revision(Immutable):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    survey = models.ForeignKey(Survey, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    form_version = models.PositiveIntegerField(default=FORM_VERSION)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.SURVEYED)
    surveyed_on = models.DateField(null=True)
    # The survey's `campus`, as text so that it outlives the campus.
    campus_name = models.TextField(blank=True, default="")
    # It repeats the answers of the revision before it, so a device that holds those is up to date.
    photos_only = models.BooleanField(default=False)
    facts = models.JSONField()
    # Messages about how the facts were read, such as a part storey counted as a whole one.
    warnings = models.JSONField(default=list)
    # Columns and walls as counted; their sums are among the facts.
    members = models.JSONField(default=dict)
    # How the position was taken: method (gps or manual), accuracy_m, taken_at.
    position = models.JSONField(default=dict)
    # An imported row's columns that are not facts, by header.
    extra_columns = models.JSONField(default=dict)
    # Written by an import. The first release did not note it.
    imported = models.BooleanField(default=False, db_default=False)
    # A desk record of a whole campus.
    whole_campus = models.BooleanField(default=False, db_default=False)
    # See surveys.match_key.
    match_key = models.BigIntegerField(null=True, db_index=True)
    author_name = models.TextField(blank=True)
    # Who uploaded the outbox file that it came in, if it came in one.
    uploader_name = models.TextField(blank=True, default="")
    # Earlier revisions from the same device that never arrived. One that arrives late changes nothing.
    supersedes = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["survey", "number"], name="revision_number_unique")]

    def __str__(self) -> str:
        return f"{self.survey} revision {self.number}"

    def latest_result(self) -> "Result":
        return self.results.latest("id")

    @property
    def scored_facts(self) -> dict[str, Any]:
        return scored_facts(self.facts, self.outcome)


class Review(Immutable):
    """One decision on one revision. `decision` is the state that it gave the survey."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="reviews")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="reviews")
    decision = models.CharField(max_length=10, choices=State)
    comment = models.TextField(blank=True)
    reviewer = models.ForeignKey(User, models.SET_NULL, null=True, related_name="reviews")
    reviewer_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.revision}: {self.decision}"


class ConflictingVersion(Immutable):
    """A version that arrived after its survey had changed elsewhere. It is kept whole and never scored."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="conflicts")
    revision_uid = models.UUIDField()
    # form_version, surveyed_on, outcome, campus, facts, members and position.
    content = models.JSONField()
    digest = models.CharField(max_length=64)  # of the content
    author_name = models.TextField()
    uploader_name = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["survey", "digest"], name="conflict_kept_once")]

    def __str__(self) -> str:
        return f"{self.survey} conflict {self.revision_uid}"


class Result(Immutable):
    """What `codes.screen` said of a revision under one edition of the tables."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="results")
    edition = models.CharField(max_length=100)
    schema = models.PositiveSmallIntegerField(default=1)
    # What the revision lacked and the building's other records supplied: see buildings.kept_facts.
    kept_facts = models.JSONField(default=dict)
    given_curves = models.JSONField(null=True)  # those that an engineer adopted
    risk_level = models.CharField(max_length=10)
    detailed_evaluation = models.BooleanField(null=True)
    # JSON, compressed with Zstandard: the working is most of the database.
    packed = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.revision}, {self.edition}"

    @staticmethod
    def columns_for(screened: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "edition": screened["edition"],
            "schema": screened["schema"],
            "risk_level": screened["risk"]["level"],
            "detailed_evaluation": screened["risk"]["detailed_evaluation"],
            "packed": zstandard.compress(orjson.dumps(screened), level=1),
        }

    @classmethod
    def holding(
        cls, screened: Mapping[str, Any], revision: int, kept_facts: dict[str, Any], curves: Any = None
    ) -> "Result":
        result = cls(
            revision_id=revision, kept_facts=kept_facts, given_curves=curves, **cls.columns_for(screened)
        )
        result.screened = dict(screened)  # saves unpacking it again
        return result

    @property
    def facts(self) -> dict[str, Any]:
        """As scored: the revision's own, and those kept from the building's other records."""
        return with_kept(self.revision.scored_facts, self.kept_facts)

    @cached_property
    def screened(self) -> dict[str, Any]:
        """The whole result, holding messages: pass it through `codes.wording.localise` to show it."""
        return self.unpack()

    def unpack(self) -> dict[str, Any]:
        """`screened`, not kept: a page that holds many results sets off a full garbage collection."""
        return orjson.loads(zstandard.decompress(self.packed))


class PhotoTag(models.TextChoices):
    FRONT = "front", _("Front")
    SIDE = "side", _("Side")
    GROUND_STOREY = "ground_storey", _("Ground storey")
    DEFECT = "defect", _("Defect")
    SKETCH = "sketch", _("Plan sketch")


class PhotoQuerySet(OwnedQuerySet["Photo"]):
    organisation_path = "survey__organisation"

    def current(self) -> Self:
        """Those in their survey's latest revision."""
        return self.filter(removed_in=None)


class Photo(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    survey = models.ForeignKey(Survey, models.CASCADE, related_name="photos")
    tag = models.CharField(max_length=20, choices=PhotoTag, blank=True)
    caption = models.TextField(blank=True)
    # The numbers of the first revision that has it, and of the first that no longer does.
    added_in = models.PositiveIntegerField(default=1)
    removed_in = models.PositiveIntegerField(null=True)
    # Oldest first: each tag and caption that it had, and the last revision that had them as `until`.
    earlier_labels = models.JSONField(default=list)
    # Both are upright JPEGs.
    image = models.FileField(max_length=200)
    thumbnail = models.FileField(max_length=200)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)  # of the stored image
    created_at = models.DateTimeField(auto_now_add=True)

    objects = PhotoQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.uid)

    def is_in(self, number: int) -> bool:
        return self.added_in <= number and (self.removed_in is None or number < self.removed_in)

    def as_in(self, number: int) -> Self:
        """A copy to show, with the labels that it had in that revision."""
        shown = copy(self)
        if labels := next((each for each in self.earlier_labels if number <= each["until"]), None):
            shown.tag, shown.caption = labels["tag"], labels["caption"]
        return shown
