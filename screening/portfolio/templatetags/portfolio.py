from typing import Any

from django import template

from screening.accounts.models import User
from screening.bridges.inventory.comparison import compare, without_samples
from screening.bridges.inventory.standing import in_place, ranked, totals
from screening.bridges.inventory.views import line_of, with_piers
from screening.buildings.filters import BuildingFilter

register = template.Library()
WORST_LISTED = 20


@register.inclusion_tag("bridges/inventory/report.html")
def bridges_section(filters: BuildingFilter, user: User) -> dict[str, Any]:
    """The area report's bridges. A report on one campus has none."""
    bridges = in_place(filters, user)
    if "campus" in filters.chosen or not bridges.exists():
        return {}
    counted = without_samples(bridges)
    worst = with_piers(ranked(counted))[:WORST_LISTED]
    return {
        "totals": totals(counted),
        "comparison": compare(bridges),
        "lines": [line_of(rank, bridge) for rank, bridge in enumerate(worst, 1)],
    }
