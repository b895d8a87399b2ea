"""What the fault-zone check says."""

from codes.ground.declare import phrases
from codes.wording import Message

SAY = phrases(
    "fault.say",
    whose_rule=(
        "This is Iran's 2020 directive for construction in fault zones, written for new buildings. In "
        "Thailand it is advice, not law."
    ),
    clause="Iranian directive, clause {clause}",
    formula="Iranian directive, clause {clause}: {formula}",
    stated="Stated for this fault",
    needed="Give this, or a design displacement from a site study.",
    magnitudes="The largest magnitude, {largest:.2f}, must be above min_magnitude, {smallest:g}.",
    barred=(
        "A building of this importance is barred from this zone: use another site, or move this use "
        "elsewhere."
    ),
    needs_special="General measures are not enough here: take the special measures.",
    on_trace=(
        "A building under {least} m from an active trace cannot be outside its zone. Check the distance."
    ),
    needs_mat="Put the whole building on a mat foundation.",
)

VERDICTS = phrases(
    "fault.verdict",
    **{
        "none": "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. No building was checked.",
        "exempt": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The directive sets no limits on a "
            "building of low importance."
        ),
        "outside": "The building is outside the fault zone.",
        "zone_unknown": (
            "It is not known whether the building is inside the fault zone, where these limits apply. Find "
            "out from an official map or a site study."
        ),
        "pass": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The building is within the limits, "
            "provided that the listed measures are taken."
        ),
        "fail": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The building is outside the limits "
            "and needs a detailed evaluation."
        ),
        "unknown": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. Too little is known of the building "
            "to say whether it is within the limits."
        ),
    },
)

ZONES = phrases(
    "fault.zone",
    low="low",
    medium="medium",
    high="high",
    very_high="very high",
)

STEPS = phrases(
    "fault.step",
    max_displacement="Maximum displacement Dmax (m)",
    max_magnitude="Largest magnitude Mmax",
    rigidity="Rigidity of the crust (GPa)",
    moment_rate="Moment rate Mo (10^15 N·m a year)",
    a="Gutenberg-Richter a for b = {b:g}, by an integral in place of the directive's sum",
    design_magnitude="Design magnitude M, once in {years:,.0f} years",
    design_displacement="Design displacement d (m)",
    comparison="For comparison, d for any mechanism (m)",
    governing="The site study's d is larger, so it stands for Dmax (m)",
    zone="Hazard class of the zone",
    max_storeys="Most storeys allowed",
    min_gap_m="Smallest gap allowed (m)",
    fill_m="Granular fill under the mat (m)",
)

CHECKS = phrases(
    "fault.check",
    in_zone="Inside the fault zone",
    importance="Importance allowed in this zone",
    measures="Level of measures",
    storeys="Number of storeys",
    gap="Gap to soil and neighbours",
    plan="Plan at most 40 m long",
    foundation="Mat foundation",
    setback="At least 5 m from an active trace",
)

ADVICE = phrases(
    "fault.advice",
    extrapolated=(
        "The design magnitude, {magnitude:.2f}, is outside the formula's range of {low} to {high}, so the "
        "displacement is extrapolated."
    ),
    comparison="The formula for any mechanism gives {d:.2f} m, and a hazard class of {zone}.",
    by_distance=(
        "The zone was not given, so the distance decided: inside up to {near} m from the trace, and outside "
        "from {far} km (our own decision)."
    ),
    if_inside="Inside the zone, the building would miss these limits: {checks}.",
    unusual_b="b is outside the usual range of 0.8 to 1.2: check it.",
    short_return=(
        "The return period is under the directive's 475 years, so the displacement is too small for design."
    ),
    near_trace=(
        "The building is under 5 m from an active trace. The directive sets no setback in this case, but we "
        "advise one (our own decision)."
    ),
    high_importance=(
        "Our copy of Table 2 both bars high importance from medium and low zones and admits it with special "
        "measures. We follow the second reading. The directive gives no return period for such a building: "
        "consider one longer than 475 years."
    ),
    stricter_gap=(
        "Our copy of Table 2 gives a gap of d for special measures in a high zone. We use 1.4 d, like its "
        "other rows (our own decision)."
    ),
    rotation=(
        "If the foundation rotates more than 1/300 between two columns, analyse and design the building for "
        "that uneven settlement (clause 11-3)."
    ),
    oblique=(
        "Fill answers vertical movement and the sliding layer horizontal movement. A fault that moves over "
        "0.10 m each way needs both (clause 10)."
    ),
    stricter_rule=(
        "On a plot partly in a zone, or in two zones, the stricter limits govern the whole building. A "
        "stricter local rule also prevails (clauses 2 and 5)."
    ),
    departures=(
        "A departure from these limits, or another remedy, needs a site study and approval by an expert "
        "committee (clauses 5 and 13)."
    ),
    avoid=(
        "A class of medium or above is a major hazard. Avoid building here if possible, and prefer parks, "
        "roads at ground level or light sports structures (clause 2)."
    ),
    bedrock="The displacements are at bedrock; a study may correct them for the soil above (clause 4-3).",
)


def clause(number: str, formula: str | None = None) -> Message:
    """A1-2 is part 2 of appendix 1."""
    return SAY["formula"](clause=number, formula=formula) if formula else SAY["clause"](clause=number)
