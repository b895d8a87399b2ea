import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.checks import scrolls_sideways, serious_faults
from tests.workers import one_slot

TYPED = {
    "Bridge reference": "CR-118",
    "Bridge name": "Kok crossing",
    "Year built": "2533",
    "Span lengths": "20, 20",
    "Latitude": "19.92",
    "Longitude": "99.83",
    "Column height": "8",
    "Diameter": "1500",
    "Number of bars": "300",
    "Bar diameter": "28",
    "Cover to bar centre": "80",
    "Concrete strength": "28",
    "Bar yield strength": "400",
    "Tie diameter": "12",
    "Tie spacing": "200",
    "Tie yield strength": "240",
    "Structure's weight": "3500",
    "Surfacing": "350",
    "Spans at the pier": "20, 20",
    "Traffic lanes": "2",
}


def check_page(page):
    assert serious_faults(page) == []
    assert not scrolls_sideways(page)


def test_an_engineer_enters_a_bridge_runs_it_finds_it_on_the_map_and_prints_it(open_page, engineer, tmp_path):
    with one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        page = open_page(engineer, at="/bridges/")
        page.get_by_role("link", name="Add a bridge").click()
        page.get_by_label("Importance").select_option("essential")
        page.get_by_label("Province").select_option(label="Chiang Rai")
        page.get_by_label("District").select_option("5701")
        for label, text in TYPED.items():
            page.get_by_label(re.compile(f"^{label}")).fill(text)
        drawn = page.locator(".live-section")
        expect(drawn).to_contain_text("The bars do not fit.")

        page.get_by_label("Shape").select_option("rectangular")
        expect(page.get_by_label("Number of bars")).to_be_hidden()
        for label, text in {
            "Width (mm)": "2000",
            "Depth (mm)": "900",
            "width face": "8",
            "depth face": "4",
        }.items():
            page.get_by_label(label).fill(text)
        expect(drawn.locator("circle")).to_have_count(20)
        page.get_by_label("Shape").select_option("circular")

        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.get_by_role("alert")).to_contain_text("Number of bars: The bars do not fit")
        check_page(page)
        page.get_by_label("Number of bars").fill("32")
        expect(drawn.locator("circle")).to_have_count(32)
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.locator("#verdict")).to_contain_text("Not assessed")
        page.get_by_role("button", name="Assess the piers").click()
        page.get_by_role("link", name="See the result").click(timeout=180_000)

    expect(page.locator("#verdict")).to_contain_text("DCR 1.63")
    check_page(page)
    page.get_by_role("link", name="Show on the map").click()
    page.locator("#map .marker").click()
    expect(page.locator(".leaflet-popup")).to_contain_text("1.63")
    page.locator(".leaflet-popup").get_by_role("link", name="Open").click()
    page.get_by_role("link", name="Pier P1").click()
    expect(page.locator("#verdict")).to_contain_text("Brittle failure")
    check_page(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    assert "Kok crossing" in PdfReader(download.value.path()).pages[0].extract_text()
