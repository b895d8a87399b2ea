"""What a validation says."""

from codes.wording import Phrase, phrase


def _say(key: str, en: str) -> Phrase:
    return phrase(f"validation.{key}", en)


FRAGILITY = _say("fragility", "Simulated fragility")
SHAKING = _say("shaking", "The shaking alone")
DEFAULT_SITE = _say(
    "default_site",
    "Every building is given the hazard of Mueang Chiang Rai (our own decision): SDS {sds:.2f} g, "
    "SD1 {sd1:.2f} g, soil {soil}.",
)
SHARED_SITE = _say(
    "shared_site", "Every building has the same site as given: SDS {sds:.2f} g, SD1 {sd1:.2f} g, soil {soil}."
)
FROM_PEAKS = _say(
    "from_peaks",
    "Each building's spectrum is 2.5 × pga_g at short periods. At 1 s it comes from pgv_cm_s (Newmark and "
    "Hall, recalled), or else keeps the common site's shape. Fragility curves are read at that shaking.",
)
FROM_SITES = _say(
    "from_sites",
    "Each building has its own site's design hazard, which is not the shaking that it felt. Fragility curves "
    "are read at that hazard.",
)
DEFAULTS = {
    "building_type": _say(
        "default_type",
        "With columns measured but no type: C2 if it has concrete walls both ways, else C3 if it has "
        "masonry, else C1.",
    ),
    "upper_floor_area_m2": _say("default_area", "With no upper floor area, the total floor area stands in."),
    "vertical_irregularity": _say("default_vertical", "An unknown vertical irregularity counts as none."),
    "plan_irregularity": _say("default_plan", "An unknown plan irregularity counts as none."),
    "use": _say("default_use", "An unknown use counts as “other”."),
    "seismic_design": _say(
        "default_design",
        "With no Thai place and no stated seismic design, it counts as not designed for earthquakes.",
    ),
}
LACKS = _say("lacks", "Lacks: {facts}.")
NO_MEDIAN = _say("no_median", "The simulation found no shaking at which severe damage begins.")
NO_SHAKING = _say("no_shaking", "Its local shaking is unknown.")
ONE_OUTCOME = _say(
    "one_outcome",
    "A comparison needs buildings with severe damage and buildings without. Usable rows: {severe:,} with, "
    "{others:,} without.",
)
FEW = _say(
    "few",
    "Fewer than {fewest} buildings have one of the two outcomes, so these figures and their intervals say "
    "little.",
)
TOO_MANY = _say("too_many", "At most {most:,} buildings can be validated at once. Use a random sample.")
