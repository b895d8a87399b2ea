"""What the base-shear calculation says."""

from codes.ground.declare import phrases

SAY = phrases(
    "shear.say",
    whose_rule=(
        "This is Thailand's Ministerial Regulation of B.E. 2550 (2007). The 2564 regulation has replaced "
        "it, so use it for buildings permitted from late 2007 to 2021, not for new design."
    ),
    clause="Regulation 2550, clause {clause}: {formula}",
    stated="Stated for this building",
    needs_width="Give the width, or the period.",
    needs_live="A warehouse needs the live load of every storey.",
    drift="Storey {storey}: drift at most 0.5% of its height",
    too_flexible=(
        "Storey {storey} drifts {percent:.3f}% of its height: raise its stiffness to at least "
        "{stiffness:,.0f} kN/m."
    ),
    no_stiffness="Storey {storey} has no stiffness, so its drift cannot be checked.",
)

VERDICTS = phrases(
    "shear.verdict",
    **{
        "none": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Drift was not checked, as no stiffness "
            "was given."
        ),
        "pass": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Every storey's drift is within the "
            "limit; strength is not checked."
        ),
        "fail": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Drift is over the limit: the building "
            "needs a detailed evaluation."
        ),
        "unknown": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. The drift of some storeys is unknown."
        ),
    },
)

STEPS = phrases(
    "shear.step",
    period="Period T (s)",
    c="Coefficient C",
    tower="C after the water tower's limits on K × C",
    s="Soil coefficient S",
    cs="C × S, within its cap",
    z="Seismic intensity Z",
    i="Importance I",
    k="Structural coefficient K",
    w="Weight W (kN)",
    v="Base shear V (kN)",
    top="Extra force at the top Ft (kN)",
    force="Force on top of storey {storey} (kN)",
)

ADVICE = phrases(
    "shear.advice",
    dual=(
        "K = 0.80 holds only if the frame alone carries 25% of the force, the walls or bracing alone carry "
        "all of it, and together they share it by stiffness (clause 9)."
    ),
    water_tower=(
        "K = 2.5 is for a braced tower on at least four columns that does not stand on a building (clause 9)."
    ),
    ductile_frame=(
        "K = 0.67 needs full ductile detailing. A frame with only limited ductility takes K = 1.0 (clause 9)."
    ),
    basin_soil=(
        "The regulation gives the provinces of area 1 as its example of very soft soil (clause 12). Confirm "
        "a firmer soil with borings."
    ),
    regular=(
        "The static method is for regular buildings. An irregular one needs a dynamic analysis by a senior "
        "licensed engineer (clause 5)."
    ),
    members=(
        "Design each member for earthquake or wind, whichever is greater, and detail it for at least "
        "limited ductility (clause 4). Run this for both directions."
    ),
    roots=(
        "Our copy of the regulation lost parts of the formulas for T and C, square roots included. They are "
        "recalled, not checked."
    ),
)
