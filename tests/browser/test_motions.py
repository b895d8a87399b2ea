from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.screening.analysis.motions.files import at2, wave


def assert_fit_for_a_phone(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    violations = Axe().run(page).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []


def test_upload_a_suite_and_compare_it_with_a_site(engineer, open_page):
    page = open_page(engineer)
    page.goto("/motions/")
    page.get_by_label("Name of the suite").fill("Northern set")
    page.get_by_label("Record files").set_input_files(
        [{"name": f"{peak}.AT2", "mimeType": "text/plain", "buffer": at2(wave(peak))} for peak in (0.1, 0.4)]
    )
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("District").select_option("5705")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator(".plot-legend")).to_contain_text("Design spectrum")
    expect(page.locator(".plot polyline")).to_have_count(4)
    assert_fit_for_a_phone(page)


def test_paste_counts_mend_a_row_and_download_the_curves(engineer, open_page):
    page = open_page(engineer)
    page.goto("/motions/fit/")
    counts, fit = page.get_by_label("Counts", exact=True), page.get_by_role("button", name="Fit the curves")
    counts.fill("im\tDS0\tDS1\n0.5\t15\tx\n2\t5\t15")
    fit.click()
    expect(page.get_by_role("alert")).to_contain_text("Row 2")
    counts.fill(counts.input_value().replace("x", "5"))
    fit.click()
    expect(page.locator(".plot polygon")).to_have_count(1)
    assert_fit_for_a_phone(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert "DS1,true" in download.value.path().read_text()
