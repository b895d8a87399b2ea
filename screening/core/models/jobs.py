"""The job table, which is the truth about every job, and workers' signs of life."""

import math
import uuid
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, OwnedQuerySet
from screening.accounts.models import Organisation, Role, User
from screening.core.jobs.timing import SILENCE


class Queue(models.TextChoices):
    SHORT = "short"
    LONG = "long"


class State(models.TextChoices):
    WAITING = "waiting", _("Waiting")
    RUNNING = "running", _("Running")
    DONE = "done", _("Finished")
    FAILED = "failed", _("Failed")
    CANCELLED = "cancelled", _("Cancelled")


ACTIVE = (State.WAITING, State.RUNNING)
RETRIABLE = (State.FAILED, State.CANCELLED)


class JobQuerySet(OwnedQuerySet["Job"]):
    def visible_to(self, user: User | AnonymousUser, action: Action = Action.READ) -> Self:
        """A national reader's jobs hold other organisations' buildings, so colleagues do not see them."""
        jobs = super().visible_to(user, action)
        return jobs.exclude(user__in=User.objects.filter(role=Role.NATIONAL).exclude(pk=user.pk or 0))

    def silent(self) -> Self:
        # By the database's clock: workers' machines may disagree.
        return self.filter(state=State.RUNNING, heartbeat_at__lt=Now() - SILENCE)


class Job(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="jobs")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="jobs")
    user_name = models.TextField(blank=True)  # outlives the account
    kind = models.CharField(max_length=50)
    params = models.JSONField(default=dict)
    size = models.PositiveBigIntegerField()
    queue = models.CharField(max_length=10, choices=Queue)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    created_at = models.DateTimeField(auto_now_add=True)
    # Empty while the broker has not taken a ring for this job.
    rung_at = models.DateTimeField(null=True)

    attempts = models.PositiveIntegerField(default=0)
    # Only the attempt that holds the token may write. Whatever ends an attempt clears it.
    token = models.UUIDField(null=True)
    slot = models.UUIDField(null=True)
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(default=0)
    notes = models.JSONField(default=dict)

    finished_at = models.DateTimeField(null=True)
    # Messages (see codes.wording): the result or the reason for failing, and the items that were left out.
    summary = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    crashed = models.BooleanField(default=False)
    link = models.TextField(blank=True)
    output = models.FileField(max_length=200, blank=True)
    output_name = models.TextField(blank=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["state", "queue"], name="job_state_and_queue")]

    def __str__(self) -> str:
        return f"{self.kind} {self.uid}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.uid])

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def minutes_left(self) -> int | None:
        """The minutes left at this attempt's pace so far, rounded up."""
        if self.state != State.RUNNING or not self.done or not self.started_at:
            return None
        spent = (timezone.now() - self.started_at).total_seconds()
        return max(1, math.ceil(spent * (self.total - self.done) / self.done / 60))


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> Self:
        return self.filter(seen_at__gte=Now() - SILENCE)


class Worker(models.Model):
    """A sign of life from one `manage.py worker`, for one queue that it serves."""

    uid = models.UUIDField()
    queue = models.CharField(max_length=10, choices=Queue)
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.queue} {self.uid}"
