"""A record stays for as long as an import that names it stands, or someone has worked on it."""

from itertools import permutations

import pytest
from django.urls import reverse

from codes.errors import Refused
from screening.buildings.assigning import assign
from screening.buildings.curation.overruling import overrule
from screening.buildings.models import Building, Campus, Overruling, Survey
from screening.buildings.surveys.review import send_back
from screening.exchange.imports import jobs
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from tests.cast import make_building
from tests.screening.exchange.imports.stored import counts, storeys

pytestmark = pytest.mark.both_databases

HOUSE = (
    "reference,province,district,soil,building_type,storeys,year_built,"
    "soft_storey,short_columns,torsion,phone\n"
)


def house(phone="1", storeys=2, reference="A"):
    return f"{HOUSE}{reference},57,5701,B,W1,{storeys},1990,no,no,no,{phone}\n"


def undone(import_):
    said = undo_import(import_)
    return said["removed"], said["restored"], said["spared"]


def level():
    return Building.objects.shown().get().risk_level


def test_undoing_a_draft_leaves_all_that_the_final_list_names(load, officer, client_of):
    draft, final = load("name,campus\nก,North\nข,North\n"), load("name,campus\nก,North\nข,North\nค,\n")
    assert counts(final) == (1, 0, 2, 0)
    assert undone(draft) == (0, 0, 2)
    assert set(Building.objects.visible_to(officer).values_list("name", "campus__name")) == {
        ("ก", "North"),
        ("ข", "North"),
        ("ค", None),
    }
    assert undone(final) == (3, 0, 0)
    assert not Building.objects.exists()
    assert not Campus.objects.exists()


def test_an_import_that_changed_nothing_can_be_undone_once_it_alone_holds_the_records(
    load, officer, client_of
):
    first, second = load(house()), load(house())
    undo_import(first)
    page = client_of(officer).get(reverse("imports:detail", args=[second.uid]))
    assert reverse("imports:undo", args=[second.uid]) in page.text
    assert undone(second) == (1, 0, 0)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_in_any_order_the_newest_list_that_stands_is_shown(load, organisation, officer, order):
    load("reference,storeys\nOld,9\n")
    make_building(organisation, reference="Visited", storeys=7)
    said = dict(enumerate((1, 2, 2)))
    imports = [load(f"reference,storeys\nNew,{n}\nOld,{n}\nVisited,{n}\n") for n in said.values()]
    for place in order:
        undo_import(imports[place])
        del said[place]
        newest = list(said.values())[-1:]
        assert storeys(officer) == {"Visited": 7, "Old": 9} | {k: n for k in ("New", "Old") for n in newest}
        desk = Survey.objects.filter(source="desk", building__reference="Visited")
        assert [each.latest_revision().facts["storeys"] for each in desk] == newest


def test_a_reference_goes_with_the_last_import_that_gave_it(load):
    load("name,address\nHall,1 Road\n")
    made_up = Building.objects.get().reference
    first, second = (load(f"reference,name,address,storeys\nH,Hall,1 Road,{n}\n") for n in (1, 2))
    undo_import(first)
    assert Building.objects.get().reference == "H"
    undo_import(second)
    assert Building.objects.get().reference == made_up


def test_an_overruling_survives_a_new_phone_number_and_its_undoing(load, engineer):
    load(house())
    assert level() == "low"
    overrule(Building.objects.get(), engineer, "high", "Rotten posts")
    again = load(house(phone="2"))
    assert (counts(again), level()) == ((0, 1, 0, 0), "high")
    assert (undone(again), level()) == ((0, 1, 0), "high")


@pytest.mark.parametrize("work", ["overrule", "assign", "print"])
def test_a_building_that_someone_worked_on_is_kept(load, engineer, officer, surveyor, client_of, work):
    wrong = load(house() + "B,57,5701,B,W1,2,1990,no,no,no,1\n")
    building = Building.objects.get(reference="A")
    if work == "overrule":
        overrule(building, engineer, "high", "Rotten posts")
    elif work == "assign":
        assign(building, surveyor, officer)
    else:
        assert client_of(officer).get(f"/reports/buildings/{building.uid}.pdf").status_code == 200
    assert undone(wrong) == (1, 0, 1)
    assert storeys(officer) == {"A": 2}


def test_a_whole_campus_that_is_assigned_is_kept(load, officer, surveyor):
    wrong = load("name,province,district,record_of\nNorth,57,5701,campus\nSouth,57,5701,campus\n")
    assignment = assign(Building.objects.get(name="North"), surveyor, officer)
    assert undone(wrong) == (1, 0, 1)
    assignment.refresh_from_db()
    assert Campus.objects.visible_to(officer).get() == assignment.campus


def test_a_desk_record_that_an_engineer_overruled_is_kept(load, organisation, officer, engineer):
    send_back(make_building(organisation, reference="A").survey, officer, "Wrong building")
    first_record = load(house())
    overrule(Building.objects.get(), engineer, "high", "Rotten posts")
    assert undone(first_record) == (0, 0, 1)
    assert (level(), Overruling.objects.count()) == ("high", 1)


def test_an_older_import_that_did_not_note_its_unchanged_rows_is_undone_first(load, officer):
    draft, final = load("name\nก\nข\n"), load("name\nก\nข\nค\n")
    final.import_batch.changes.all().delete()
    Import.objects.update(unchanged_noted=False)
    Import.objects.filter(pk=final.pk).update(name="final.csv")
    for undo in (undo_import, lambda import_: jobs.undo(import_, officer)):
        with pytest.raises(Refused, match=r"Undo final\.csv first"):
            undo(draft)
    assert Building.objects.count() == 3
    assert (undone(final), undone(draft)) == ((1, 0, 0), (2, 0, 0))
