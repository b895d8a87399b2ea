from axe_playwright_python.sync_playwright import Axe
from openpyxl import Workbook
from playwright.sync_api import expect

from screening.buildings.models import Building
from screening.files.limits import MAX_BYTES
from tests.browser.checks import serious_faults
from tests.workers import one_slot

ROWS = [
    ["บัญชีโรงเรียนในสังกัด ปี 2568"],
    [],
    ["ป้าย", "อำเภอ", "จังหวัด", "จำนวนชั้น", "ละติจูด", "ลองจิจูด"],
    ["โรงเรียนบ้านดู่", "เมืองเชียงราย", "เชียงราย", "๒", 19.97, 99.85],
    ["โรงเรียนแม่จัน", "แม่จัน", "เชียงราย", 3, 20.14, 99.85],
    ["โรงเรียนป่าตาล", "ขุนตาล", "เชียงราย", "หลาย", 19.83, 100.26],
]


def test_an_excel_list_is_previewed_imported_and_undone(open_page, officer, tmp_path):
    book = Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(tmp_path / "โรงเรียน.xlsx")
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(MAX_BYTES + 1)

    with one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        page = open_page(officer, at="/imports/")
        page.get_by_label("Your list").set_input_files(tmp_path / "huge.csv")
        expect(page.get_by_role("alert")).to_contain_text("larger than 200 MB")
        page.get_by_label("Your list").set_input_files(tmp_path / "โรงเรียน.xlsx")
        page.get_by_role("button", name="Upload and preview").click()

        expect(page.get_by_text("To add (2)")).to_be_visible()
        page.wait_for_load_state()
        page.get_by_text("Change how the file is read").click()
        page.get_by_label("ป้าย").select_option("name")
        expect(page.get_by_role("cell", name="โรงเรียนบ้านดู่")).to_be_visible()
        assert Axe().run(page).response["violations"] == []
        assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
        page.get_by_label("Building use").select_option("school")
        expect(page.get_by_text("Building use: School")).to_be_visible()
        page.get_by_role("button", name="Import now").click()

        expect(page.get_by_role("link", name="See the map")).to_be_visible(timeout=90_000)
        assert sorted(Building.objects.visible_to(officer).values_list("name", "use", "latitude")) == [
            ("โรงเรียนบ้านดู่", "school", 19.97),
            ("โรงเรียนแม่จัน", "school", 20.14),
        ]
        assert serious_faults(page) == []
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the refused rows").click()
        assert "โรงเรียนป่าตาล" in download.value.path().read_text("utf-8-sig")

        page.get_by_role("link", name="Undo this import").click()
        page.wait_for_url("**/undo/")
        assert serious_faults(page) == []
        page.get_by_role("button", name="Yes, undo it").click()
        expect(page.get_by_role("status")).to_contain_text("2 removed", timeout=90_000)
    assert not Building.objects.visible_to(officer).exists()
