import pytest

from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, run_one, small_suite


@pytest.fixture
def school(organisation):
    return make_building(organisation, MEASURED, reference="S1")


@pytest.fixture
def suite(engineer):
    return small_suite(engineer)


@pytest.fixture
def run(school, engineer, suite):
    run_one(school, engineer, suite)
    return school.fragility_runs.get()
