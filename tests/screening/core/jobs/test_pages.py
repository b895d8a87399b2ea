from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from screening.buildings.models import Building
from screening.core.jobs.control import submit
from screening.core.jobs.supervisor import sweep
from screening.core.models import Job
from tests.job_kinds import SIMULATION
from tests.workers import run_here


@pytest.fixture
def job(engineer):
    return submit(SIMULATION, engineer, {}, 1)


def test_outsiders_and_strangers_reach_nothing(job, outsider, client_of):
    url = run_here(job).get_absolute_url()
    for method, path in (("get", ""), ("get", "download/"), ("post", "cancel/"), ("post", "retry/")):
        assert getattr(client_of(outsider), method)(url + path).status_code == 404
        assert "sign-in" in getattr(Client(), method)(url + path).url
    assert url not in client_of(outsider).get("/jobs/").text


def test_only_the_owner_or_an_admin_cancels_and_retries(job, engineer, officer, admin, client_of):
    for user, verb, status, state in (
        (officer, "cancel", 403, "waiting"),
        (engineer, "cancel", 302, "cancelled"),
        (officer, "retry", 403, "cancelled"),
        (admin, "retry", 302, "waiting"),
    ):
        assert client_of(user).post(f"{job.get_absolute_url()}{verb}/").status_code == status
        assert Job.objects.get().state == state


def test_a_finished_job_is_neither_cancelled_nor_retried(job, engineer, client_of):
    url = run_here(job).get_absolute_url()
    assert "already ended" in client_of(engineer).post(url + "cancel/", follow=True).text
    assert "Only a failed" in client_of(engineer).post(url + "retry/", follow=True).text
    assert Job.objects.get().state == "done"


def test_the_file_is_its_makers_until_it_expires(job, engineer, manager, client_of):
    url = job.get_absolute_url() + "download/"
    assert client_of(engineer).get(url).status_code == 404
    run_here(job)
    sweep()
    assert client_of(engineer).get(url).getvalue() == b"result"
    assert client_of(manager).get(url).status_code == 403
    Job.objects.update(finished_at=timezone.now() - timedelta(days=8))
    sweep()
    assert not default_storage.exists(job.output.name)
    assert "deleted after 7 days" in client_of(engineer).get(job.get_absolute_url()).text


def test_a_refusal_gives_its_reason_and_a_crash_hides_its_detail(engineer, client_of):
    refused = run_here(submit(SIMULATION, engineer, {"fault": "refuse"}, 1))
    crashed = run_here(submit(SIMULATION, engineer, {"fault": "crash"}, 1))
    assert [(each.state, each.crashed) for each in (refused, crashed)] == [
        ("failed", False),
        ("failed", True),
    ]
    assert "No columns were counted" in client_of(engineer).get(refused.get_absolute_url()).text
    page = client_of(engineer).get(crashed.get_absolute_url()).text
    assert "unexpected error" in page
    assert "private detail" not in page


def test_a_disabled_persons_job_does_not_run(job, engineer):
    engineer.is_active = False
    engineer.save()
    assert run_here(job).summary["reasons"] == [{"$": "jobs.not_allowed"}]


def test_a_double_click_starts_one_job(building, officer, client_of):
    first, second = (client_of(officer).post("/jobs/rescore/", {"query": "province=57"}) for _ in range(2))
    assert first.url == second.url == Job.objects.get().get_absolute_url()


def test_a_manager_cannot_rescore(building, manager, client_of):
    assert client_of(manager).post("/jobs/rescore/").status_code == 403
    assert "/jobs/rescore/" not in client_of(manager).get("/buildings/").text


@pytest.mark.parametrize(
    ("query", "reason"),
    [("", "limit for one job is 1,000"), ("risk=x", "cannot be used (risk)"), ("q=none", "nothing to work")],
)
def test_refusals_return_to_the_list(organisation, manager, client_of, query, reason):
    Building.objects.bulk_create(Building(organisation=organisation, reference=n) for n in range(1001))
    assert reason in client_of(manager).post("/jobs/reports/", {"query": query}, follow=True).text
    assert not Job.objects.exists()


def test_the_list_is_paged_and_its_queries_do_not_grow(job, engineer, client_of):
    client = client_of(engineer)
    with CaptureQueriesContext(connection) as few:
        client.get("/jobs/")
    before = len(few)
    for size in range(2, 53):
        submit(SIMULATION, engineer, {}, size)
    with CaptureQueriesContext(connection) as many:
        assert job.get_absolute_url() not in client.get("/jobs/").text
    assert len(many) == before
    assert job.get_absolute_url() in client.get("/jobs/?page=2").text
