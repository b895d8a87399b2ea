import pytest

from tests.inspecting import make_response, make_volunteer


@pytest.fixture
def response(organisation):
    return make_response(organisation)


@pytest.fixture
def volunteer(response):
    return make_volunteer(response)
