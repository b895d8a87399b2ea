import pytest

from screening.buildings.models import Building
from screening.buildings.tables.editions import edition_of
from screening.exchange.imports.importing import MATCHED
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.undoing import undo_import
from tests.screening.buildings.tables.test_switching import switch, upload
from tests.screening.exchange.imports.test_undoing_in_any_order import HOUSE

pytestmark = pytest.mark.both_databases


def houses(references, phone):
    return HOUSE + "".join(f"{each},57,5701,B,W1,2,1990,no,no,no,{phone}\n" for each in references)


def switching_once(client, after):
    waiting = [upload(client)]
    return Runner(lambda fraction: fraction > after and waiting and switch(client, waiting.pop()))


def verdicts():
    return list(Building.objects.values_list("risk_level", "result__edition"))


def test_no_imported_building_keeps_the_old_table(load, admin, client_of, row_by_row):
    load(houses("AB", 1))
    assert {level for level, _ in verdicts()} == {"low"}
    load(houses("ABCD", 2), switching_once(client_of(admin), MATCHED + 0.01))
    assert verdicts() == [("medium", edition_of(admin.organisation_id).name)] * 4


def test_no_restored_building_keeps_the_old_table(load, admin, client_of, row_by_row):
    load(houses("AB", 1))
    undo_import(load(houses("AB", 2)), switching_once(client_of(admin), 0.01))
    assert verdicts() == [("medium", edition_of(admin.organisation_id).name)] * 2
