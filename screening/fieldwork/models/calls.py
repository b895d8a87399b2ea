"""Calls from the public, grouped into one case for each building."""

import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, OwnedQuerySet
from screening.accounts.models import User
from screening.buildings.models import Attached, Building, Response


class Severity(models.IntegerChoices):
    """What a complaint's words speak of, short of collapse."""

    UNCLEAR = 0, _("Damage not described")
    CRACKS = 1, _("Cracks")
    FALLING = 2, _("Falling parts or other danger")
    STRUCTURE = 3, _("Structural damage or leaning")


class Whereabouts(models.Model):
    """Which building is meant, as callers said it."""

    reference = models.TextField(blank=True, default="")  # the building's, which the inventory may not know
    name = models.TextField(blank=True)
    block = models.TextField(blank=True, default="")  # such as B, where only the complaint says "tower B"
    address = models.TextField(blank=True)
    province = models.CharField(max_length=2, blank=True)
    district = models.CharField(max_length=4, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)

    class Meta:
        abstract = True

    @property
    def title(self) -> str:
        title = self.name or self.address or self.reference or gettext("Unnamed building")
        return f"{title} ({self.block})" if self.block else title


class CaseQuerySet(OwnedQuerySet["Case"]):
    organisation_path = "response__organisation"

    def current(self) -> Self:
        return self.filter(joined_to=None)

    def waiting(self) -> Self:
        return self.filter(waiting_since__isnull=False)

    def in_play(self) -> Self:
        """Waiting, or inspected."""
        return self.current().exclude(waiting_since=None, inspected_at=None)

    def in_queue_order(self) -> Self:
        return self.order_by("-collapse_reported", "-priority", "waiting_since", "pk")

    def assigned_to(self, user: User) -> Self:
        """What this person has yet to inspect, in open responses."""
        theirs = self.visible_to(user, Action.INSPECT).filter(inspector=user, response__closed_at=None)
        return theirs.waiting().in_queue_order()

    def ever_given_to(self, user: User) -> Self:
        """A phone with no signal may still hold a case that has since been reassigned or joined."""
        earlier = Case.given_to.through.objects.filter(user=user).values("case")
        return self.filter(models.Q(inspector=user) | models.Q(pk__in=earlier))


class Case(Whereabouts, Attached):
    """A building to inspect in one response. It need not be in the inventory until it is inspected."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    response = models.ForeignKey(Response, models.CASCADE, related_name="cases")
    building = models.ForeignKey(Building, models.SET_NULL, null=True, related_name="cases")
    # A joined case has no calls and never waits. It is kept because a phone may still name it.
    joined_to = models.ForeignKey("self", models.CASCADE, null=True, related_name="joined")
    unsure = models.BooleanField(default=False)  # its calls fit several other cases equally
    collapse_reported = models.BooleanField(default=False)
    priority = models.FloatField(default=0)  # the greater, the sooner
    grounds = models.JSONField(default=dict)  # what the priority was worked out from
    waiting_since = models.DateTimeField(null=True)  # null while nobody needs to go
    sent_at = models.DateTimeField(null=True)  # when the office asked for a visit that has yet to be made
    inspected_at = models.DateTimeField(null=True)
    inspector = models.ForeignKey(User, models.SET_NULL, null=True, related_name="cases")
    given_to = models.ManyToManyField(User, related_name="+")  # everyone who has been its inspector

    objects = CaseQuerySet.as_manager()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("calls:case", args=[self.uid])

    @classmethod
    def settle(cls, building: Building) -> None:
        from screening.fieldwork.calls.cases import follow_building  # which imports this module

        follow_building(building)


class CallQuerySet(OwnedQuerySet["Call"]):
    organisation_path = "case__response__organisation"


class Call(Whereabouts):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    case = models.ForeignKey(Case, models.CASCADE, related_name="calls")
    # The joined case that it came from, and returns to if a merge of their buildings is undone.
    came_from = models.ForeignKey(Case, models.SET_NULL, null=True, related_name="+")
    ticket = models.TextField(blank=True, default="")  # its number in the system that took it
    imported = models.BooleanField(default=False)
    called_at = models.DateTimeField()
    complaint = models.TextField(blank=True)
    caller_name = models.TextField(blank=True)
    caller_phone = models.TextField(blank=True)
    collapse = models.BooleanField(default=False)
    severity = models.PositiveSmallIntegerField(choices=Severity, default=Severity.UNCLEAR)
    people = models.PositiveIntegerField(null=True)
    use = models.CharField(max_length=20, blank=True, default="")
    answered = models.BooleanField(default=False)  # by an inspection

    objects = CallQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.uid)
