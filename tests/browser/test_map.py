import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.browser.chromium import DESKTOP, PHONE
from tests.cast import make_building
from tests.rows import add_rows

CHIANG_MAI = {"province": "50", "district": "5001", "latitude": 18.79, "longitude": 98.98}
PHAN = {"district": "5705", "latitude": 19.55, "longitude": 99.74}


def test_click_from_the_country_to_a_building(organisation, manager, open_page):
    building = make_building(organisation, name="<b>Hall</b>")
    add_rows(organisation, use="school", **CHIANG_MAI)
    page = open_page(manager, DESKTOP, at="/map/?use=school")
    expect(page.locator("path.province")).to_have_count(77)
    expect(page.locator("#map")).to_contain_text("Natural Earth")
    page.locator("#map").get_by_role("link", name="Chiang Rai").click()
    expect(page).to_have_url(re.compile(r"\?use=school&province=57(#|$)"))
    page.get_by_role("button", name="<b>Hall</b>").click()
    expect(page.locator(".leaflet-popup strong")).to_have_text("<b>Hall</b>")
    expect(page.locator(f".leaflet-popup .level-{building.risk_level}")).to_be_visible()
    expect(page.locator(".leaflet-popup .evaluation")).to_be_visible()
    expect(page.locator("#chosen")).to_contain_text("Chance of collapse")
    expect(page).to_have_url(re.compile(f"&building={building.uid}"))
    page.get_by_role("link", name="Open this building").click()
    expect(page).to_have_url(re.compile(building.get_absolute_url()))


def test_colours_and_filters_apply_at_once_and_stay_in_the_address(organisation, manager, open_page):
    add_rows(organisation, 40, state="submitted")
    add_rows(organisation, name="Phan hall", state="submitted", risk_level="low", **PHAN)
    page = open_page(manager, DESKTOP, at="/map/?province=57")
    expect(page.locator(".district.shade-high")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollHeight == innerHeight")
    page.get_by_label("Colour by").select_option("surveyed")
    phan = page.locator("#map").get_by_role("link", name=re.compile(r"^Phan, 75% or more.*1 of 1"))
    expect(phan).to_be_visible()
    assert serious_faults(page) == []
    page.locator("[name=risk]").select_option("low")
    expect(page.locator("#panel dd a").first).to_have_text("1")
    expect(page).to_have_url(re.compile(r"\?province=57&risk=low&colour=surveyed#"))
    page.go_back()
    expect(page.locator("#panel dd a").first).to_have_text("41")
    expect(page.locator("[name=risk]")).to_have_value("")
    phan.click()
    expect(page).to_have_url(re.compile(r"\?province=57&colour=surveyed&district=5705"))
    expect(page.get_by_role("button", name="Phan hall")).to_be_visible()
    page.get_by_role("button", name="Zoom out").click()
    expect(page).to_have_url(re.compile(r"#9\.\d/19\.\d+/99\.\d+$"))


def test_zooming_in_turns_provinces_into_districts(organisation, manager, open_page):
    add_rows(organisation, 6)
    add_rows(organisation, 6, risk_level="unknown", **CHIANG_MAI)
    page = open_page(manager, DESKTOP, at="/map/#8.0/19.3/99.4")
    expect(page.locator(".province.shade-high, .province.shade-unknown")).to_have_count(2)
    expect(page.locator(".district")).to_have_count(0)
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".district.shade-high, .district.shade-unknown")).to_have_count(2)


def test_an_address_opens_on_its_building(organisation, manager, open_page):
    add_rows(organisation, 40, **PHAN)
    building = make_building(organisation, name="Chosen hall")
    page = open_page(manager, at=f"/map/?building={building.uid}")
    expect(page.locator(".leaflet-popup strong")).to_have_text("Chosen hall")
    expect(page.get_by_role("button", name="Chosen hall")).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("building="))


def test_the_keyboard_reaches_a_building(organisation, building, manager, open_page):
    add_rows(organisation, risk_level="unknown", **CHIANG_MAI)
    page = open_page(manager, DESKTOP, at="/map/#6.0/18/100")
    page.locator("#map").get_by_role("link", name="Chiang Rai").press("Enter")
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
    page.get_by_role("button", name="2,001 buildings").tap()
    page.get_by_role("button", name="2,000 buildings").tap()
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
    expect(page.locator("#map.has-streets")).to_contain_text("Test streets")


def test_places_keep_their_colour_when_the_tile_server_does_not_answer(
    building, manager, open_page, settings
):
    settings.TILE_URL = "/no-tiles/{z}/{x}/{y}.png"
    page = open_page(manager, DESKTOP, at="/map/")
    expect(page.locator(".place-name span", has_text="Thoeng")).to_be_visible()
    expect(page.locator("#map.has-streets")).to_have_count(0)
