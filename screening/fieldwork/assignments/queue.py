"""The desk records that still wait for a visit, who holds each, and what has been done at a campus."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import ROLES_ALLOWED, Action
from screening.accounts.models import User
from screening.buildings.filters import ANY, BuildingFilter, OptionField
from screening.buildings.models import Assignment, Building, Campus, Ending, Outcome, Source, Survey

NOBODY, SOMEONE = "nobody", "someone"


def has_namesake() -> Exists:
    """Two whole-campus records with one name in a district share a campus: which one was visited?"""
    others = Building.objects.shown().filter(campus=OuterRef("campus"), whole_campus=True)
    return Exists(others.exclude(pk=OuterRef("pk")))


def waiting(buildings: QuerySet[Building]) -> QuerySet[Building]:
    """A campus leaves once its latest assignment is finished, but never with no building surveyed."""
    latest = Assignment.objects.filter(campus=OuterRef("campus")).order_by("-id").values("ending")[:1]
    surveyed = Building.objects.filter(campus=OuterRef("campus"), source=Source.FIELD)
    desk = buildings.filter(source=Source.DESK).exclude(outcome=Outcome.DEMOLISHED)
    unfinished = (
        Q(whole_campus=False) | ~Q(campus_ending=Ending.CLOSED) | ~Exists(surveyed) | Q(has_namesake())
    )
    return desk.alias(campus_ending=Coalesce(Subquery(latest), Value(""))).filter(unfinished)


def held_by(people: QuerySet[User]) -> Q:
    held = Assignment.objects.open().filter(surveyor__in=people)
    on_campus = Exists(held.filter(campus=OuterRef("campus")))
    return Q(Exists(held.filter(building=OuterRef("pk")))) | Q(on_campus, whole_campus=True)


class QueueFilter(BuildingFilter):
    assigned = OptionField(_("Assigned to"))

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query, user)
        self.people = User.objects.filter(organisation=user.organisation_id)
        named = self.people.filter(
            Q(is_active=True, role__in=ROLES_ALLOWED[Action.SURVEY])
            | Q(pk__in=Assignment.objects.visible_to(user).open().values("surveyor"))
        )
        self.fields["assigned"].choices = [  # type: ignore[attr-defined]
            ANY,
            (NOBODY, gettext("Nobody yet")),
            (SOMEONE, gettext("Anyone")),
            *((str(each.uid), str(each)) for each in named.order_by("name", "id")),
        ]
        sources = self.fields["source"]
        sources.choices = [each for each in sources.choices if each[0] != Source.FIELD]  # type: ignore[attr-defined]

    def buildings(self) -> QuerySet[Building]:
        # A campus is out of the totals once it has one building, but waits here until it is finished.
        ours = self.matching().filter(organisation=self.user.organisation_id)
        records, assigned = waiting(ours), self.cleaned_data["assigned"]
        if assigned == NOBODY:
            return records.exclude(held_by(self.people))
        if assigned:
            return records.filter(
                held_by(self.people if assigned == SOMEONE else self.people.filter(uid=assigned))
            )
        return records

    def query(self, **changes: Any) -> str:
        return super().query(**{"assigned": self.cleaned_data["assigned"]} | changes)


def visits_to(campuses: Iterable[Campus] | QuerySet[Campus]) -> QuerySet[Survey]:
    """Visits to their buildings, and to their whole-campus records, oldest first."""
    buildings = Building.objects.shown().filter(campus__in=campuses)
    return Survey.objects.filter(source=Source.FIELD, building__in=buildings).order_by("surveyed_on", "id")
