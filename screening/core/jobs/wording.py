"""Why a job was refused or failed. Stored as messages, so that each reads in either language."""

from codes.wording import phrase

TOO_BIG = phrase(
    "jobs.too_big",
    "This asks for {size:,} {unit}; the limit for one job is {limit:,}. Split it into smaller parts.",
)
NOTHING_TO_DO = phrase("jobs.nothing_to_do", "There is nothing to work on.")
NOT_ALLOWED = phrase("jobs.not_allowed", "The person who started this job is no longer allowed to run it.")
UNKNOWN_KIND = phrase(
    "jobs.unknown_kind", "The worker does not know this kind of job. It may be running another version."
)
CRASHED = phrase(
    "jobs.crashed",
    "The program met an unexpected error. Whoever runs the server can find it in the log under {uid}.",
)
WORKER_DIED = phrase(
    "jobs.worker_died",
    "The worker stopped during each of {attempts} attempts. Memory may have run out: try a smaller job.",
)
TIMED_OUT = phrase(
    "jobs.timed_out",
    "The job was stopped at its time limit of {minutes:,} min. What it had saved is kept. Try a smaller job.",
)
REASONS = phrase("jobs.reasons", "{reasons}")
