import pytest

from codes.shaking.damage import STATES
from screening.buildings.models import Building
from tests.openquake.engine import run_job
from tests.openquake.scenario_job import EARTHQUAKE, make_comparable, reaching_in, write_job
from tests.openquake.test_archive_runs import import_varied_buildings
from tests.screening.analysis.scenarios.runs import run_scenario


@pytest.mark.slow
def test_totals_agree_with_openquakes_within_two_per_cent(organisation, officer, tmp_path):
    import_varied_buildings(organisation, tmp_path / "list.csv", 100)
    make_comparable(Building.objects.all())
    write_job(tmp_path, Building.objects.all())

    run_job(tmp_path)

    totals = run_scenario(officer, earthquake=EARTHQUAKE).results["totals"]
    assert totals["complete"] > 1
    assert [totals[state] for state in STATES] == pytest.approx(reaching_in(tmp_path), rel=0.02)
