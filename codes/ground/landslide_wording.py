"""What the landslide check says."""

from codes.ground.declare import phrases

SAY = phrases(
    "landslide.say",
    whose_rule=(
        "This is Japan's structural method for buildings in special landslide warning zones. In Thailand it "
        "is advice, not law."
    ),
    clause="Japanese method, part 3, {member} {item}",
    stated="Stated for this site",
    force="Debris force w (kPa)",
    height="Debris height h (m)",
    required="{check}: area needed (mm²/m)",
    column_pct="Column's tension steel needed (%), provisional",
    beam_pct="Beam's tension steel needed (%), provisional",
    both="Give a buttress with its footing, or a frame, but not both.",
    too_high=(
        "The method's steel tables stop at 2.0 m of debris. Have an engineer make a structural calculation."
    ),
    no_divisor=(
        "For debris over 1.0 m, the divisor for the wall's vertical steel is missing from our copy. Enter "
        "it from Table 19 of the original. Lower debris already needs {least:,.0f} mm²/m."
    ),
    beyond_table=(
        "The frame table stops at 1.1 m of debris and 150 kPa. Use buttresses, or have an engineer make a "
        "structural calculation."
    ),
    stem_follows="Once the wall or buttress is thickened, the footing stem needs at least {limit:g} mm too.",
    close_opening="Close the opening, or leave only a vent framed by bars of at least 12 mm.",
)

MEMBERS = phrases(
    "landslide.member",
    wall="wall",
    buttress="buttress",
    footing="footing",
    frame="frame",
)

VERDICTS = phrases(
    "landslide.verdict",
    **{
        "pass": "All {total} checks pass, provided that the conditions in the advice hold.",
        "fail": "Failed: {count} of {total} checks. The building needs a detailed evaluation.",
        "unknown": (
            "Undecided: {count} of {total} checks. None fails, but the building is not shown to be safe."
        ),
    },
)

CHECKS = phrases(
    "landslide.check",
    concrete="Concrete strength",
    wall_thickness="Wall thickness",
    wall_height="Wall height",
    wall_openings="Wall openings",
    wall_vertical_steel="Wall's vertical steel",
    wall_horizontal_steel="Wall's horizontal steel",
    buttress_spacing="Buttress spacing",
    buttress_thickness="Buttress thickness",
    buttress_vertical_steel="Buttress's vertical steel",
    buttress_horizontal_steel="Buttress's horizontal steel",
    footing_stem="Footing stem as thick as wall and buttress",
    footing_slab="Footing slab",
    footing_steel="Footing's main steel",
    footing_cross_steel="Footing's cross steel",
    frame_storey="Storey height",
    frame_column="Columns (provisional table)",
    frame_ties="Column ties",
    frame_beam="Beams (provisional table)",
    frame_foundation="Frame's foundation",
)

ADVICE = phrases(
    "landslide.advice",
    no_support="Nothing is given that holds the wall up. Describe its buttress and footing, or its frame.",
    unused_footing="The footing was not checked: a frame has its own foundation inputs.",
    unused_divisor="The wall steel divisor was not used: it is for debris over 1.0 m and up to 2.0 m.",
    # Only saved checks name this one.
    doubtful_divisor=(
        "The divisor given is over 0.159, so it asks for less steel than lower debris would. Check it."
    ),
    buttress=(
        "Each buttress must have no openings, be as high as the wall, and stand behind it at right angles."
    ),
    provisional=(
        "The frame table is provisional: our copy is scrambled, and we reconstructed which height goes with "
        "which force. We use the first column that covers both (our own decision)."
    ),
    beams=(
        "Beams and foundation beams must have both top and bottom bars, and foundation beams a stirrup "
        "ratio of at least 0.2%."
    ),
    other_method=(
        "The source has a second method for walls without buttresses. It is missing from our copy, so "
        "whether it would pass is unknown."
    ),
    reinforced=(
        "The wall, its supports and the foundation must all be reinforced concrete. Masonry does not count."
    ),
    scope=(
        "The method is for a sliding mass of earth, not a debris flow or a cliff collapse. Our copy calls w "
        "both the moving and the piled-up force: use the larger."
    ),
)
