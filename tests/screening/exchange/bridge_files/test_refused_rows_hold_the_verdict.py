import pytest
from django.urls import reverse

from screening.bridges.models import Bridge
from tests.screening.exchange.bridge_files.lists import OWN, as_csv, assess_all, import_bytes, row

pytestmark = pytest.mark.both_databases

SOUND = row(ss=0.1, s1=0.05, dc_kn=1000)
BLANK = dict.fromkeys([*OWN, "ss", "s1"], "")
SECOND = SOUND | {"pier": "P2"}
WEAK = SECOND | {"diameter_mm": 600, "bars": 8, "dc_kn": 9000}


@pytest.fixture
def load(tmp_path, organisation, officer):
    def load(*rows):
        report = import_bytes(tmp_path, organisation, rows[0] if type(rows[0]) is bytes else as_csv(*rows))
        assess_all(officer)
        return report

    return load


def verdicts():
    return {each.reference: (each.adequate, each.pending_count) for each in Bridge.objects.all()}


@pytest.mark.parametrize("cells", [BLANK, {"reference": ""}, BLANK | {"reference": "〃"}])
def test_blank_cells_continue_the_bridge_above(load, cells):
    assert not load(SOUND, WEAK | cells, SOUND | {"reference": "B2"}).refused
    assert verdicts() == {"B1": (False, 0), "B2": (True, 0)}


def test_rows_that_may_be_another_bridge_are_refused_and_hold_the_one_above(load):
    report = load(SOUND, WEAK | {"reference": "", "name": "Another"}, WEAK | BLANK | {"pier": "P3"})
    assert [each.number for each, _why in report.refused] == [3, 4]
    assert verdicts() == {"B1": (None, 1)}


def test_the_file_of_refused_rows_names_the_bridge_of_a_continued_row(load):
    other = SOUND | {"reference": "B2"}
    report = load(SOUND, SECOND | {"bars": "many"}, other, WEAK | BLANK | {"bars": "many"})
    out = report.rejected
    assert not load(out.getvalue().replace(b",many,", b",32,", 1).replace(b",many,", b",8,")).refused
    assert verdicts() == {"B1": (True, 0), "B2": (False, 0)}


@pytest.mark.parametrize("typo", [{"fc_mpa": "2o"}, {"diameter_mm": 1.5}, {"soil": "Z"}])
@pytest.mark.parametrize("remedy", ["import", "confirm"])
def test_a_refused_update_holds_the_verdict(load, client_of, officer, typo, remedy):
    load(SOUND, SECOND)
    load(SECOND | typo)
    load(SOUND)
    assert verdicts() == {"B1": (None, 1)}
    bridge, client = Bridge.objects.get(), client_of(officer)
    assert (bridge.pier_count, [pier.state for pier in bridge.piers.all()]) == (2, ["current", "held"])
    assert "refused the rows of these piers: P2" in client.get(bridge.get_absolute_url()).text
    if remedy == "import":
        load(SECOND)
    else:
        client.post(reverse("bridges:confirm_piers", args=[bridge.uid]))
    assert verdicts() == {"B1": (True, 0)}


def test_a_refused_update_does_not_hide_a_failure(load):
    load(SOUND, WEAK)
    load(SECOND | {"fc_mpa": "2o"})
    assert verdicts() == {"B1": (False, 0)}


@pytest.mark.parametrize("reference", ["B1", ""])
def test_a_row_with_its_cells_out_of_place_holds_its_bridge(load, reference):
    other = SOUND | {"reference": "B2"}
    load(SOUND, other)
    above = other if reference else SOUND
    assert load(as_csv(above, SECOND | {"reference": reference}).replace(b",P2,", b",P2,8,5,")).refused
    assert verdicts() == {"B1": (None, 1), "B2": (True, 0)}


def test_an_exact_repeat_holds_nothing(load):
    assert load(SOUND, SOUND).refused
    assert verdicts() == {"B1": (True, 0)}
