"""A building's risk in lives and baht: facts give four curves, and curves with the site give the figures."""

from codes.risk.curves import adopted_curves, curves_of, read_curves
from codes.risk.explaining import best_question, drivers
from codes.risk.figures import figures_of
from codes.risk.hazard import BETA, shaking_rate, site_acceleration
from codes.risk.level import FINDINGS, HIGH_FROM, MEDIUM_FROM, ORDER, TALL_IN_BASIN_FROM, TITLES, overall_risk
from codes.risk.losses import chances_of_reaching, consequences, exposure_of
from codes.risk.rebuilding import new_building, with_typical_members
from codes.risk.wording import CAVEAT, chance_text

__all__ = [
    "BETA",
    "CAVEAT",
    "FINDINGS",
    "HIGH_FROM",
    "MEDIUM_FROM",
    "ORDER",
    "TALL_IN_BASIN_FROM",
    "TITLES",
    "adopted_curves",
    "best_question",
    "chance_text",
    "chances_of_reaching",
    "consequences",
    "curves_of",
    "drivers",
    "exposure_of",
    "figures_of",
    "new_building",
    "overall_risk",
    "read_curves",
    "shaking_rate",
    "site_acceleration",
    "with_typical_members",
]
