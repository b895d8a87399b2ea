"""The main job, from sign-in to PDF, on a phone."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import form
from tests.cast import jpeg


@pytest.mark.parametrize(("locale", "high_risk"), [("en-GB", "High risk"), ("th-TH", "เสี่ยงสูง")])
def test_survey_read_scores_find_on_map_and_download(open_page, surveyor, locale, high_risk):
    page = form.open_form(form.sign_in(open_page(locale=locale), surveyor))
    form.walk_around(page, name="Ban Du School", short_columns=True)
    form.add_photo(page, jpeg("red"), "front", "Street side")
    form.add_photo(page, jpeg("blue"), "defect", "Cracked column")
    form.send(page)

    building_url = page.url
    expect(page.locator("main .level").first).to_have_text(high_risk)
    # The study prints 0.5 and -0.4 for this school.
    expect(page.locator("main")).to_contain_text(re.compile(r"FEMA P-154.*?0\.5.*?[-−]0\.4", re.S))
    shown = page.locator("main img[src*='/surveys/photos/']")
    assert len({photo.get_attribute("src") for photo in shown.all()}) == 2

    page.goto("/map/")
    page.get_by_role("button", name="Ban Du School").click()
    page.locator(".leaflet-popup-content a").click()
    expect(page).to_have_url(building_url)

    with page.expect_download() as download:
        page.locator("a[href*='.pdf']").first.click()
    pages = PdfReader(download.value.path()).pages
    text = " ".join(sheet.extract_text() for sheet in pages)
    for expected in ("Ban Du School", "FEMA P-154", "0.5", "Street side", "Cracked column", "2564"):
        assert expected in text
    assert len({image.data for sheet in pages for image in sheet.images}) == 2
