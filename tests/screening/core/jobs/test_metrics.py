import io
import socket
import uuid
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from config import environment
from screening.core.jobs.control import retry
from screening.core.models import Job, Worker

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]
TOKEN = "a-token-of-twenty-letters"


def figures():
    call_command("metrics", stdout=(output := io.StringIO()))
    lines = [line.split() for line in output.getvalue().splitlines() if not line.startswith("#")]
    return {name.removeprefix("quakescreen_"): float(value) for name, value in lines}


def ago(hours):
    return timezone.now() - timedelta(hours=hours)


def job(user, made=0, **fields):
    row = Job.objects.create(organisation=user.organisation, user=user, kind="trial", size=1, **fields)
    Job.objects.filter(pk=row.pk).update(created_at=ago(made))
    return row


def test_counts_waits_durations_and_workers(engineer):
    job(engineer, queue="long", made=5)
    job(engineer, queue="long", made=1)
    for hours in (2, 4):
        job(engineer, queue="short", state="done", started_at=ago(hours), finished_at=ago(1))
    for queue, hours in (("short", 0), ("long", 1)):
        Worker.objects.create(uid=uuid.uuid4(), queue=queue, seen_at=ago(hours))
    expected = {
        'jobs{kind="trial",state="waiting"}': 2,
        'jobs{kind="trial",state="done"}': 2,
        'jobs{kind="rescore",state="failed"}': 0,
        'queue_depth{queue="long"}': 2,
        'queue_depth{queue="short"}': 0,
        'queue_oldest_wait_seconds{queue="long"}': 5 * 3600,
        'queue_oldest_wait_seconds{queue="short"}': 0,
        'job_duration_seconds_sum{kind="trial"}': 4 * 3600,
        'job_duration_seconds_count{kind="trial"}': 2,
        'job_longest_seconds{kind="trial"}': 3 * 3600,
        'workers{queue="short"}': 1,
        'workers{queue="long"}': 0,
        "broker_up": 1,
    }
    found = figures()
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=0.02)


def test_an_old_job_run_again_starts_a_new_wait(engineer):
    retry(job(engineer, queue="short", state="failed", made=100, heartbeat_at=ago(99)), engineer)
    assert figures()['queue_oldest_wait_seconds{queue="short"}'] < 3600


def test_a_broker_that_is_away_is_reported(settings, tmp_path):
    settings.REDIS_URL, settings.EMBEDDED_BROKER = "", tmp_path / "gone" / "broker.sqlite3"
    assert figures()["broker_up"] == 0
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://127.0.0.1:{closed.getsockname()[1]}/0"
        assert figures()["broker_up"] == 0


def test_the_endpoint_is_off_without_a_token_and_takes_only_that_token(client_of, admin, settings):
    def scrape(authorization):
        return client_of(admin).get("/metrics", headers={"authorization": authorization})

    settings.METRICS_TOKEN = ""
    assert scrape("Bearer ").status_code == 404
    settings.METRICS_TOKEN = TOKEN
    assert {scrape(wrong).status_code for wrong in ("", "Bearer ", f"Bearer {TOKEN}x", "Bearer é")} == {401}
    assert "quakescreen_broker_up 1.0\n" in scrape(f"Bearer {TOKEN}").text


def test_a_short_token_stops_the_start(monkeypatch):
    monkeypatch.setenv("QUAKESCREEN_METRICS_TOKEN", "secret")
    with pytest.raises(SystemExit):
        environment.metrics_token()
