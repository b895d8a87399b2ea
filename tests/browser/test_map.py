import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.browser.chromium import DESKTOP, PHONE
from tests.cast import make_building
from tests.rows import add_rows


def test_click_from_the_country_to_a_building(organisation, manager, open_page):
    building = make_building(organisation, name="<b>Hall</b>")
    page = open_page(manager, DESKTOP, at="/map/?use=school")
    expect(page.locator("path.province")).to_have_count(77)
    expect(page.locator("#map")).to_contain_text("Natural Earth")
    page.locator("#map").get_by_role("link", name="Chiang Rai").click()
    expect(page).to_have_url(re.compile(r"\?use=school&province=57$"))
    page.get_by_role("button", name="<b>Hall</b>").click()
    expect(page.locator(".leaflet-popup strong")).to_have_text("<b>Hall</b>")
    expect(page.locator(f".leaflet-popup .level-{building.risk_level}")).to_be_visible()
    expect(page.locator(".leaflet-popup .evaluation")).to_be_visible()
    page.get_by_role("link", name="Open this building").click()
    expect(page).to_have_url(re.compile(building.get_absolute_url()))


def test_the_address_follows_colouring_district_and_view(organisation, manager, open_page):
    add_rows(organisation, 6, state="submitted")
    add_rows(
        organisation, name="Phan hall", district="5705", latitude=19.55, longitude=99.74, state="submitted"
    )
    page = open_page(manager, DESKTOP, at="/map/?province=57")
    page.get_by_label("Colour by").select_option("surveyed")
    page.get_by_role("button", name="Show", exact=True).click()
    phan = page.locator("#map").get_by_role("link", name=re.compile(r"^Phan, 75% or more.*1 of 1"))
    expect(phan).to_be_visible()
    assert serious_faults(page) == []
    phan.click()
    expect(page).to_have_url(re.compile(r"\?province=57&colour=surveyed&district=5705$"))
    expect(page.get_by_role("button", name="Phan hall")).to_be_visible()
    page.get_by_role("button", name="Zoom out").click()
    expect(page).to_have_url(re.compile(r"#15\.0/19\.5\d+/99\.7\d+$"))


def test_the_keyboard_reaches_a_building(building, manager, open_page):
    page = open_page(manager, DESKTOP, at="/map/")
    expect(page.locator("path.province")).to_have_count(77)
    page.locator("#map").press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".marker")).to_have_count(1)
    page.locator("#map").press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Open this building")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator(".marker")).to_be_focused()


def test_a_group_opens_up_and_one_spot_leads_to_a_paged_list(organisation, manager, open_page):
    add_rows(organisation, 2000)
    add_rows(organisation, name="Neighbour", latitude=19.915)
    page = open_page(manager, at="/map/?province=57")
    page.get_by_role("button", name="Buildings: 2,001").tap()
    page.get_by_role("button", name="Buildings: 2,000").tap()
    page.get_by_role("link", name="List these buildings").tap()
    page.get_by_role("link", name="Next page").tap()
    expect(page.locator(".pager")).to_contain_text("51–100 of 2,000")


def test_a_lost_connection_is_said_rather_than_drawn_as_no_buildings(building, manager, open_page):
    page = open_page(manager, at="/map/?province=57")
    expect(page.locator(".marker")).to_have_count(1)
    page.context.set_offline(True)
    page.get_by_role("button", name="Zoom in").tap()
    expect(page.get_by_role("alert")).to_contain_text("could not load")


def test_choosing_another_province_lifts_the_district(building, manager, open_page):
    page = open_page(manager, at="/buildings/?province=57&district=5701")
    page.get_by_text("Filters", exact=True).tap()
    page.select_option("[name=province]", "50")
    page.get_by_role("button", name="Apply filters").tap()
    expect(page).to_have_url(re.compile(r"/buildings/\?province=50$"))


@pytest.mark.parametrize("locale", ["en-GB", "th-TH"])
def test_nothing_scrolls_sideways_on_a_small_phone(organisation, manager, open_page, locale):
    make_building(organisation, name="ก" * 150)
    page = open_page(manager, PHONE | {"viewport": {"width": 360, "height": 700}}, locale)
    for url in ("/buildings/", "/map/", f"/map/?q={'ก' * 100}"):
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_street_tiles_come_from_the_setting(building, manager, open_page, settings):
    settings.TILE_URL, settings.TILE_ATTRIBUTION = "/static/common/logo.svg?{z}/{x}/{y}", "Test streets"
    page = open_page(manager, at="/map/")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator("#map")).to_contain_text("Test streets")
