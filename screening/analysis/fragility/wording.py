"""What the jobs say. Stored jobs name these keys."""

from codes.wording import phrase

NOT_SURVEYED = phrase("curves.not_surveyed", "It has no current survey.")
WHOLE_CAMPUS = phrase("curves.whole_campus", "It is a record of a whole campus, not of one building.")
ABOUT = phrase("curves.about", "{subject}: {why}")
BOTH = phrase("curves.both", "{first} {second}")
CRASHED = phrase("curves.crashed", "The simulation failed. Whoever runs the server can find why in the log.")
GONE = phrase("curves.gone", "The building or its survey was removed before the run ended.")
NO_SUITE = phrase("curves.no_suite", "The suite of records was not found.")
SUITE_RETIRED = phrase(
    "curves.suite_retired",
    "Its curves were left as they are: their records are retired. Choose others to run it again.",
)
EDIT_OUTDATED = phrase(
    "curves.edit_outdated",
    "The model that {name} edited is kept, but the surveyed structure has changed since. Check the model "
    "on the building's page.",
)
RAN = phrase("curves.ran", "Buildings with curves: {made:,} of {asked:,}. New simulations: {computed:,}.")
EXPORTED = phrase("curves.exported", "Buildings in the file: {count:,}.")
NONE_EXPORTED = phrase("curves.none_exported", "None of these buildings has curves that this file can hold.")
STALE = phrase("curves.stale", "Its curves are stale: the survey or the method has changed. Run it again.")
NOT_FITTED = phrase("curves.not_fitted", "A damage state has no fitted curve, and OpenQuake needs all four.")
