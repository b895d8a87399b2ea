from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.browser.chromium import DESKTOP
from tests.geodata import GEM, TRACE, finish_jobs, load_layer


def test_an_officer_clicks_the_map_and_gets_the_answer(building, admin, officer, open_page):
    load_layer(admin, "faults", (TRACE, GEM))
    page = open_page(officer, DESKTOP, at="/scenarios/new/")
    page.locator(".place.shade-step0").click()
    expect(page.get_by_role("link", name="Test fault")).to_be_visible()
    page.get_by_label("Magnitude", exact=True).fill("6.5")
    page.get_by_role("button", name="Estimate the damage").click()
    expect(page.get_by_text("The answer appears here")).to_be_visible()
    finish_jobs()
    expect(page.get_by_role("link", name=building.name)).to_be_visible()
    expect(page.locator(".map-dot")).to_have_count(1)
    assert serious_faults(page) == []
