import pytest

from tests.screening.fieldwork.responses.hall import Hall


@pytest.fixture
def hall(officer):
    return Hall(officer)
