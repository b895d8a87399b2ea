"""The state of the jobs, in Prometheus' text format. It names no person, organisation or building."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing

import redis
from django.conf import settings
from django.db.models import Count, F, Max, Sum
from django.db.models.functions import Coalesce, Now

from screening.jobs.kinds import kinds
from screening.jobs.models import Job, Queue, State, Worker
from screening.operations.broker import ping_redis

Sample = tuple[dict[str, str], float]


def metrics_text() -> str:
    return "".join([_jobs(), _queues(), _durations(), _workers()])


def _jobs() -> str:
    rows = Job.objects.values_list("kind", "state").annotate(Count("id"))
    # Zeros too: an alert cannot see a rise in a series that did not exist.
    counts = {(kind, state): 0 for kind in kinds() for state in State.values}
    counts |= {(kind, state): count for kind, state, count in rows}
    samples = [({"kind": kind, "state": state}, count) for (kind, state), count in sorted(counts.items())]
    return _gauge("jobs", "Jobs by kind and state.", samples)


def _queues() -> str:
    depths: list[Sample] = []
    waits: list[Sample] = []
    # A job that was queued again has waited only since its last sign of life.
    waited = Now() - Coalesce("heartbeat_at", "created_at")
    for queue in Queue.values:
        found = Job.objects.filter(state=State.WAITING, queue=queue).aggregate(
            n=Count("id"), wait=Max(waited)
        )
        depths.append(({"queue": queue}, found["n"]))
        waits.append(({"queue": queue}, max(0, found["wait"].total_seconds()) if found["wait"] else 0))
    return _gauge("queue_depth", "Jobs waiting.", depths) + _gauge(
        "queue_oldest_wait_seconds", "The longest present wait.", waits
    )


def _durations() -> str:
    took = F("finished_at") - F("started_at")
    done = Job.objects.filter(state=State.DONE, started_at__isnull=False, finished_at__isnull=False)
    rows = list(
        done.values_list("kind").annotate(n=Count("id"), sum=Sum(took), max=Max(took)).order_by("kind")
    )
    name = "job_duration_seconds"
    lines = [_heading(name, "summary", "Running time of finished jobs.")]
    for kind, count, total, _longest in rows:
        lines.append(_line(f"{name}_sum", {"kind": kind}, total.total_seconds()))
        lines.append(_line(f"{name}_count", {"kind": kind}, count))
    longest = [({"kind": kind}, most.total_seconds()) for kind, _count, _total, most in rows]
    return "".join(lines) + _gauge("job_longest_seconds", "The slowest finished job.", longest)


def _workers() -> str:
    alive = [({"queue": queue}, Worker.objects.alive().filter(queue=queue).count()) for queue in Queue.values]
    return _gauge("workers", "Workers lately heard from.", alive) + _gauge(
        "broker_up", "1 if the broker answers.", [({}, int(_broker_answers()))]
    )


def _broker_answers() -> bool:
    try:
        if settings.REDIS_URL:
            ping_redis()
        else:
            with closing(sqlite3.connect(settings.EMBEDDED_BROKER, timeout=2)) as broker:
                broker.execute("SELECT count(*) FROM sqlite_master")
    except (redis.RedisError, sqlite3.Error, OSError):
        return False
    return True


def _gauge(name: str, meaning: str, samples: Iterable[Sample]) -> str:
    return _heading(name, "gauge", meaning) + "".join(_line(name, *sample) for sample in samples)


def _heading(name: str, kind: str, meaning: str) -> str:
    return f"# HELP quakescreen_{name} {meaning}\n# TYPE quakescreen_{name} {kind}\n"


def _line(name: str, labels: dict[str, str], value: float) -> str:
    # Label values are names from our own code, so need no escaping.
    listed = ",".join(f'{label}="{text}"' for label, text in labels.items())
    return f"quakescreen_{name}{f'{{{listed}}}' if listed else ''} {round(value, 3)}\n"
