"""What the frame model says."""

from codes.ground.declare import phrases

# How a column reaches each state. The keys are the `mode` of a result.
MODES = phrases(
    "frame.mode",
    **{"yield": "main bars yield"},
    wide_cracks="cracks open to about 1 mm",
    spalling="cover spalls",
    core_damage="the core is damaged",
    bar_damage="a bar buckles or breaks",
    core_crushing="a column's core crushes",
    bar_rupture="a column's bars rupture",
    shear="a column fails in shear",
    flexure_shear="a yielded column sways until it loses its shear strength",
    sway="the storey sways to collapse",
)
# Why an analysis gave no answer. The keys are the `reason` of a run.
REASONS = phrases(
    "frame.reason",
    not_converged="did not converge, even in smaller steps",
    time_limit="ran out of time",
    crashed="stopped unexpectedly",
)
SAY = phrases(
    "frame.say",
    install=(
        "The detailed frame needs OpenSeesPy. With Docker Compose, set DETAILED_FRAME=1 and build again. "
        "Otherwise run pip install openseespy in the app's Python environment (on Debian, also apt-get "
        "install libblas3 liblapack3). Then restart the server and its workers."
    ),
    overloaded="The columns cannot carry the frame's own weight. Check their sizes and the floor weight.",
    stopped="The analysis {reason}.",
    no_site=(
        "Give a province and district, Ss and S1, or a basin zone, with some shaking to scale records to."
    ),
    count="Give 1 to {most} values.",
    too_many_members=(
        "The frame has {count:,} columns and beams; the most is {most:,}. Model one block between joints."
    ),
    too_large_here=(
        "This is too much to run while you wait: {count:,} columns and beams, where the most is {most:,}. "
        "Run it as a job, from the building's detailed frame page."
    ),
    too_slow_here=(
        "This did not finish in {seconds} s. Run it as a job, from the building's detailed frame page."
    ),
    beyond="The frame has only {most} of these.",
    reversed="The last storey is below the first.",
    needs_direction="Give the direction with a line or a bay.",
    no_column="No row covers the column of storey {storey} at x line {x}, y line {y}.",
    no_beam="No row covers the beam along {way} above storey {storey}, line {line}, bay {bay}.",
    bars_do_not_fit="These bars do not fit inside the cover and ties.",
    no_room="This leaves under {least} m clear between the members.",
    too_thin="Give 0 for no panel, or at least {least} mm.",
    too_big="There is room for only {most:.2f} m.",
    half_opening="Give both the opening's width and its height.",
    runs_missing="The runs are not one for each planned record and intensity.",
    unconverged=(
        "{count} of {total} analyses gave no answer ({reasons}). Each is counted as DS4, so the curves may "
        "overstate the damage."
    ),
    push_unfinished=(
        "The pushover along {way} did not converge before DS4. Its curve stops early and may miss the peak."
    ),
    fails="Along {way} the frame peaks at {peak:,.0f} kN and fails in storey {storey}: {mode}.",
    both="{x} {y}",
    limits=(
        "The frame follows Panyaroj (2023), with formulas for shear, confinement and infill that are "
        "recalled, not checked. It leaves out failure of joints, splices, beams in shear and foundations, "
        "and the shear that a full-height panel puts into a column's ends."
    ),
    period="Period along {way}, before cracking (s)",
    strength="Peak base shear along {way} (kN)",
)
# What a frame started from a survey assumes.
NOTES = phrases(
    "frame.note",
    guessed=(
        "The survey has no drawings. The grid, beams, bars, ties and the places of walls are our guesses: "
        "replace them with measured ones."
    ),
    unknown="{fact}: not in the survey, so a usual value is assumed.",
    changed="{fact}: the frame could not match the survey's value. Check it.",
    left_out="{fact}: the survey records this, but the starting frame does not show it.",
    not_a_frame=(
        "The model is a concrete frame with masonry infill. It has no concrete walls, steel or timber, so it "
        "may not describe this building."
    ),
    no_walls="The survey gives no walls along {way}, so the frame has none. Add any that stand.",
    soft="Soft storey: the ground storey is left open, with walls above it.",
    short="Short columns: a part-height wall is put along the first line in x. Move it to where it stands.",
)
