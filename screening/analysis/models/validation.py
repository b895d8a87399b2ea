import uuid

from django.db import models
from django.urls import reverse

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation
from screening.core.models import Job


class DamageComparisonQuerySet(OwnedQuerySet["DamageComparison"]):
    pass


class DamageComparison(models.Model):
    """One damage survey against the methods. It keeps no link to any building."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="comparisons")
    name = models.TextField()  # of the file or the earthquake
    author_name = models.TextField()
    # A `reading.Sample`, until the job has made its report (see codes.validation.report).
    sample = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = DamageComparisonQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("validation:comparison", args=[self.uid])
