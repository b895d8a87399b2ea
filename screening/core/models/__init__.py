from screening.core.models.immutable import Immutable
from screening.core.models.jobs import ACTIVE, RETRIABLE, Job, JobQuerySet, Queue, State, Worker
from screening.core.models.tokens import ApiToken, RequestCount

__all__ = [
    "ACTIVE",
    "RETRIABLE",
    "ApiToken",
    "Immutable",
    "Job",
    "JobQuerySet",
    "Queue",
    "RequestCount",
    "State",
    "Worker",
]
