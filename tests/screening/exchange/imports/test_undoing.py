import pytest

from screening.buildings.models import Building, Campus, Survey
from screening.core.jobs.kinds import Stopped
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.undoing import undo_import
from tests.cast import make_building
from tests.screening.exchange.imports.stored import seen_by, storeys, visit

pytestmark = pytest.mark.both_databases


def undone(import_):
    said = undo_import(import_)
    return said["removed"], said["restored"], said["spared"]


def test_undo_removes_restores_and_spares_what_was_surveyed(load, organisation, surveyor):
    make_building(organisation, reference="F", storeys=5)
    load("reference,storeys,campus\nA,1,Old\n")
    wrong = load("reference,storeys,campus\nA,2,New\nB,2,New\nC,2,Kept\nF,2,\n")
    visit(surveyor, Building.objects.get(reference="C").uid, storeys=7, campus="Kept")
    before = seen_by(surveyor)

    def stop(fraction):
        raise Stopped

    with pytest.raises(Stopped):
        undo_import(wrong, Runner(stop))
    assert seen_by(surveyor) == before

    assert undone(wrong) == (1, 2, 1)
    assert storeys(surveyor) == {"A": 1, "C": 7, "F": 5}
    assert Building.objects.count() == 3
    assert Building.objects.get(reference="A").campus.name == "Old"
    assert not Campus.objects.filter(name="New").exists()
    assert Survey.objects.filter(building__reference="F").get().source == "field"


def test_undo_spares_a_building_that_is_being_followed_up(load, officer):
    wrong = load("reference,storeys\nA,2\nB,3\n")
    Building.objects.get(reference="B").follow_ups.create(
        organisation=officer.organisation, stage="evaluation", owner="Director", date="2026-01-05"
    )
    assert undone(wrong) == (1, 0, 1)
    assert storeys(officer) == {"B": 3}


def test_later_imports_are_spared_and_undo_in_reverse(load, officer):
    first, second, third = (load(f"reference,storeys\nA,{n}\nB,{min(n, 2)}\n") for n in (1, 2, 3))
    assert undone(third) == (0, 1, 0)
    assert undone(second) == (0, 2, 0)
    assert storeys(officer) == {"A": 1, "B": 1}
    fourth = load("reference,storeys\nA,4\n")
    load("reference,storeys\nA,5\n")
    assert undone(fourth) == (0, 0, 1)
    assert undone(first) == (1, 0, 1)
    assert storeys(officer) == {"A": 5}


def test_a_whole_campus_is_spared_once_one_of_its_buildings_is_surveyed(load, organisation):
    campuses = load("name,province,district,record_of\nNorth,57,5701,campus\nSouth,57,5701,campus\n")
    hall = make_building(organisation, campus="North")
    assert undone(campuses) == (1, 0, 1)
    assert list(hall.campus.buildings.order_by("pk").values_list("whole_campus", flat=True)) == [True, False]
