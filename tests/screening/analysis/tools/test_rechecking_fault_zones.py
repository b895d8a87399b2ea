import pytest

from codes.ground.fault_inputs import example_fault
from codes.ground.fault_zone import fault_zone
from screening.analysis.tools.saving import recheck_fault_zones, save_check, withdraw
from tests.cast import make_building
from tests.screening.buildings.tables.test_switching import SOUND

pytestmark = pytest.mark.both_databases


@pytest.fixture
def failed_at(organisation, engineer):
    def failed_at(distance):
        """As it was saved when every site was taken to be inside the zone."""
        site = {"importance": "very_high", "distance_to_trace_m": distance}
        result = fault_zone(example_fault() | {"building": site | {"in_zone": True}})
        del result["applies"]
        building = make_building(organisation, SOUND)
        save_check(building, engineer, "fault-zone", example_fault() | {"building": site}, result)
        return building

    return failed_at


@pytest.mark.parametrize(
    ("distance", "added"), [(None, []), (80, []), (2000, ["unknown"]), (50_000, ["pass"])]
)
def test_only_a_failure_far_from_the_trace_is_run_again(failed_at, distance, added):
    building = failed_at(distance)
    assert recheck_fault_zones() == ({building.pk} if added else set())
    assert [check.outcome for check in building.checks.all()] == ["fail", *added]
    building.refresh_from_db()
    assert building.detailed_evaluation is {2000: None, 50_000: False}.get(distance, True)
    assert recheck_fault_zones() == set()


def test_withdrawing_the_new_check_restores_the_failure_for_good(failed_at, engineer):
    building = failed_at(2000)
    recheck_fault_zones()
    withdraw(building.checks.last(), engineer, "The trench found a splay")
    assert recheck_fault_zones() == set()
    assert building.checks.counting().get().outcome == "fail"
