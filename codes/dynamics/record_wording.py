"""Why a ground motion file is refused."""

from codes.wording import phrase

TOO_LONG = phrase("record.too_long", "The file is too long: the most is {most:,} characters.")
NO_HEADER = phrase(
    "record.no_header", "No AT2 header was found. It needs a line such as “NPTS= 2000, DT= .0100 SEC”."
)
SEVERAL_RECORDS = phrase("record.several", "The file holds more than one record. Give each its own file.")
BAD_STEP = phrase("record.bad_step", "The time step (DT) must be given, from {least} to {most} s.")
BAD_COUNT = phrase("record.bad_count", "A record has 2 to {most:,} points, not {count:,}.")
CUT_SHORT = phrase("record.cut_short", "The header promises {promised} values, but the file has {found}.")
CUT_IN_A_NUMBER = phrase(
    "record.cut_in_a_number", "The file seems to be cut off inside its last value, {value}."
)
NOT_A_NUMBER = phrase("record.not_a_number", "Line {line}: {value} is not a number.")
NOT_ACCELERATION = phrase(
    "record.not_acceleration",
    "The header says {header}. Give accelerations, not velocities or displacements.",
)
OTHER_UNIT = phrase(
    "record.other_unit", "The header says {header}, but the values were to be read in {unit}."
)
UNKNOWN_UNIT = phrase("record.unknown_unit", "The unit must be one of: {units}.")
UNLIKELY_PEAK = phrase(
    "record.unlikely_peak",
    "Read in {unit}, the peak is {peak:.3g} g, which is no strong ground motion. Check the unit.",
)
RAGGED = phrase("record.ragged", "Line {line} has {found} values, but the first row has {expected}.")
WHICH_COLUMNS = phrase(
    "record.which_columns",
    "Line {line} has {count} columns. Head one “time” and one “acceleration”, or give two numbers a line.",
)
NO_STEP = phrase(
    "record.no_step", "One column of values needs one time step. Put a line such as “DT = 0.01” above it."
)
VERTICAL = phrase(
    "record.vertical", "Its name or header marks it as a vertical component. Only horizontal ones are used."
)
TIMES_IN_AT2 = phrase(
    "record.times_in_at2",
    "The values include a column of times. Remove the NPTS line to read it as two columns.",
)
UNEVEN = phrase("record.uneven", "Line {line}: the times must rise in equal steps. Resample the record.")
