import uuid
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from codes.errors import Refused
from screening.buildings.models import Building, Campus, Result
from screening.core.jobs.kinds import Stopped
from screening.core.jobs.running import claim, run
from screening.exchange.building_files import publishing, scoring, staging
from screening.exchange.imports import jobs
from screening.exchange.imports.importing import MATCHED, READ
from screening.exchange.imports.lock import Runner, take_lock
from screening.exchange.models import Import, ImportLock, State
from screening.exchange.sample_province import SAMPLES
from tests.screening.exchange.imports.stored import counts, seen_by, storeys, visit

FIRST = "reference,storeys\nA,1\nB,1\n"
SECOND = "reference,storeys,campus\nA,2,North\nC,2,North\nB,2,South\n"


def while_staging(act):
    return Runner(lambda fraction: fraction > MATCHED + 0.01 and act())


@pytest.mark.both_databases
def test_nothing_shows_until_all_does_and_a_survey_sent_meanwhile_stands(load, surveyor, row_by_row):
    load(FIRST)
    before, looks = seen_by(surveyor), []

    def look():
        looks.append(seen_by(surveyor))
        if len(looks) == 3:
            visit(surveyor, Building.objects.get(reference="A").uid, storeys=7)

    load(SECOND, while_staging(look))
    assert looks == [before] * 3
    assert storeys(surveyor) == {"A": 7, "B": 2, "C": 2}


@pytest.mark.both_databases
@pytest.mark.parametrize("killed", [False, True])
def test_a_stopped_import_shows_nothing_and_can_be_run_again(load, officer, monkeypatch, killed):
    load(FIRST)
    before = seen_by(officer)

    def stop():
        raise Stopped

    if killed:
        monkeypatch.setattr(publishing, "clear_hidden", lambda lock: None)
    with pytest.raises(Stopped):
        load(SECOND, while_staging(stop))
    monkeypatch.undo()
    assert seen_by(officer) == before
    assert (Building.objects.count(), Campus.objects.count()) == ((5, 2) if killed else (2, 0))
    assert Import.objects.latest("pk").state == State.FAILED
    assert counts(load(SECOND)) == (1, 2, 0, 0)
    assert (Building.objects.count(), Result.objects.count()) == (3, 5)


def test_a_file_that_breaks_late_stores_nothing(load):
    with pytest.raises(Refused):
        load("reference,name\n" + "".join(f"R{n},Wat\n" for n in range(1500)) + 'Z,"never closed\n')
    assert not Building.objects.exists()


@pytest.mark.both_databases
def test_a_reference_taken_meanwhile_fails_the_import_and_keeps_the_survey(load, surveyor, row_by_row):
    with pytest.raises(Refused, match="run it again"):
        load(FIRST, while_staging(lambda: visit(surveyor, uuid.uuid4(), reference="B", storeys=7)))
    assert storeys(surveyor) == {"B": 7}


@pytest.mark.both_databases
def test_a_silent_holder_loses_its_turn_and_may_write_no_more(organisation):
    waits = []

    def fall_silent():
        waits.append(ImportLock.objects.update(seen_at=timezone.now() - timedelta(minutes=1)))

    with (
        take_lock(organisation.pk, fall_silent) as first,
        take_lock(organisation.pk, fall_silent),
        pytest.raises(Refused, match="took over"),
    ):
        first.renew()
    assert waits == [1]


@pytest.mark.both_databases
def test_a_second_import_waits_for_the_first(load, row_by_row):
    def give_up_when_waiting(fraction):
        if fraction == READ:
            raise Stopped

    def second_import():
        with pytest.raises(Stopped):
            load(FIRST, Runner(give_up_when_waiting))

    assert counts(load(FIRST, while_staging(second_import))) == (2, 0, 0, 0)
    assert counts(load(FIRST)) == (0, 0, 2, 0)


def test_other_processes_score_as_this_one_does(load, outsider, monkeypatch, row_by_row):
    load(SAMPLES.read_text())
    monkeypatch.setattr(scoring, "WORTH_PROCESSES", 1)
    monkeypatch.setattr(staging, "usable_processes", lambda: 2)
    load(SAMPLES.read_text(), into=outsider.organisation)
    stored = [(each.reference, each.result.screened) for each in Building.objects.order_by("pk")]
    assert stored[:7] == stored[7:]


def test_jobs_import_and_undo_once_however_often_they_are_asked(officer):
    file = ContentFile(FIRST.encode(), "list.csv")
    import_ = Import.objects.create(organisation=officer.organisation, name="list.csv", file=file)
    for begin, expected in ((jobs.start, {"A": 1, "B": 1}), (jobs.undo, {})):
        job = begin(import_, officer)
        assert begin(import_, officer) == job
        claimed = claim([job.queue], uuid.uuid4())
        run(claimed)
        job.refresh_from_db()
        summary = job.summary
        type(job).objects.filter(pk=job.pk).update(state="waiting")  # its worker died just before saying so
        run(claim([job.queue], uuid.uuid4()))
        job.refresh_from_db()
        assert (job.state, job.summary, storeys(officer)) == ("done", summary, expected)
        with pytest.raises(Refused):
            begin(import_, officer)
