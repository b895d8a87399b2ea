"""Phrases that only older stored results and revisions name. They are declared so that those still read."""

from codes.wording import phrase

phrase(
    "facts.vertical_understated.moderate",
    "The features recorded make a moderate vertical irregularity, but the surveyor judged there to be "
    "none. The surveyor's judgement is used.",
)
phrase(
    "facts.vertical_understated.severe",
    "The features recorded make a severe vertical irregularity, but the surveyor judged it to be less. "
    "The surveyor's judgement is used.",
)
phrase(
    "facts.plan_understated",
    "The features recorded make a plan irregularity, but the surveyor judged there to be none. "
    "The surveyor's judgement is used.",
)
phrase(
    "next.reconcile",
    "Look again at the irregularities: the overall judgement is milder than the features recorded.",
)
phrase(
    "facts.short_columns_unstated",
    "A short column area is given, but “Short columns” is not answered yes, so methods that ask only that "
    "question do not count them.",
)
phrase(
    "ncree.no_short_area",
    "Short columns were seen, but their area is given as 0, so the score does not reflect them.",
)
phrase("risk.vote", "Score {score}")
phrase("risk.middle", "Middle level")
phrase("risk.middle_rule", "The middle of the levels above; the higher when there are two")
phrase("risk.none_scored", "No method could be scored")
phrase("risk.not_shown", "Not low until FEMA P-154 is scored")
phrase(
    "verdict.medium_unfinished",
    "The facts so far point to a medium earthquake risk, but it could be higher, so the survey must "
    "be finished.",
)
phrase(
    "bridge_files.summary",
    "Bridges: {added:,} new, {updated:,} changed, {unchanged:,} unchanged. "
    "Rows: {good:,} good, {refused:,} refused.",
)
