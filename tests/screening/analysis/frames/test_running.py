import os
import signal
import subprocess
import uuid
from functools import cache

import pytest
from django.urls import reverse

from codes.frame import analysis as engine
from codes.frame import process
from codes.frame.examples import tiny
from codes.frame.inputs import read_frame
from screening.accounts.models import Role
from screening.analysis.frames import queueing
from screening.analysis.models import FrameRun
from screening.core.jobs.running import claim
from screening.core.jobs.running import run as run_job
from screening.core.models import Job, State
from tests.cast import make_building, make_user
from tests.processes import wait_until
from tests.screening.analysis.fragility.runs import MEASURED, correct, run_one
from tests.screening.analysis.frames.frames import needs_opensees, save_tiny, two_records, work
from tests.workers import worker

pytestmark = needs_opensees


@pytest.fixture
def school(organisation):
    return make_building(organisation, MEASURED)


@pytest.fixture
def run(school, engineer):
    return queueing.start(save_tiny(school, engineer), engineer, two_records(engineer), 2)


@cache
def statics():
    frame = read_frame(tiny())
    return {"periods": engine.periods(frame), **{f"pushover_{w}": engine.pushover(frame, w) for w in "xy"}}


@pytest.fixture
def pushed(run):
    """With its four analyses planned."""
    FrameRun.objects.update(**statics())
    work(1)
    return run


def finished(run):
    return dict(run.analyses.filter(result__isnull=False).values_list("number", "result"))


def act(client, name, run):
    return client.post(reverse(f"frames:{name}", args=[run.version.building.uid, run.uid]), follow=True)


@pytest.mark.django_db(transaction=True)
def test_a_one_slot_worker_finishes_what_a_killed_one_left(run, tmp_path):
    one_long_slot = (tmp_path, "--queue", "long", "--concurrency", "1")
    with worker(*one_long_slot) as first:
        wait_until(lambda: finished(run), 180)
        os.killpg(first.pid, signal.SIGKILL)
    kept = finished(run)
    assert len(kept) < 4
    # A second computation would take this mark away.
    run.analyses.filter(number=1).update(result=kept[1] | {"drift": 0.0123})

    with worker(*one_long_slot):
        wait_until(lambda: not Job.objects.exclude(state=State.DONE).exists(), 180)
    run.refresh_from_db()
    assert [(each["im"], sum(each["counts"])) for each in run.output["stripes"]] == [(1, 2), (1.5, 2)]
    assert run.output["stripes"][0]["drifts"][0] == 0.0123
    assert run.output["unconverged"] == []
    assert run.pushover_x["failure"]["state"] == 4
    assert Job.objects.get().kind == queueing.PUSH


def test_a_run_fills_every_free_slot_with_few_jobs_waiting(pushed, engineer):
    assert Job.objects.filter(state=State.WAITING).count() == queueing.AHEAD
    numbers = []
    while job := claim(["long"], uuid.uuid4()):
        numbers.append(job.params["number"])
        queueing.queue_next(pushed, engineer)
        assert Job.objects.filter(state=State.WAITING).count() <= queueing.AHEAD
    assert numbers == [1, 2, 3, 4]


def test_a_cancelled_run_resumes_and_shows_beside_the_storey_model(
    pushed, school, engineer, client_of, monkeypatch, tmp_path
):
    client, shaken, shake = client_of(engineer), [], engine.shake

    def last_overruns(frame, record, intensity, plan):
        shaken.append((record.name, intensity))
        return shake(frame, record, intensity, plan, 0.001 if len(shaken) == 4 else 900)

    monkeypatch.setattr(engine, "shake", last_overruns)
    work(1)
    in_flight = claim(["long"], uuid.uuid4())
    colleague = client_of(make_user(engineer.organisation, Role.ENGINEER, "colleague"))
    assert act(colleague, "cancel", pushed).status_code == 403
    assert "Analyses done: 1 of 4" in act(client, "cancel", pushed).text
    run_job(in_flight)
    work()
    assert list(finished(pushed)) == [1]

    act(colleague, "resume", pushed)
    assert "already under way" in act(client, "resume", pushed).text
    work()
    assert shaken == [(f"burst {n}", im) for im in (1, 1.5) for n in (0, 1)]
    assert "burst 1 · 1.50 × DBE: ran out of time" in client.get(pushed.get_absolute_url()).text
    pushed.refresh_from_db()
    assert pushed.output["stripes"][1]["counts"][4] >= pushed.output["stripes"][1]["unconverged"] == 1

    def report():
        (tmp_path / "report.pdf").write_bytes(
            client.get(reverse("reports:building", args=[school.uid])).getvalue()
        )
        return subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)

    assert "1 of 4 analyses gave no answer" in client.get(school.get_absolute_url()).text
    assert "Fragility curves of the detailed frame" in report()
    run_one(school, engineer, pushed.suite)
    page = reverse("fragility:building", args=[school.uid])
    assert "Severe damage (DS3) in both models" in client.get(page).text
    assert "Severe damage (DS3) in both models" in report()
    assert "data-frame-stale" not in client.get(page).text
    correct(school, height_m=9)
    assert "data-frame-stale" in client.get(page).text


def test_a_double_click_starts_one_run_and_a_bad_count_none(school, engineer, client_of):
    client, url = client_of(engineer), reverse("frames:start", args=[school.uid, 1])
    save_tiny(school, engineer)
    assert list(client.post(url, {"stripes": 1}).context["form"].errors) == ["stripes"]
    assert client.post(url, {"stripes": 6}).url == client.post(url, {"stripes": 6}).url
    assert (FrameRun.objects.count(), Job.objects.count()) == (1, 1)


def test_without_opensees_the_pages_say_how_to_install_it(pushed, engineer, client_of, monkeypatch):
    monkeypatch.setattr(process, "find_spec", lambda name: None)
    client = client_of(engineer)
    page = client.get(pushed.version.get_absolute_url()).text
    assert "pip install" in page
    assert "Plan, storey 1" in page
    work()
    page = client.get(pushed.get_absolute_url()).text
    assert "pip install" in page
    assert "Resume the run" in page
    assert finished(pushed) == {}
    assert queueing.jobs_of(pushed).filter(state=State.FAILED).count() < 4


def test_a_run_is_not_continued_by_another_method(pushed, engineer, client_of):
    FrameRun.objects.update(model_version=0)
    work()
    page = client_of(engineer).get(pushed.get_absolute_url()).text
    assert "Start a new run" in page
    assert "Resume the run" not in page
    assert finished(pushed) == {}
