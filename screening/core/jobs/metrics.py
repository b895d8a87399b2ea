"""The state of the jobs, in Prometheus' text format. It names no person, organisation or building."""

import sqlite3
from contextlib import closing

import redis
from django.conf import settings
from django.db.models import Count, F, Max, Sum
from django.db.models.functions import Coalesce, Now
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric, SummaryMetricFamily
from prometheus_client.registry import Collector
from redis.backoff import NoBackoff
from redis.retry import Retry

from screening.core.jobs.kinds import kinds
from screening.core.models import Job, Queue, State, Worker


def ping_redis() -> None:
    """Tries once, briefly, and raises if there is no answer."""
    once = Retry(NoBackoff(), 0)
    with redis.Redis.from_url(
        settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2, retry=once
    ) as client:
        client.ping()


def metrics_text() -> str:
    return generate_latest(_JobCollector()).decode()


class _JobCollector(Collector):
    def collect(self) -> list[Metric]:
        broker = GaugeMetricFamily("quakescreen_broker_up", "1 if the broker answers.", _broker_answers())
        return [_jobs(), *_queues(), *_durations(), broker]


def _jobs() -> Metric:
    jobs = _gauge("jobs", "Jobs by kind and state.", "kind", "state")
    rows = Job.objects.values_list("kind", "state").annotate(Count("id"))
    # Zeros too: an alert cannot see a rise in a series that did not exist.
    counts = {(kind, state): 0 for kind in kinds() for state in State.values}
    counts |= {(kind, state): count for kind, state, count in rows}
    for labels, count in sorted(counts.items()):
        jobs.add_metric(labels, count)
    return jobs


def _queues() -> list[Metric]:
    depth = _gauge("queue_depth", "Jobs waiting.", "queue")
    oldest = _gauge("queue_oldest_wait_seconds", "The longest present wait.", "queue")
    workers = _gauge("workers", "Workers lately heard from.", "queue")
    # A job that was queued again has waited only since its last sign of life.
    waited = Now() - Coalesce("heartbeat_at", "created_at")
    for queue in Queue.values:
        waiting = Job.objects.filter(state=State.WAITING, queue=queue)
        found = waiting.aggregate(n=Count("id"), wait=Max(waited))
        depth.add_metric([queue], found["n"])
        oldest.add_metric([queue], max(0, found["wait"].total_seconds()) if found["wait"] else 0)
        workers.add_metric([queue], Worker.objects.alive().filter(queue=queue).count())
    return [depth, oldest, workers]


def _durations() -> list[Metric]:
    durations = SummaryMetricFamily(
        "quakescreen_job_duration_seconds", "Running time of finished jobs.", labels=["kind"]
    )
    longest = _gauge("job_longest_seconds", "The slowest finished job.", "kind")
    took = F("finished_at") - F("started_at")
    done = Job.objects.filter(state=State.DONE, started_at__isnull=False, finished_at__isnull=False)
    rows = done.values_list("kind").annotate(n=Count("id"), sum=Sum(took), max=Max(took)).order_by("kind")
    for kind, count, total, most in rows:
        durations.add_metric([kind], count, total.total_seconds())
        longest.add_metric([kind], most.total_seconds())
    return [durations, longest]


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


def _gauge(name: str, meaning: str, *labels: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"quakescreen_{name}", meaning, labels=labels)
