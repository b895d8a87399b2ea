import gc
from configparser import ConfigParser
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client

from screening.accounts.models import Organisation, Role
from tests import services
from tests.cast import make_building, make_user
from tests.migrated import use_migrated_sqlite


def pytest_addoption(parser):
    parser.addoption("--services", action="store_true", help="only the tests that real services can affect")
    parser.addoption("--all", action="store_true", help="also the tests in long_tests.txt")


def pytest_collection_modifyitems(config, items):
    if config.getoption("services"):
        if not services.AVAILABLE:
            raise pytest.UsageError("Run bin/test with --services as its first argument.")
        config.hook.pytest_deselected(items=[item for item in items if not services.can_affect(item)])
        items[:] = filter(services.can_affect, items)
    if not config.getoption("all") and not config.getoption("file_or_dir"):
        long = long_tests("services" if config.getoption("services") else "sqlite")
        config.hook.pytest_deselected(items=[item for item in items if item.nodeid.startswith(long)])
        items[:] = [item for item in items if not item.nodeid.startswith(long)]
    if hasattr(config, "workerinput"):
        items[:] = browser_tests_first(items, config.workerinput["workercount"])


def long_tests(section):
    listed = ConfigParser(allow_no_value=True, delimiters="=")
    listed.optionxform = str
    listed.read(Path(__file__).with_name("long_tests.txt"))
    return tuple(listed[section])


def browser_tests_first(items, workers):
    """Each worker is dealt an equal run of the list. Each run starts slow, so that all end together."""
    slow = [item for item in items if item.nodeid.startswith("tests/browser/")]
    quick = [item for item in items if not item.nodeid.startswith("tests/browser/")]
    return [
        item
        for worker in range(workers)
        for tests in (slow, quick)
        for item in tests[len(tests) * worker // workers : len(tests) * (worker + 1) // workers]
    ]


def pytest_collection_finish():
    # Otherwise every full collection walks all the imported modules again.
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_runtest_setup(item):
    if item.get_closest_marker("services") and not services.AVAILABLE:
        pytest.skip("needs bin/test --services")


@pytest.fixture(scope="session")
def django_db_setup(request, django_test_environment, django_db_blocker):
    if connection.vendor == "sqlite":
        with django_db_blocker.unblock():
            use_migrated_sqlite()
    else:
        request.getfixturevalue("django_db_setup")


@pytest.fixture
def organisation(db):
    return Organisation.objects.create(name="Test municipality")


@pytest.fixture
def surveyor(organisation):
    return make_user(organisation, Role.SURVEYOR)


@pytest.fixture
def officer(organisation):
    return make_user(organisation, Role.OFFICER)


@pytest.fixture
def manager(organisation):
    return make_user(organisation, Role.MANAGER)


@pytest.fixture
def engineer(organisation):
    return make_user(organisation, Role.ENGINEER)


@pytest.fixture
def admin(organisation):
    return make_user(organisation, Role.ADMIN)


@pytest.fixture
def outsider(db):
    """An admin of another organisation: every right, but not here."""
    return make_user(Organisation.objects.create(name="Other municipality"), Role.ADMIN, "outsider")


@pytest.fixture
def building(organisation, surveyor):
    return make_building(organisation, surveyor=surveyor)


@pytest.fixture
def client_of():
    def signed_in(user, language="en"):
        client = Client(headers={"accept-language": language})
        client.force_login(user)
        return client

    return signed_in
