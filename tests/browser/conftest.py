import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from screening.operations.static_files import is_used
from tests.browser.chromium import PHONE, launch_options
from tests.cast import PASSWORD

# Playwright keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def chromium(playwright):
    browser = playwright.chromium.launch(**launch_options())
    yield browser
    browser.close()


@pytest.fixture
def open_page(chromium, live_server):
    """`open_page(user)` gives a signed-in page. A script error on any page fails the test.

    So does asking for a static file that the live server has but an installation leaves out.
    """
    contexts, script_errors, paths = [], [], set()

    def opened(user=None, device=PHONE, locale="en-GB", **options):
        context = chromium.new_context(base_url=live_server.url, locale=locale, **device, **options)
        context.on("weberror", lambda failure: script_errors.append(str(failure.error)))
        context.on("request", lambda request: paths.add(urlsplit(request.url).path))
        contexts.append(context)
        page = context.new_page()
        if user:
            sign_in(page, user)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert script_errors == []
    assert [path for path in paths if path.startswith("/static/") and not is_used(path[8:])] == []


def sign_in(page, user):
    page.goto("/accounts/sign-in/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
