import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from screening.buildings.surveys.photos import add_photo
from tests.browser.chromium import PHONE
from tests.cast import jpeg, make_building

SMALL_PHONE = {**PHONE, "viewport": {"width": 360, "height": 740}}


@pytest.mark.parametrize("locale", ["en-GB", "th-TH"])
def test_reads_on_a_small_phone_and_downloads_its_report(open_page, surveyor, locale):
    members = {"upper_floor_area_m2": 313.2, "column_area_m2": 2.16, "infill_solid_x_m2": 1.8}
    long_text = {"notes": "ก" * 400, "campus": "x" * 100}
    building = make_building(
        surveyor.organisation, surveyor=surveyor, reference="B-1", **members, **long_text
    )
    add_photo(building.survey, io.BytesIO(jpeg()), tag="front", caption="x" * 100)
    page = open_page(surveyor, SMALL_PHONE, locale, at=building.get_absolute_url())

    expect(page.locator(".verdict-level .evaluation-needed")).to_be_visible()
    expect(page.locator(".score-cards > li")).to_have_count(6)
    expect(page.locator(".lead-photo")).not_to_have_js_property("naturalWidth", 0)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.click("[data-method=tohoku] a")
    expect(page.locator("#tohoku h3")).to_be_in_viewport()
    expect(page.locator("#tohoku svg")).to_be_visible()

    with page.expect_download() as download:
        page.click("a:has-text('PDF')")
    assert re.fullmatch(
        rf"quakescreen-\d{{4}}-00001-B-1-{locale[:2]}\.pdf", download.value.suggested_filename
    )
    assert "B-1" in PdfReader(download.value.path()).pages[0].extract_text()
