import pytest


@pytest.fixture
def with_mail(settings, mailoutbox):
    """Mail is configured; Django's test backend keeps it in the returned list."""
    settings.EMAIL_HOST = "localhost"
    return mailoutbox


@pytest.fixture(autouse=True)
def without_mail(settings):
    settings.EMAIL_HOST = ""
