"""What a plan is asked for, and the state of the records that it rests on."""

import hashlib
import json
import uuid
from dataclasses import asdict, dataclass, field

from django.db.models import Count, Q, QuerySet, Sum

from codes.errors import Refused
from codes.risk.figures import YEARS
from screening.accounts.models import User
from screening.buildings.costs import rates_of
from screening.buildings.jobs import selected
from screening.buildings.models import Building, FollowUp, Plan, Quotation, Stage

LIVES, LIVES_AND_LOSSES = "lives", "lives_and_losses"
# The median of Witvorapong and Komonpaisarn (2020), 0.66 million US dollars of 2011, at 30 baht each.
VALUE_OF_LIFE_BAHT = 20_000_000
DISCOUNT_PERCENT = 3.0
MOST_DISCOUNT_PERCENT, MOST_FORCED = 30, 1_000
# A follow-up at one of these stages has settled what happens to the building.
SETTLED = (Stage.RETROFIT, Stage.RETROFITTED, Stage.CLOSURE, Stage.CLOSED, Stage.CLEARED)


@dataclass(frozen=True)
class Terms:
    budget_baht: int
    name: str = ""
    filter: str = ""  # a query string
    aim: str = LIVES
    value_of_life_baht: int = VALUE_OF_LIFE_BAHT
    discount_percent: float = DISCOUNT_PERCENT
    forced_in: list[str] = field(default_factory=list)  # references
    forced_out: list[str] = field(default_factory=list)

    def benefit(self, deaths_50y: float, loss_baht_year: float) -> float:
        """Deaths avoided, or the present worth in baht of the deaths and losses avoided in 50 years."""
        if self.aim == LIVES:
            return deaths_50y
        rate = self.discount_percent / 100
        years = (1 - (1 + rate) ** -YEARS) / rate if rate > 1e-9 else YEARS
        return years * (deaths_50y / YEARS * self.value_of_life_baht + loss_baht_year)


def settled(buildings: QuerySet[Building]) -> QuerySet[FollowUp]:
    return FollowUp.objects.filter(current=True, stage__in=SETTLED, building__in=buildings.values("pk"))


def basis_of(terms: Terms, user: User) -> str:
    """It changes with the filter's buildings, their results, levels and quotations, and with the rates."""
    buildings = selected(terms.filter, user).order_by()
    state = [
        buildings.aggregate(
            keys=Sum("id"),
            results=Sum("result"),
            leading=Sum("id", filter=Q(leads=True)),
            **{level: Sum("id", filter=Q(risk_level=level)) for level in ("high", "medium", "low")},
        ),
        settled(buildings).aggregate(Sum("building")),
        Quotation.objects.filter(building__in=buildings.values("pk")).aggregate(Count("id"), Sum("id")),
        rates_of(user.organisation_id),
    ]
    return hashlib.sha256(json.dumps(state, sort_keys=True, default=int).encode()).hexdigest()


def uid_for(terms: Terms, user: User) -> uuid.UUID:
    """Asking twice for the same thing, on the same records, gives the same plan."""
    asked = [user.organisation_id, asdict(terms), basis_of(terms, user)]
    return uuid.uuid5(uuid.NAMESPACE_OID, json.dumps(asked))


def is_stale(plan: Plan, user: User) -> bool:
    try:
        return basis_of(Terms(**plan.terms), user) != plan.basis
    except Refused:  # the filter names a campus that is gone
        return True
