from zipfile import ZipFile

from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.cast import make_building
from tests.workers import one_slot


def test_a_zip_of_the_filtered_list_is_started_followed_and_downloaded(
    open_page, organisation, manager, tmp_path
):
    make_building(organisation, reference="S1")
    make_building(organisation, reference="other", use=None)
    page = open_page(manager, at="/buildings/?use=school")
    page.get_by_text("For this list").click()
    page.get_by_role("button", name="Reports as one ZIP").click()
    expect(page.get_by_role("status")).to_contain_text("No worker is running")
    with one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        expect(page.get_by_role("status")).to_contain_text("Reports in the ZIP: 1 of 1.", timeout=90_000)
    assert serious_faults(page) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    with ZipFile(download.value.path()) as archive:
        assert archive.namelist() == ["0001-quakescreen-S1-en.pdf"]
        assert archive.read(archive.namelist()[0]).startswith(b"%PDF")
    page.goto("/jobs/")
    assert serious_faults(page) == []
