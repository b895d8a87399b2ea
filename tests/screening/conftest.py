import pytest
from django.test import Client

from screening.core.models import ApiToken


@pytest.fixture
def program_of():
    """A client that holds a token and no cookie."""

    def with_token(user, may_write=False):
        secret = ApiToken.objects.issue(user, "test", may_write)
        return Client(enforce_csrf_checks=True, headers={"authorization": f"Bearer {secret}"})

    return with_token
