import re
from io import BytesIO

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from screening.fieldwork.offline.precache import kept_static_files
from tests.browser.form import NO_SMOOTH_SCROLLING, answer, field
from tests.browser.link import link_to
from tests.cast import PASSWORD

SLOW = 60_000
NARROW = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
KEPT_PATHS = """async (prefix) => {
  const names = (await caches.keys()).filter((name) => name.startsWith(prefix));
  const requests = await Promise.all(names.map(async (name) => (await caches.open(name)).keys()));
  return requests.flat().map((request) => request.url.slice(location.origin.length));
}"""
CHECK_FOR_UPDATE = """async () => {
  const registration = await navigator.serviceWorker.ready;
  await registration.update();
  const worker = registration.installing ?? registration.waiting;
  while (worker.state === "installing") await new Promise((changed) => (worker.onstatechange = changed));
  return worker.state;
}"""


@pytest.fixture
def link(live_server):
    with link_to(live_server.url) as opened:
        yield opened


@pytest.fixture
def install(open_page, link, surveyor):
    def installed():
        page = open_page(device=NARROW, **NO_SMOOTH_SCROLLING)
        page.add_init_script("StorageManager.prototype.persist = async () => true")
        page.goto(f"{link.url}/accounts/sign-in/")
        page.fill("[name=username]", surveyor.username)
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        expect_state(page, "ready")
        return page

    return installed


def expect_state(page, state):
    expect(page.locator("#offline-state")).to_have_attribute("data-state", state, timeout=SLOW)


def start_draft(page, link, name):
    page.goto(f"{link.url}/field/")
    answer(page, name=name)
    page.wait_for_url(re.compile("draft="))


def test_one_visit_is_enough_to_work_offline_in_both_languages(install, link):
    page = install()
    heading = page.get_by_role("heading", level=1)
    expect(page.locator(".storage-meter")).to_contain_text(re.compile(r"B left.*has agreed to keep"))
    manifest = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert (manifest["errors"], manifest["manifest"]["startUrl"]) == ([], f"{link.url}/field/work/")
    assert not [path for path in page.evaluate(KEPT_PATHS, "") if path.startswith(("/api", "/buildings"))]

    link.state = "down"
    page.goto(f"{link.url}/buildings/")
    expect(heading).to_have_text("This page needs a connection")
    page.get_by_role("link", name="My work").last.click()
    expect(page.locator(".account-link")).to_have_text("surveyor")
    page.get_by_role("link", name="Guide", exact=True).click()
    expect(page.locator("main")).to_contain_text("Never clear")
    page.get_by_role("button", name="ไทย").click()
    expect(heading).to_have_text("คู่มือผู้สำรวจ")
    page.wait_for_function(
        "() => document.images.length > 3 && [...document.images].every((image) => image.naturalWidth)"
    )
    page.click(".own-menu summary")
    expect(page.locator(".own-menu a[href='/jobs/']")).to_be_in_viewport(ratio=1)
    expect(page.locator(".own-menu a[href='/accounts/people/']")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert Axe().run(page).response["violations"] == []
    assert len(PdfReader(BytesIO(page.pdf(format="A4"))).pages) == 1

    link.state = "stalled"
    page.goto(f"{link.url}/field/")
    expect(heading).to_have_text("สำรวจอาคาร")
    expect(field(page, "province")).to_contain_text("เชียงราย")


def test_an_update_is_whole_waits_for_open_forms_and_keeps_drafts(install, link, settings, tmp_path):
    home = install()
    form = home.context.new_page()
    start_draft(form, link, "Half done")
    form.evaluate("window.neverReloaded = true")

    (tmp_path / "dom.js").write_text(kept_static_files()["field/dom.js"].read_text() + "window.isNew = true;")
    settings.STATICFILES_DIRS = [("field", tmp_path), *settings.STATICFILES_DIRS]
    link.portal_paths = {"/static/field/dom.js"}
    assert home.evaluate(CHECK_FOR_UPDATE) == "redundant"
    link.portal_paths = set()
    assert home.evaluate(CHECK_FOR_UPDATE) == "installed"

    home.reload()
    home.click("#update-app")
    expect_state(home, "blocked")
    assert home.evaluate("window.isNew") is None
    assert form.evaluate("window.neverReloaded")
    assert "isNew" not in form.evaluate("fetch('/static/field/dom.js').then((reply) => reply.text())")

    draft_url = form.url
    form.goto("about:blank")
    link.state = "down"
    home.click("#update-app")
    expect_state(home, "ready")
    home.goto(draft_url)
    expect(field(home, "name").locator("input")).to_have_value("Half done")
    assert home.evaluate("window.isNew")
    assert home.evaluate(KEPT_PATHS, "quakescreen-release").count("/static/field/dom.js") == 1

    link.state = "up"
    home.click(".account-link")
    expect(home.get_by_text("it stays on this phone")).to_be_visible()
    home.get_by_role("button", name="Sign out").click()
    expect(home.get_by_role("heading", level=1)).to_have_text("Sign in")
    home.goto(f"{link.url}/field/work/")
    expect(home.locator(".account-link")).to_have_text("Sign in")
    expect(home.locator("main")).not_to_contain_text("Half done")


def test_only_the_latest_viewed_tiles_are_kept(install, link, settings, monkeypatch):
    settings.TILE_URL, settings.KEEP_TILES = "/static/common/logo.svg?{z}/{x}/{y}", True
    monkeypatch.setattr("screening.fieldwork.offline.precache.MOST_TILES", 2)
    page = install()
    view = "(src) => Object.assign(new Image(), { src }).decode().then(() => true, () => false)"
    tiles = [f"/static/common/logo.svg?9/1/{y}" for y in range(3)]
    assert all(page.evaluate(view, tile) for tile in tiles)
    assert page.evaluate(KEPT_PATHS, "quakescreen-tiles") == tiles[1:]
    link.state = "down"
    page.reload()
    assert page.evaluate(view, tiles[2])
