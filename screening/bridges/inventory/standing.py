"""How a bridge stands among the others, as the map, the ranking and the area report all say it."""

from django.db.models import Count, F, Q, Sum
from django.utils.translation import gettext

from screening.accounts.models import User
from screening.bridges.models import Bridge, BridgeQuerySet
from screening.buildings.filters import BuildingFilter


def dcr_text(dcr: float) -> str:
    """A pier that falls short never reads 1.00."""
    return f"{max(dcr, 1.01) if dcr > 1 else dcr:,.2f}"


def worst_text(bridge: Bridge) -> str:
    if bridge.worst_dcr is None:
        return gettext("Not assessed")
    dcr = dcr_text(bridge.worst_dcr)
    return gettext("At least %(dcr)s") % {"dcr": dcr} if bridge.pending_count else dcr


def ranked(bridges: BridgeQuerySet) -> BridgeQuerySet:
    """Worst first. A bridge with no current result has no rank."""
    return bridges.exclude(worst_dcr=None).order_by(F("worst_dcr").desc(), "-brittle", "pk")


def totals(bridges: BridgeQuerySet) -> dict[str, int]:
    return bridges.aggregate(
        bridges=Count("pk"),
        short=Count("pk", filter=Q(adequate=False)),
        sound=Count("pk", filter=Q(adequate=True)),
        unknown=Count("pk", filter=Q(adequate=None)),
        unranked=Count("pk", filter=Q(worst_dcr=None)),
        with_brittle=Count("pk", filter=Q(brittle=True)),
        samples=Count("pk", filter=Q(invented=True)),
        piers=Sum("pier_count", default=0),
    )


def in_place(filters: BuildingFilter, user: User) -> BridgeQuerySet:
    """The bridges where a filter of buildings looks. Its other conditions say nothing of bridges."""
    chosen = filters.chosen
    place = {key: chosen[key] for key in ("province", "district") if key in chosen}
    bridges = Bridge.objects.visible_to(user).filter(**place)
    if "organisation" in chosen:
        bridges = bridges.filter(organisation=chosen["organisation"])
    return bridges.filter(chosen["area"].condition()) if "area" in chosen else bridges
