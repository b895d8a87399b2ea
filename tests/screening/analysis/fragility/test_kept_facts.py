import pytest

from codes.fragility.simulate import build_model
from screening.analysis.fragility.current import fresh_curves, is_stale
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.models import Building
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, run_all
from tests.screening.analysis.frames.frames import save_tiny

pytestmark = pytest.mark.both_databases


def test_a_defect_kept_from_a_duplicate_makes_models_stale_and_is_simulated(
    organisation, engineer, admin, suite
):
    duplicate = make_building(organisation, MEASURED, deterioration=True)
    school = make_building(organisation, MEASURED, deterioration=None)
    run_all(engineer, suite)
    before, frame = school.fragility_runs.get(), save_tiny(school, engineer)
    merge(school, duplicate, admin)
    school.refresh_from_db()
    fresh = fresh_curves(Building.objects.filter(pk=school.pk))
    assert school.result.revision_id == before.revision_id
    assert is_stale(before, school) and frame.is_stale(school) and not fresh.exists()

    run_all(engineer, suite)
    run = fresh.get()
    assert run.simulation.output["model"] == build_model(school.result.facts)
    assert run.dbe_ds3 > before.dbe_ds3
    assert not save_tiny(school, engineer).is_stale(school)

    unmerge(duplicate, admin)
    assert run not in fresh.all()
