import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from screening.portfolio.maps.filters import all_layers
from tests.browser.chromium import DESKTOP
from tests.cast import make_building
from tests.screening.portfolio.maps.layers import SAMPLE, give_curves


def test_a_layer_is_turned_on_read_and_reported_when_it_fails(monkeypatch, manager, open_page):
    monkeypatch.setitem(all_layers(), "sample", SAMPLE)
    page = open_page(manager, DESKTOP)
    page.goto("/map/?use=school#10.0/19.90000/99.83000")
    page.get_by_text("Layers", exact=True).click()
    page.get_by_label("Sample", exact=True).check()
    page.get_by_text("Layers", exact=True).click()
    expect(page).to_have_url(re.compile(r"\?use=school&layer_sample=on#10.0/19.9"))
    expect(page.locator(".layer-shape")).to_have_count(2)
    page.locator(".leaflet-layer-areas-pane path").click()
    expect(page.locator(".leaflet-popup")).to_contain_text("Soft ground")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="<b>Well</b>, Bad").press("Enter")
    expect(page.locator(".leaflet-popup").last).to_contain_text("<i>dry</i>")
    expect(page.locator(".map-problem")).to_be_hidden()
    page.route("**/map/layers/**", lambda route: route.abort())
    page.get_by_role("button", name="Zoom out").click()
    expect(page.locator(".map-problem")).to_be_visible()


def test_buildings_at_one_spot_are_listed_by_their_chance_on_a_phone(organisation, manager, open_page):
    weak = make_building(organisation, name="Weak hall")
    give_curves(weak, dbe_ds3=0.7)
    make_building(organisation)
    page = open_page(manager)
    page.goto("/map/?province=57&layer_fragility=dbe_ds3")
    page.get_by_role("button", name="at least 50% (1), Not simulated: unknown (1)").click()
    expect(page.locator("#map .marker")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect(page.locator(".leaflet-popup")).to_have_css("opacity", "1")  # it fades in
    violations = Axe().run(page).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []
    expect(page.locator(".leaflet-popup a", has_text="Weak hall")).to_have_attribute(
        "href", weak.get_absolute_url()
    )
