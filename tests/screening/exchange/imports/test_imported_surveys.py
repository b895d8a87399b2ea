"""Rows with a surveyor and a date are field surveys."""

import io
from datetime import date
from itertools import permutations

import pytest
from django.core.management import call_command

from codes.errors import Refused
from codes.wording import render
from screening.buildings.models import Building, Survey
from screening.buildings.summaries import stale_columns
from screening.buildings.surveys.review import approve
from screening.exchange.imports.undoing import undo_import
from tests.screening.exchange.imports.stored import counts, storeys
from tests.screening.exchange.imports.test_interruptions import while_staging
from tests.screening.exchange.imports.test_undoing import undone

pytestmark = pytest.mark.both_databases

DESK = "reference,name,district,building_type,storeys\nA,Hall,5701,C3,1\n"


def paper(storeys=2, day="28/3/2568", surveyor="ผู้ตรวจ ก", references="A"):
    rows = "".join(f"{each},Hall {each},5701,C3,{storeys},{surveyor},{day}\n" for each in references)
    return "reference,name,district,building_type,storeys,ผู้สำรวจ,วันที่สำรวจ\n" + rows


def surveys():
    return sorted((each.source, each.latest_revision().facts["storeys"]) for each in Survey.objects.all())


@pytest.mark.parametrize("earlier", [[], [DESK]])
def test_it_awaits_review_and_a_second_import_adds_nothing(load, officer, client_of, earlier):
    list(map(load, earlier))
    load(paper())
    building = Building.objects.get()
    assert (building.state, building.surveyor_name, building.surveyed_on) == (
        "submitted",
        "ผู้ตรวจ ก",
        date(2025, 3, 28),
    )
    assert stale_columns([building]) == {}
    assert "Hall A" in client_of(officer).get("/review/").text
    assert counts(load(paper())) == (0, 0, 1, 0)
    approve(building.survey, officer)
    assert counts(load(paper())) == (0, 0, 1, 0)
    assert (Building.objects.get().state, Survey.objects.count()) == ("approved", 1 + len(earlier))


def test_without_references_it_is_not_doubled_nor_by_our_export(load, tmp_path):
    content = paper().replace("reference,", "").replace("\nA,", "\n")
    load(content)
    assert counts(load(content)) == (0, 0, 1, 0)
    call_command("export_inventory", tmp_path / "out.csv", stdout=io.StringIO())
    assert counts(load((tmp_path / "out.csv").read_bytes())) == (0, 0, 1, 0)
    assert counts(load(paper())) == (0, 1, 0, 0)
    assert surveys() == [("field", 2)]


def test_a_kobo_submission_is_a_survey(load):
    kobo = "start,name,storeys,_id,_uuid,_submission_time,_submitted_by\n"
    kobo += "2025-03-28T09:00:00,Hall,2,7,u,2025-03-29 10:00:00,team1\n"
    assert [counts(load(kobo)) for _ in range(2)] == [(1, 0, 0, 0), (0, 0, 1, 0)]
    assert Building.objects.values_list("state", "surveyor_name").get() == ("submitted", "team1")


def test_half_a_visit_is_a_desk_record_and_says_so(load):
    import_ = load(paper(day=""))
    assert surveys() == [("desk", 2)]
    assert any("lack of a surveyor or a date" in render(note, "en") for note in import_.notes)


def test_a_changed_row_revises_its_survey_until_that_is_reviewed(load, officer):
    load(paper())
    load(paper(3))
    assert surveys() == [("field", 3)]
    approve(Survey.objects.get(), officer)
    assert counts(load(paper(4, references="AB"))) == (1, 0, 0, 1)
    assert counts(load(paper(5, day="29/3/2568"))) == (0, 1, 0, 0)
    assert storeys(officer) == {"A": 3, "B": 4}


def test_an_approval_made_during_the_import_never_covers_its_rows(load, officer):
    load(paper())
    survey = Survey.objects.get()
    with pytest.raises(Refused, match="meanwhile"):
        load(paper(3), while_staging(lambda: approve(survey, officer)))
    assert surveys() == [("field", 2)]


@pytest.mark.parametrize("earlier", [[], [DESK + "B,Shed,5701,C3,1\n"]])
def test_it_can_be_undone_unless_reviewed(load, officer, earlier):
    list(map(load, earlier))
    wrong = load(paper(references="AB"))
    approve(Building.objects.get(reference="B").survey, officer)
    assert undone(wrong) == ((0, 1, 1) if earlier else (1, 0, 1))
    assert storeys(officer) == ({"A": 1, "B": 2} if earlier else {"B": 2})


def test_a_reviewed_revision_is_not_taken_back(load, officer):
    load(paper())
    revised = load(paper(3))
    approve(Survey.objects.get(), officer)
    assert undone(revised) == (0, 0, 1)
    assert surveys() == [("field", 3)]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_surveys_and_desk_records_are_undone_apart(load, order):
    load(DESK)
    imports = [load(paper(2)), load(DESK.replace(",1\n", ",9\n")), load(paper(3))]
    standing = {0, 1, 2}
    for place in order:
        undo_import(imports[place])
        standing.remove(place)
        field = [("field", 3 if 2 in standing else 2)] * bool(standing - {1})
        assert surveys() == [("desk", 9 if 1 in standing else 1), *field]


def test_a_survey_goes_though_a_later_list_keeps_its_building(load, officer):
    first, second = load(paper()), load(DESK)
    undo_import(first)
    assert (surveys(), storeys(officer)) == ([("desk", 1)], {"A": 1})
    undo_import(second)
    assert not Building.objects.exists()
