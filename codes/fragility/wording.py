"""What a fragility run says."""

from codes.wording import Phrase, phrase


def _say(key: str, en: str) -> Phrase:
    return phrase(f"fragility.{key}", en)


NEEDED = _say("needed", "The simulation needs this: {fact}.")
WALLS_NEEDED = _say(
    "walls_needed", "The simulation needs the ground storey's wall areas. Give 0 where there are none."
)
TOO_TALL = _say("too_tall", "Only for buildings of up to {storeys} storeys.")
ODD_HEIGHT = _say(
    "odd_height",
    "The simulation covers storeys {lowest:g} to {highest:g} m high. Check the height and the storeys.",
)
ODD_FLOOR = _say(
    "odd_floor", "This makes each floor too small or too large to simulate. Check the area and the storeys."
)
NO_MEMBERS = _say(
    "no_members",
    "The columns and concrete walls in direction {way} are too few to hold up the floors. Check their areas.",
)
NO_SITE = _say("no_site", "The simulation needs a province or district, or ss with s1, or a basin_zone.")
NO_SHAKING = _say("no_shaking", "The site's design earthquake is too weak to measure damage against.")
NO_RECORDS = _say("no_records", "The suite has no records.")
STILL_RECORD = _say("still_record", "Record {number} has no motion, so it cannot be scaled.")
LIMITS_COUNT = _say("limits_count", "Give one set of drift limits for each of the {storeys} storeys.")
BUCKLES = _say(
    "buckles", "A storey buckles under the building's own weight. Check the units of the masses and springs."
)
LIMITS_ORDER = _say("limits_order", "Each state's drift limit must be above the one before.")

HEIGHT = _say("height", "The height is not known: each storey is taken as {height:g} m (our own decision).")
MATERIALS = _say(
    "materials",
    "Concrete and bars are not surveyed: {mpa:g} MPa concrete is used, and ties usual for “{design}” "
    "(our own decision).",
)
SHORT_SHARE = _say(
    "short_share",
    "The short columns were not measured: they are taken as {percent}% of the columns (our own decision).",
)
SOFT_STOREY = _say(
    "soft_storey", "Soft storey: masonry walls are counted only above the ground storey (our own decision)."
)
TALL = _say(
    "tall",
    "Above {storeys} storeys this model is rough: it leaves out the bending of the building as a whole.",
)
EDITED = _say("edited", "The model was supplied by hand: of the survey, only the site is used.")
WIDENED = _say(
    "widened",
    "The chances include the model's own uncertainty (beta {beta:g}, recalled from FEMA P-695). The fitted "
    "curves and their bands hold only the differences between records, so they are steeper.",
)
COUNTED = _say("counted", "No curve fits {states}. Its chance is estimated from the counts of records.")
FEW_RECORDS = _say(
    "few_records", "Records in the suite: {count}. With fewer than {fewest}, the curves are rough."
)
SCALED_FAR = _say(
    "scaled_far",
    "To match the design earthquake, {count} of {records} records were scaled up or down more than "
    "{most:g} times. Such records may not resemble the site's shaking.",
)
SYNTHETIC = _say(
    "synthetic", "{count} synthetic records, made to match the site's spectrum; not real earthquakes"
)
SUPPLIED = _say("supplied", "Supplied records ({count}), scaled to the site's spectrum")

OURS = _say("ours", "The storey model")
TIES = _say("ties", "Area ratio of column ties")
AXIAL = _say("axial", "Axial load ratio at the ground")
PERIOD = _say("period", "First period, {way} (s)")
STRENGTH = _say("strength", "Peak base shear over weight, {way}")
SEVERE_DRIFT = _say("severe_drift", "Ground-storey drift at DS3, {way} (%)")
DEMAND = _say("demand", "Sa at the longer period, at DBE (g)")
DYNAMIC_SPECTRUM = _say("dynamic_spectrum", "DPT 1301/1302-61, the spectrum for dynamic analysis")
PUSHOVER = _say("pushover", "The pushover")
COLUMN_TESTS = _say("column_tests", "ACI 369 column tests, and the factors above")

# The constants that a result shows: each one's label, and its source where that is not ours.
CONSTANTS: dict[str, tuple[Phrase, str | None]] = {
    name: (_say(f"constant.{name}", en), source)
    for name, en, source in [
        ("floor_weight_kpa", "Weight of a floor (kPa)", None),
        ("column_mpa", "Strength of columns (MPa)", None),
        ("short_column_mpa", "Strength of short columns (MPa)", "JBDPA"),
        ("infill_mpa", "Strength of solid masonry (MPa)", None),
        ("infill_opening", "Factor for masonry with openings", "Al-Chaar (2002)"),
        ("infill_residual_drift", "Drift at which masonry fails", "Sassun (2016)"),
        ("wall_solid_mpa", "Solid concrete walls, at most (MPa)", "NCREE"),
        (
            "wall_open_mpa",
            "Pierced concrete walls, at most (MPa)",
            "NCREE",
        ),
        ("wall_severe_drift", "Drift of concrete walls at DS3", "ASCE 41"),
        ("residual_force", "Share of strength left after failure", "ASCE 41"),
        ("deterioration_force", "Strength factor for deterioration", "JBDPA"),
        (
            "severe_vertical_force",
            "Strength factor, severe vertical irregularity",
            "ASCE 7",
        ),
        (
            "moderate_vertical_force",
            "Strength factor, moderate vertical irregularity",
            None,
        ),
        ("damping", "Damping ratio", "ASCE 7"),
        ("torsion_drift", "Drift factor for twisting", "ASCE 7"),
        ("other_plan_drift", "Drift factor for an irregular plan", None),
        ("pounding_drift", "Drift factor for pounding", None),
    ]
}
