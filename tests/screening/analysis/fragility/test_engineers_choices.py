import pytest
from django.urls import reverse
from django.utils import timezone

from codes.fragility.simulate import build_model
from codes.wording import localise
from screening.analysis.fragility.current import is_stale
from screening.analysis.fragility.running import Runner
from screening.analysis.models import MotionSuite
from screening.core.models import Job
from tests.screening.analysis.fragility.runs import correct, run_one, run_started, small_suite
from tests.screening.analysis.tools.forms import values_of


@pytest.fixture
def run_list(client_of, admin):
    client = client_of(admin)

    def run_list(**chosen):
        form = values_of(client.get(reverse("fragility:list")))
        return run_started(client.post(reverse("fragility:run_list"), {"suite": form["suite"], **chosen}))

    return run_list


@pytest.fixture
def edited(school, engineer, suite):
    model = build_model(school.result.revision.facts)
    model["x"]["storeys"][0]["mass_t"] *= 2
    run_one(school, engineer, suite, model=model, editor="Malee", revision=str(school.result.revision.uid))
    return latest(school)


def latest(building):
    return building.fragility_runs.get(is_latest=True)


def test_a_list_keeps_the_model_and_records_through_a_correction(edited, school, run_list):
    correct(school, name="Renamed")
    run_list()
    run = latest(school)
    assert (run.edited_model, run.suite_digest) == (edited.edited_model, edited.suite_digest)
    assert not is_stale(run, school)


def test_a_model_of_another_structure_is_kept_stale_and_named(edited, school, run_list):
    correct(school, column_area_m2=1)
    [problem] = localise(run_list().problems, "en")
    assert "The model that Malee edited is kept" in problem
    assert latest(school) == edited and is_stale(edited, school)


def test_retired_records_are_replaced_only_on_request(run, school, run_list):
    MotionSuite.objects.update(retired_at=timezone.now())
    assert "retired" in localise(run_list().problems, "en")[0]
    assert latest(school) == run
    run_list(suite="synthetic")
    assert latest(school).suite_digest == ""


def test_records_chosen_while_a_list_runs_are_kept(run, school, engineer, run_list, monkeypatch):
    other, store = small_suite(engineer, seed=2), Runner._store

    def choose_first(runner, requests):
        if runner.for_list:
            run_one(school, engineer, other)
        store(runner, requests)

    monkeypatch.setattr(Runner, "_store", choose_first)
    run_list()
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}
    assert latest(school).suite_digest == other.digest


def test_a_buildings_form_starts_from_its_last_records(run, school, suite, client_of, engineer):
    page = client_of(engineer).get(reverse("fragility:building", args=[school.uid]))
    assert values_of(page)["suite"] == str(suite.uid)
