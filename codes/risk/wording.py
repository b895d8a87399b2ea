"""What the risk says."""

from codes.wording import Message, phrase

CURVES = phrase("risk.curves", "Given curves")
CURVES_HELP = phrase(
    "risk.curves_help",
    "Leave empty to work them out from the facts, or give four: slight, moderate, extensive and "
    "complete damage.",
)
PERIOD = phrase("risk.period", "Period (s)")
MEDIAN = phrase("risk.median", "Median spectral acceleration (g)")
NO_SITE = phrase(
    "risk.no_site", "The risk needs a site: give a province or district, or ss with s1, or a basin_zone."
)()
NOT_FITTED = phrase(
    "risk.not_fitted", "The analysis must give a median for each of the four damage states."
)()

CAPACITY = phrase("risk.capacity", "Shaking at {period} s that gives an even chance of complete damage (g)")
SHAKING = phrase("risk.shaking", "The site's shaking at that period, once in 2,475 years (g)")()
RATE = phrase("risk.rate", "Yearly rate of complete damage")()
RATE_RULE = phrase(
    "risk.rate_rule", "The curve, with a dispersion of 0.55, summed over the site's hazard curve"
)()
SHARE = phrase("risk.share", "Share of complete damage that is collapse")()
SHARE_RULE = phrase("risk.share_rule", "Hazus's for the type, raised for irregularities")()
CHANCE = phrase("risk.chance", "Chance of collapse in 50 years")()
CHANCE_RULE = phrase("risk.chance_rule", "1 − exp(−50 × rate × share)")()
DEATHS = phrase("risk.deaths", "Expected deaths in 50 years")()
DEATHS_RULE = phrase("risk.deaths_rule", "Hazus's death rates, for those inside on average")()
LOSS = phrase("risk.loss", "Expected loss a year (baht)")()
LOSS_RULE = phrase("risk.loss_rule", "2%, 10%, 40% and 100% of the cost, by damage state")()
ESTIMATED = phrase("risk.estimated", "Estimated from the use and size")()
_STOREY_MODEL = phrase("risk.from_storey_model", "The storey model, read in closed form")()
_HAZUS = phrase("risk.from_hazus", "Hazus's curve for the type, lowered for findings")()
_GIVEN = phrase("risk.from_given", "Curves given by an engineer")()
SOURCES = {"storey_model": _STOREY_MODEL, "hazus": _HAZUS, "given": _GIVEN}

COUNTED_AS = phrase("risk.counted_as", "{fact}: not known, counted as {value}.")
EITHER_WAY = phrase("risk.either_way", "{fact}: not known, so the estimate lies between no and yes.")
TYPICAL = phrase("risk.typical", "{fact}: a typical {percent}% of the floor area above is used.")
BY_USE = phrase("risk.by_use", "{fact}: not given, so estimated from the use and size.")
RETROFITTED = phrase(
    "risk.retrofitted", "It has been strengthened, so it counts as built to today's standard."
)()
TOWARD_HAZUS = phrase(
    "risk.toward_hazus", "It is tall and its columns were not measured, so its curves lean toward Hazus's."
)()

BY_CHANCE = phrase("risk.by_chance", "High from a 1% chance of collapse in 50 years, medium from 0.1%")()
HIGH_AT_BEST = phrase("risk.high_at_best", "High even if every unknown finding is absent")()
TOO_LITTLE = phrase(
    "risk.too_little", "Not rated until the site, type, storeys and irregularities are known"
)()
TALL_NOT_LOW = phrase("risk.tall_not_low", "Not low, because the model sees little past 30 storeys")()
TALL_AND_SEVERE = phrase(
    "risk.tall_and_severe",
    "The model sees little past 30 storeys, so a severe vertical irregularity makes the risk high",
)()
VERY_TALL = phrase(
    "risk.very_tall", "Past 30 storeys these figures are only those of the building's class."
)()

VERY_TALL_MEASURED = phrase(
    "risk.very_tall_measured",
    "Past 30 storeys weak members count in full, but strong ones less with each storey.",
)()

NO_SEISMIC_DESIGN = phrase("risk.no_seismic_design", "No seismic design")()
CAVEAT = phrase(
    "risk.caveat",
    "These figures leave out ground failure, falling parts and fire, and may be wrong by a factor of "
    "three or more.",
)()
_ONE_IN = phrase("risk.one_in", "about 1 in {count:,}")
_UNDER_ONE_IN = phrase("risk.under_one_in", "less than 1 in {count:,}")
_LIKELY = phrase("risk.likely", "more than 1 in 2")()
_BRIEF_ONE_IN = phrase("risk.brief_one_in", "1 in {count:,}")
_BRIEF_UNDER_ONE_IN = phrase("risk.brief_under_one_in", "under 1 in {count:,}")
_BRIEF_LIKELY = phrase("risk.brief_likely", "over 1 in 2")()

_RAREST = 10_000


def chance_text(chance: float, brief: bool = False) -> Message:
    """To one significant figure, which is all that the model can claim. `brief` suits a table's cell."""
    if chance > 1 / 2:
        return _BRIEF_LIKELY if brief else _LIKELY
    if chance < 1 / _RAREST:
        return (_BRIEF_UNDER_ONE_IN if brief else _UNDER_ONE_IN)(count=_RAREST)
    return (_BRIEF_ONE_IN if brief else _ONE_IN)(count=int(float(f"{1 / chance:.1g}")))
