from tests.browser.checks import serious_faults
from tests.cast import make_building, make_campus_record


def test_exports_the_filtered_list_from_a_phone(open_page, officer):
    make_building(officer.organisation, name="Ward", use="hospital")
    make_campus_record(officer.organisation, "โรงเรียนพานพิทยาคม", use="school")
    page = open_page(officer, at="/buildings/?use=school")
    page.get_by_text("Export this list").click()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert serious_faults(page) == []
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    _, row = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert "โรงเรียนพานพิทยาคม" in row
