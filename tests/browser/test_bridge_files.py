from playwright.sync_api import expect

from screening.core.models import Job
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.screening.exchange.bridge_files.lists import as_csv, assess_all, row
from tests.workers import run_here


def test_an_engineer_imports_piers_and_compares_them(open_page, engineer):
    page = open_page(engineer, at="/bridges/")

    def is_usable():
        assert serious_faults(page) == []
        assert not scrolls_sideways(page)

    page.get_by_role("link", name="Import bridges").click()
    content = as_csv(row(), row(pier="P2", diameter_mm=1.5))
    page.get_by_label("Your list of piers").set_input_files(
        {"name": "piers.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.get_by_text("Refused rows (1)", exact=True)).to_be_visible()
    is_usable()
    page.get_by_role("button", name="Import now").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_here(Job.objects.get())
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the refused rows").click()
    assert download.value.suggested_filename == "piers-refused.csv"

    assess_all(engineer)
    page.goto("/bridges/ranking/")
    expect(page.get_by_role("row", name="สะพานทดสอบ")).to_contain_text("Falls short")
    is_usable()
    page.get_by_role("link", name="By region and design period").click()
    expect(page.get_by_role("img", name="DCR by region")).to_be_visible()
    is_usable()
