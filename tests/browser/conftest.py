import os

import pytest
from django.core.servers.basehttp import ThreadedWSGIServer
from django.core.signals import request_started
from django.test.testcases import QuietWSGIRequestHandler
from playwright.sync_api import expect, sync_playwright

from screening.core.operations.static_files import is_used
from tests.browser.chromium import PHONE, launch_options, patience_ms
from tests.browser.signing_in import post_sign_in
from tests.cast import PASSWORD

# Playwright keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
# Left alone, the live server stalls 40 ms on each reply, and a second on each connection past its tenth.
QuietWSGIRequestHandler.disable_nagle_algorithm = True
ThreadedWSGIServer.request_queue_size = 128

# Turns a breach of the content security policy into a script error.
FAIL_ON_POLICY_VIOLATION = """addEventListener("securitypolicyviolation", (event) => {
  const { effectiveDirective, blockedURI, documentURI, sourceFile } = event;
  throw new Error(`${effectiveDirective} blocked ${blockedURI} on ${documentURI} from ${sourceFile}`);
}, true)"""


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def chromium(playwright):
    browser = playwright.chromium.launch(**launch_options())
    yield browser
    browser.close()


@pytest.fixture(autouse=True)
def patient_expectations():
    expect.set_options(timeout=patience_ms())


@pytest.fixture
def open_page(chromium, live_server):
    """`open_page(user, at=path)` gives a signed-in page. A script error on any page fails the test.

    So does a breach of the content security policy, and asking for a static file that the live server has
    but an installation leaves out.
    """
    contexts, script_errors, paths = [], [], set()

    def note_path(environ, **_):
        paths.add(environ["PATH_INFO"])

    def opened(user=None, device=PHONE, locale="en-GB", at="/", **options):
        options.setdefault("reduced_motion", "reduce")  # each tap would wait for smooth scrolling to end
        context = chromium.new_context(base_url=live_server.url, locale=locale, **device, **options)
        context.set_default_timeout(patience_ms())
        context.set_default_navigation_timeout(2 * patience_ms())
        context.on("weberror", lambda failure: script_errors.append(str(failure.error)))
        context.add_init_script(FAIL_ON_POLICY_VIOLATION)
        contexts.append(context)
        page = context.new_page()
        if user:
            post_sign_in(context, user.username, PASSWORD)
            page.goto(at)
        return page

    request_started.connect(note_path)
    yield opened
    for context in contexts:
        context.close()
    request_started.disconnect(note_path)
    assert script_errors == []
    assert [path for path in paths if path.startswith("/static/") and not is_used(path[8:])] == []
