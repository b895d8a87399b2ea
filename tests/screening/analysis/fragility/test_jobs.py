import io
import threading
import uuid
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.db import connection

from codes.fragility.simulate import build_model, simulate
from codes.wording import localise
from screening.analysis.fragility import current, jobs, running
from screening.analysis.fragility.current import fresh_curves, stale_curves
from screening.analysis.models import FragilityRun, Simulation
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.removals import delete
from screening.buildings.models import Building
from screening.core.backups.rows import dump_rows, load_rows
from screening.core.jobs import control
from screening.core.jobs.running import claim
from screening.core.jobs.running import run as run_claimed
from screening.core.models import Job
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from tests.cast import make_building, make_campus_record
from tests.screening.analysis.fragility.runs import MEASURED, correct, run_all, run_one, small_suite
from tests.workers import run_here


def fresh():
    return sorted(fresh_curves(Building.objects.shown()).values_list("building__reference", flat=True))


def said(job):
    return localise(job.summary, "en")


@pytest.fixture
def before_simulating(monkeypatch):
    """Lets a test act at the moment when a job starts to compute."""

    def install(action):
        real = running.Runner._simulate

        def watched(runner, requests):
            action(requests)
            return real(runner, requests)

        monkeypatch.setattr(running.Runner, "_simulate", watched)

    return install


def test_a_run_stores_what_the_calculator_gives(run, school, suite):
    direct = simulate(school.result.revision.facts, suite.records())
    assert run.simulation.output["curves"] == direct["curves"]
    assert run.chances("dbe") == direct["chances"]["dbe"]["reaching"]
    assert run.chances("mce") == direct["chances"]["mce"]["reaching"]
    assert 0 < run.dbe_ds3 < run.mce_ds3


def test_a_list_names_what_is_not_covered_and_computes_each_design_once(
    school, organisation, engineer, outsider, suite
):
    make_building(organisation, MEASURED, reference="twin", name="Its twin")
    make_building(organisation, MEASURED, reference="other", column_area_m2=3)
    make_building(organisation, MEASURED, reference="timber", building_type="W1")
    make_building(organisation, MEASURED, reference="unmeasured", column_area_m2=None)
    make_campus_record(organisation, "Hill school", reference="campus")
    make_building(outsider.organisation, MEASURED, reference="theirs")
    job = run_all(engineer, suite)
    assert said(job) == "Buildings with curves: 3 of 6. New simulations: 2."
    timber, unmeasured, campus = localise(job.problems, "en")
    assert timber.startswith("timber · อาคารเรียน 1: ") and "concrete" in timber
    assert unmeasured.startswith("unmeasured · ") and "column" in unmeasured.lower()
    assert "whole campus" in campus
    assert fresh() == ["S1", "other", "twin"]

    assert said(run_all(engineer, suite)).endswith("New simulations: 0.")
    assert FragilityRun.objects.count() == 3
    other_records = small_suite(engineer, seed=2)
    assert said(run_all(engineer, other_records, "q=twin")).endswith("1 of 1. New simulations: 1.")


def test_a_crash_on_one_building_spares_the_rest(school, organisation, engineer, suite, monkeypatch):
    make_building(organisation, MEASURED, reference="bad", column_area_m2=3)

    def faulty(facts, *more):
        return 1 / 0 if facts["reference"] == "bad" else simulate(facts, *more)

    monkeypatch.setattr(running, "simulate_many", lambda *given: 1 / 0)
    monkeypatch.setattr(running, "simulate", faulty)
    [problem] = localise(run_all(engineer, suite).problems, "en")
    assert problem.startswith("bad · อาคารเรียน 1: The simulation failed.")
    assert fresh() == ["S1"] and Simulation.objects.count() == 1


def test_a_cancelled_list_resumes(school, organisation, engineer, suite, monkeypatch, before_simulating):
    make_building(organisation, MEASURED, reference="S2", column_area_m2=3)
    monkeypatch.setattr(jobs, "BATCH", 1)
    started = []

    def cancel_the_second(requests):
        started.extend(each.building.reference for each in requests.values())
        if len(started) == 2:
            control.cancel(Job.objects.get())

    before_simulating(cancel_the_second)
    job = run_all(engineer, suite)
    assert (job.state, fresh()) == ("cancelled", ["S1"])
    control.retry(job, engineer)
    assert run_here(job).state == "done"
    assert (started, fresh()) == (["S1", "S2", "S2"], ["S1", "S2"])


@pytest.mark.django_db(transaction=True)
def test_two_jobs_at_once_compute_once(school, engineer, admin, suite, monkeypatch, before_simulating):
    for user in (engineer, admin):
        control.submit(jobs.RUN_FILTER, user, {"query": "", "suite": str(suite.uid)}, 1)
    first, second = (claim(["short"], uuid.uuid4()) for _ in range(2))
    waiting, finished, computing = threading.Event(), threading.Event(), []
    monkeypatch.setattr(running, "time", SimpleNamespace(sleep=lambda _: (waiting.set(), finished.wait(60))))

    def run_second():
        run_claimed(second)
        connection.close()

    other = threading.Thread(target=run_second)

    def let_the_other_in(requests):
        computing.append(requests)
        other.start()
        assert waiting.wait(30)

    before_simulating(let_the_other_in)
    run_claimed(first)
    finished.set()
    other.join(30)
    assert [said(job) for job in Job.objects.order_by("id")] == [
        f"Buildings with curves: 1 of 1. New simulations: {count}." for count in (1, 0)
    ]
    assert len(computing) == FragilityRun.objects.count() == 1


def test_any_correction_makes_curves_stale_but_few_compute_again(run, school, engineer, suite):
    correct(school, name="Renamed")
    assert fresh() == [] and list(stale_curves(Building.objects.all())) == [run]
    assert said(run_one(school, engineer, suite)).endswith("New simulations: 0.")
    assert fresh() == ["S1"]
    correct(school, column_area_m2=4)
    assert said(run_one(school, engineer, suite)).endswith("New simulations: 1.")
    assert fresh_curves(Building.objects.all()).get().dbe_ds3 < run.dbe_ds3
    assert school.fragility_runs.count() == 3


def test_a_new_method_makes_curves_stale(run, school, monkeypatch):
    monkeypatch.setattr(current, "MODEL_VERSION", run.model_version + 1)
    assert fresh() == [] and current.is_stale(run, school)


def test_a_merge_that_brings_a_newer_survey_makes_them_stale(run, school, organisation, admin):
    duplicate = make_building(organisation, MEASURED, storeys=3)
    duplicate.surveys.update(surveyed_on="2025-06-01")
    merge(school, duplicate, admin)
    assert fresh() == []
    unmerge(duplicate, admin)
    assert fresh() == ["S1"]
    delete(school, admin, "Demolished")
    assert fresh() == []


def test_an_import_makes_them_stale_and_can_still_be_undone(organisation, engineer, suite, tmp_path):
    def load(**changes):
        row = MEASURED | {"reference": "D1"} | changes
        path = tmp_path / "list.csv"
        path.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        call_command("import_inventory", path, organisation=organisation.name, stdout=io.StringIO())

    load()
    run_all(engineer, suite)
    assert fresh() == ["D1"]
    load(column_area_m2=3)
    assert fresh() == []
    for each in Import.objects.order_by("-id"):
        undo_import(each)
    # Running it on uploaded records was someone's work, so the building stays.
    assert [each.reference for each in Building.objects.shown()] == ["D1"]


def test_a_survey_that_changes_during_the_run_leaves_it_stale(school, engineer, suite, before_simulating):
    before_simulating(lambda requests: correct(school, column_area_m2=3))
    assert run_one(school, engineer, suite).state == "done"
    assert fresh() == [] and school.fragility_runs.count() == 1


def test_a_list_keeps_an_engineers_model_on_other_records(school, engineer, admin, suite):
    model = build_model(school.result.revision.facts)
    for way in "xy":
        model[way]["storeys"][0]["mass_t"] *= 2
    run_one(school, engineer, suite, model=model, editor="engineer", revision=str(school.result.revision.uid))
    run_all(admin, small_suite(admin, seed=2))
    latest = school.fragility_runs.get(is_latest=True)
    assert (latest.editor_name, latest.author_name, latest.edited_model) == ("engineer", "admin", model)


def test_runs_come_back_from_a_backup(run):
    output = run.simulation.output
    before, files = (
        list(FragilityRun.objects.values()),
        {Simulation: io.BytesIO(), FragilityRun: io.BytesIO()},
    )
    tables = {model: dump_rows(model, file) for model, file in files.items()}
    FragilityRun.objects.all().delete()
    Simulation.objects.all().delete()
    for model, file in files.items():
        load_rows(model, tables[model], io.BytesIO(file.getvalue()))
    assert list(FragilityRun.objects.values()) == before
    assert Simulation.objects.get().output == output
