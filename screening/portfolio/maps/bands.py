"""The rules that turn a place's counts into a shade. Every threshold is our own decision."""

from dataclasses import dataclass
from fractions import Fraction

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from screening.buildings.totals import Totals

TELLING_SHARE = Fraction(1, 4)
FEW_BUILDINGS = 5


@dataclass(frozen=True, eq=False)
class Band:
    """One line of a legend. `shade` names a class in core/maps/map.css."""

    shade: str
    name: str | Promise
    rule: str | Promise = ""


HIGH = Band("high", _("High risk"), _("A quarter or more of its buildings of known risk are high."))
MEDIUM = Band(
    "medium", _("Medium risk"), _("Some are high but under a quarter, or a quarter or more are medium.")
)
FEW_HIGH = Band(
    "few",
    _("Few buildings, some high"),
    _("The risk of fewer than five is known: too few to judge the area."),
)
UNKNOWN = Band(
    "unknown", _("Too little known"), _("It has buildings on record, but too little is known of them.")
)
LOW = Band(
    "low", _("Low risk"), _("None is high, under a quarter are medium, and the risk of most is known.")
)
RISK = (HIGH, MEDIUM, FEW_HIGH, UNKNOWN, LOW)

SHARES = (
    Band("step4", _("75% or more")),
    Band("step3", _("50% to under 75%")),
    Band("step2", _("25% to under 50%")),
    Band("step1", _("Under 25%")),
    Band("step0", _("None")),
)
# By the least number of people in each.
PEOPLE = {
    100_000: Band("step4", _("100,000 or more")),
    10_000: Band("step3", _("10,000 to 99,999")),
    1_000: Band("step2", _("1,000 to 9,999")),
    1: Band("step1", _("1 to 999")),
    0: SHARES[-1],
}
# From a small district to a large province.
DEATHS: dict[float, Band] = {
    1_000: Band("step5", _("1,000 or more")),
    100: Band("step4", _("100 to 999")),
    10: Band("step3", _("10 to 99")),
    1: Band("step2", _("1 to 9")),
    0.1: Band("step1", _("0.1 to under 1")),
    0: Band("step0", _("Under 0.1")),
}
LOSS: dict[float, Band] = {
    10**9: Band("step5", _("1,000 million or more")),
    10**8: Band("step4", _("100 to 999 million")),
    10**7: Band("step3", _("10 to 99 million")),
    10**6: Band("step2", _("1 to 9 million")),
    10**5: Band("step1", _("100,000 to under 1 million")),
    0: Band("step0", _("Under 100,000")),
}
HAZARDS = {
    "very_high": Band("step4", _("Very high hazard")),
    "high": Band("step3", _("High hazard")),
    "moderately_high": Band("step2", _("Moderately high hazard")),
    "moderate": Band("step1", _("Moderate hazard")),
    "low": Band("step0", _("Low hazard")),
}


def risk_band(totals: Totals) -> Band:
    """One building never makes a place high, and a place is low only on evidence."""
    if totals.rated < FEW_BUILDINGS:
        return FEW_HIGH if totals.high else UNKNOWN
    if totals.high >= TELLING_SHARE * totals.rated:
        return HIGH
    if totals.high or totals.medium >= TELLING_SHARE * totals.rated:
        return MEDIUM
    return LOW if is_mostly_known(totals) else UNKNOWN


def is_mostly_known(totals: Totals) -> bool:
    return 2 * totals.rated > totals.buildings


def share_band(part: int, whole: int) -> Band:
    return SHARES[3 - min(3, 4 * part // whole)] if part else SHARES[-1]


def people_band(totals: Totals) -> Band:
    """Nobody is at risk only if nothing suggests otherwise."""
    in_doubt = totals.high_without_occupants or not is_mostly_known(totals)
    if in_doubt and not totals.people_at_high_risk:
        return UNKNOWN
    return next(band for least, band in PEOPLE.items() if totals.people_at_high_risk >= least)


def amount_band(scale: dict[float, Band], known: float, estimated: float, totals: Totals) -> Band:
    """By the known amount. A place takes the lightest shade only if nothing suggests a darker one."""
    band, at_most = (
        next(band for least, band in scale.items() if amount >= least)
        for amount in (known, known + estimated)
    )
    in_doubt = at_most is not band or totals.without_figures or not is_mostly_known(totals)
    return UNKNOWN if band is scale[0] and in_doubt else band


def share(part: int, whole: int) -> str:
    """Rounding never turns some into none, or most into all."""
    if not part:
        return ""
    percent = round(100 * part / whole)
    return "<1%" if percent == 0 else ">99%" if percent == 100 and part < whole else f"{percent}%"
