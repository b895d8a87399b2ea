"""A building's works with their prices: an estimate at the organisation's rates, or a quotation."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from codes.budget import RATES, WORKS, Work, works_of
from codes.editions import Edition
from codes.result import Figures
from screening.buildings.models import CostRates, Quotation, Result


class Offer(NamedTuple):
    work: Work
    cost_baht: int
    quotation: Quotation | None


def rates_of(organisation_id: int) -> dict[str, float]:
    own = CostRates.objects.filter(organisation=organisation_id).first()
    return RATES | (own.shares if own else {})


def quotations_of(buildings: Iterable[int]) -> dict[int, dict[str, Quotation]]:
    """By building, the newest for each work."""
    found: dict[int, dict[str, Quotation]] = defaultdict(dict)
    for quotation in Quotation.objects.filter(building__in=buildings).order_by("id"):
        found[quotation.building_id][quotation.work] = quotation
    return found


def offers_for(
    result: Result, edition: Edition, rates: Mapping[str, float], quotations: Mapping[str, Quotation]
) -> tuple[Figures, list[Offer]]:
    """Today's figures, and the offers. A quoted work that the model does not cover has no benefit counted."""
    before, modelled = works_of(result.facts, edition, result.given_curves)
    works = {name: Work(name, [], result.facts, before, 0, 0, ()) for name in quotations}
    works |= {work.name: work for work in modelled}
    offers = []
    for work in (works[name] for name in WORKS if name in works):
        quoted = quotations.get(work.name)
        offers.append(Offer(work, quoted.cost_baht if quoted else work.estimate_baht(rates), quoted))
    return before, offers
