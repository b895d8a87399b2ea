import gc
import os

import pytest
from django.db import connection
from django.test import Client

from screening.accounts.models import Organisation, Role
from tests import services
from tests.cast import SHARED, make_building, make_user
from tests.migrated import use_migrated_sqlite


def pytest_addoption(parser):
    parser.addoption("--services", action="store_true", help="only the tests that real services can affect")
    parser.addoption("--all", action="store_true", help="also the slow tests")


def pytest_collection_modifyitems(config, items):
    if config.getoption("services") and not services.AVAILABLE:
        raise pytest.UsageError("Run bin/test with --services as its first argument.")
    config.hook.pytest_deselected(items=[item for item in items if not is_selected(item, config)])
    items[:] = [item for item in items if is_selected(item, config)]
    if hasattr(config, "workerinput"):
        items[:] = browser_tests_first(items, config.workerinput["workercount"])


def is_selected(test, config):
    if config.getoption("services"):
        return services.can_affect(test)
    if test.get_closest_marker("services") and not services.AVAILABLE:
        return False
    return config.getoption("all") or config.getoption("file_or_dir") or not is_slow(test)


def is_slow(test):
    """Of the browser tests, a quick run keeps only the one that goes from sign-in to PDF."""
    in_browser = test.nodeid.startswith("tests/browser/") and test.path.name != "test_main_job.py"
    return in_browser or test.get_closest_marker("slow")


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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every tool, so only a missing ../shared/data excuses a skip there."""
    report = yield
    if report.skipped and os.environ.get("CI") and (SHARED / "data").is_dir():
        report.outcome, report.longrepr = "failed", f"No test may skip in CI: {report.longrepr}"
    return report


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
