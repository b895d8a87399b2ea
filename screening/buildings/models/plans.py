"""What works cost, and the plans that spend a budget on them. `portfolio.plans` makes the plans."""

import uuid
from typing import Any, Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.urls import reverse

from codes.budget import WORKS
from codes.wording import Message
from screening.accounts.access import Action, OwnedQuerySet, Row
from screening.accounts.models import Organisation, User
from screening.buildings.models.buildings import Attached, Building


class PlanningQuerySet(OwnedQuerySet[Row]):
    def visible_to(self, user: User | AnonymousUser, action: Action = Action.PLAN) -> Self:
        """Reading needs the same role as planning."""
        return super().visible_to(user, Action.PLAN)


class QuotationQuerySet(PlanningQuerySet["Quotation"]):
    organisation_path = "building__organisation"


class PlanQuerySet(PlanningQuerySet["Plan"]):
    pass


class CostRates(models.Model):
    """An organisation's own, in place of `codes.budget.RATES`."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    shares = models.JSONField()  # of the replacement cost, by work
    author_name = models.TextField()
    changed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"rates of {self.organisation}"


class Quotation(Attached):
    """A real price for one work. After a merge there may be two, and the newer counts."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="quotations")
    work = models.CharField(max_length=12)
    cost_baht = models.BigIntegerField()
    source = models.CharField(max_length=200, blank=True)
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    objects = QuotationQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.building}: {self.work}"

    @property
    def title(self) -> Message:
        return WORKS[self.work]()


class Plan(models.Model):
    """As it was issued. Only its acceptance is added later."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.TextField()
    terms = models.JSONField()  # the filter, budget, aim and forced buildings
    basis = models.CharField(max_length=64)  # a digest of the surveys and costs that it rests on
    totals = models.JSONField()
    details = models.JSONField()  # the curve, the map and the buildings that are listed but not chosen
    author_name = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    accepted_at = models.DateTimeField(null=True)
    accepted_by_name = models.TextField(blank=True)

    objects = PlanQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plans:detail", args=[self.uid])

    def issued_works(self) -> list[dict[str, Any]]:
        return list(self.works.values_list("issued", flat=True))

    def after_works(self) -> dict[int, dict[str, Any]]:
        """By building, the columns of its summary that its work changes."""
        return dict(self.works.exclude(building=None).values_list("building", "columns_after"))


class PlannedWork(models.Model):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="works")
    building = models.ForeignKey(Building, models.SET_NULL, null=True, related_name="+")
    issued = models.JSONField()  # the building's name and place, the work, its cost and what it buys
    columns_after = models.JSONField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.plan}: {self.issued['reference']}"
