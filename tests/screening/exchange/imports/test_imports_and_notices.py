from screening.buildings.models import Building
from screening.buildings.rebuilding import stale_summaries
from tests.inspecting import inspect, make_response
from tests.screening.exchange.imports.test_undoing import undone


def test_no_import_or_undoing_loses_a_notice(load, organisation, surveyor):
    response = make_response(organisation)
    first = load("reference,name,storeys\nA,Hall,2\nB,Shed,1\n")
    hall, shed = Building.objects.order_by("reference")
    inspect(surveyor, response, hall, "red")

    second = load("reference,name,storeys,damage_state\nA,Hall,3,none\n")
    hall.refresh_from_db()
    assert (hall.storeys, hall.notice, hall.damage_state) == (3, "red", "severe")
    undone(second)
    assert undone(first) == (1, 0, 1)

    inspect(surveyor, response, {"uid": str(shed.uid), "name": "Shed"}, "yellow")  # the phone had no signal
    shown = Building.objects.shown().values_list("uid", "name", "notice", "damage_state")
    assert set(shown) == {(hall.uid, "Hall", "red", "severe"), (shed.uid, "Shed", "yellow", "moderate")}
    assert not list(stale_summaries(Building.objects.all()))
