import pytest
from django.http import QueryDict

from codes.errors import Refused
from screening.bridges.filters import BridgeFilter
from screening.bridges.models import Bridge, Pier, PierResult
from screening.bridges.samples import add_samples
from screening.bridges.saving import as_stated, read_bridge, save_bridge, store_bridges
from tests.screening.bridges.made import BRIDGE, STRONG, WEAK, assess_all, make_bridge


def with_section(**changes):
    return {**WEAK, "name": "P9", "section": WEAK["section"] | changes}


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"piers": [WEAK, with_section(bars=300)]}, {"piers.2.section.bars"}),
        ({"piers": [with_section(diameter_mm=1.5)]}, {"piers.1.section.diameter_mm"}),
        ({"piers": [WEAK, {**WEAK, "name": "p1"}]}, {"piers.2.name"}),
        ({"piers": [WEAK, 5]}, {"piers.2.input"}),
        ({"piers": []}, {"piers"}),
        ({"soil": "F"}, {"soil"}),
        ({"district": None}, {"province"}),
        ({"longitude": None}, {"longitude"}),
        ({"latitude": 99.8, "longitude": 19.9}, {"latitude", "longitude"}),
        ({"reference": " ", "piers": [with_section(bars=300)]}, {"reference", "piers.1.section.bars"}),
    ],
)
def test_impossible_input_is_refused_by_field(changes, fields):
    with pytest.raises(Refused) as refused:
        read_bridge({**BRIDGE, "piers": [WEAK], **changes})
    assert set(refused.value.errors) == fields


def test_a_reference_is_unique_only_within_an_organisation(organisation, outsider):
    make_bridge(organisation)
    make_bridge(outsider.organisation)
    with pytest.raises(Refused, match="Another bridge"):
        make_bridge(organisation)


def test_only_an_edit_that_reaches_the_calculation_makes_a_result_stale(organisation, engineer):
    bridge = make_bridge(organisation, [STRONG])
    assert (bridge.adequate, bridge.pending_count, bridge.worst_dcr) == (None, 1, None)
    assess_all(engineer)
    stated = as_stated(bridge)
    stated["piers"][0] |= {"name": "Renamed", "height_m": 8.0}
    bridge = save_bridge(organisation, stated | {"name": "New name"}, bridge)
    assert (bridge.adequate, bridge.pending_count) == (True, 0)

    bridge = save_bridge(organisation, stated | {"soil": "E"}, bridge)
    assert (bridge.adequate, bridge.pending_count, bridge.worst_dcr) == (None, 1, None)
    assert (Pier.objects.get().state, Pier.objects.get().current_result) == ("stale", None)


def test_a_new_pier_ends_adequacy_but_not_a_known_shortfall(organisation, engineer):
    bridges = [make_bridge(organisation, [pier], reference=pier["name"]) for pier in (STRONG, WEAK)]
    assess_all(engineer)
    for bridge in bridges:
        stated = as_stated(bridge)
        save_bridge(organisation, stated | {"piers": [*stated["piers"], {**STRONG, "name": "P3"}]}, bridge)
    assert list(Bridge.objects.order_by("pk").values_list("adequate", "pending_count")) == [
        (None, 1),
        (False, 1),
    ]


def test_storing_many_replaces_by_reference_and_keeps_piers_by_name(organisation, engineer):
    bridge = make_bridge(organisation, [WEAK, STRONG])
    assess_all(engineer)
    stated = [{**BRIDGE, "reference": each, "route": None, "piers": [STRONG]} for each in ("B-1", "B-2")]
    store_bridges(organisation, map(read_bridge, stated))
    bridge.refresh_from_db()
    assert (bridge.route, bridge.pier_count, bridge.adequate) == ("", 1, True)
    assert (Bridge.objects.count(), PierResult.objects.count()) == (2, 1)


def test_samples_are_invented_cover_every_group_and_spare_a_real_bridge(organisation, engineer):
    add_samples(organisation)
    assert assess_all(engineer).problems == []
    assert set(Bridge.objects.values_list("invented", "adequate")) == {(True, True), (True, False)}
    for region in ("bangkok", "north_west", "other"):
        for period in ("to_1998", "1999_2016", "from_2017"):
            found = BridgeFilter(QueryDict(f"region={region}&period={period}"), engineer).bridges()
            assert 1 <= found.count() <= 2
    Bridge.objects.filter(reference="SAMPLE-01").update(invented=False, name="Real")
    add_samples(organisation)
    assert Bridge.objects.get(reference="SAMPLE-01").name == "Real"
