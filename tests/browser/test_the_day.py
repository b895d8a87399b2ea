"""The day after an earthquake, from opening a response to erasing its callers, by the screens alone."""

import io

import openpyxl
import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import form, inspecting
from tests.browser.chromium import DESKTOP
from tests.browser.link import link_to
from tests.cast import PASSWORD, jpeg
from tests.workers import one_slot

CALLS = """ชื่ออาคาร,เขต,พิกัด,รายละเอียด,ชื่อผู้แจ้ง,เบอร์โทร
Example Market,จตุจักร,"13.8200, 100.5600",ผนังร้าว,Caller 1,0800000011
Example Tower,จตุจักร,"13.8123, 100.5567",เสาร้าว,Caller 2,0800000012
example tower,จตุจักร,,ตึกถล่มบางส่วน,Caller 3,0800000013
"""
BOARD_POLLS_MS = 15_000


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def follow(page, name):
    press(page, name, "link")


def counts(board, **wanted):
    """Lets the board poll once. It is never reloaded."""
    board.clock.fast_forward(BOARD_POLLS_MS)
    for name, count in wanted.items():
        expect(board.locator(f"#count-{name}")).to_have_text(str(count))


def downloaded(page, name):
    with page.expect_download() as download:
        follow(page, name)
    return io.BytesIO(download.value.path().read_bytes())


def test_the_day(open_page, live_server, officer, tmp_path):
    with link_to(live_server.url) as link, one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        # The office opens a response, and a volunteer scans its code.
        desk = open_page(officer, device=DESKTOP)
        follow(desk, "Earthquakes")
        follow(desk, "Open a response")
        desk.get_by_label("Name of the earthquake").fill("Drill")
        desk.get_by_label("When it struck").fill("2025-03-28T13:20")
        desk.locator("[name=authority]").fill("Example Authority")
        press(desk, "Open the response")
        press(desk, "Make a QR code")
        desk.wait_for_url("**/code/")
        [code] = zxingcpp.read_barcodes(Image.open(io.BytesIO(desk.screenshot())))
        phone = open_page()
        phone.goto(code.text.replace(live_server.url, link.url))
        said = {"name": "Volunteer 1", "phone": "0800000001", "licence": "TEST 1", "password": PASSWORD}
        for name, typed in said.items():
            phone.fill(f"[name={name}]", typed)
        press(phone, "Join")
        expect(phone.get_by_role("heading", level=1)).to_contain_text("Wait for an officer")
        follow(desk, "Back to the volunteers")
        desk.get_by_label("Tick all").check()
        press(desk, "Admit those ticked")

        # Three calls make two cases, the collapse first.
        follow(desk, "Queue")
        follow(desk, "Import calls")
        calls = {"name": "calls.csv", "mimeType": "text/csv", "buffer": CALLS.encode()}
        desk.locator("[type=file]").set_input_files(calls)
        press(desk, "Upload and preview")
        desk.get_by_role("button", name="Import now").click()
        desk.get_by_role("link", name="Show the queue").click(timeout=90_000)
        desk.get_by_text("Give cases to inspectors").click()
        desk.get_by_label("All volunteers").check()
        press(desk, "Divide among these people")
        expect(desk.get_by_text("Cases divided: 2")).to_be_visible()
        board = open_page(officer, device=DESKTOP)
        board.clock.install()
        board.goto(desk.url.removesuffix("queue/"))
        counts(board, waiting=2, collapse=1, unassigned=0, red=0)

        # The volunteer inspects with no signal.
        phone.wait_for_url("**/field/inspections/", timeout=2 * form.PATIENCE_MS)
        phone.reload()
        phone.wait_for_selector("#offline-state[data-state=ready]", timeout=2 * form.PATIENCE_MS)
        expect(phone.locator("#cards h3")).to_have_text(["Example Tower", "Example Market"])
        link.state = "down"
        phone.reload()
        expect(inspecting.card(phone, "Tower")).to_contain_text("0800000013")
        inspecting.start(phone, "Tower")
        inspecting.rate(phone, structure="severe")
        form.add_photo(phone, jpeg(), caption="Column")
        inspecting.finish(phone)
        red = inspecting.printed(phone)
        for words in ("Do not use this building", "Example Tower", "Example Authority", "Volunteer 1"):
            assert words in red.text
        passer_by, sheet = open_page(), red.address.replace(link.url, live_server.url)
        passer_by.goto(sheet)
        expect(passer_by.locator("main")).to_contain_text("does not mean that the building is safe")

        link.state = "up"
        inspecting.go_home(phone)
        inspecting.all_sent(phone)
        counts(board, red=1, waiting=1, collapse=0)
        passer_by.reload()
        expect(passer_by.locator(".placard")).to_contain_text("Do not use this building")
        expect(passer_by.get_by_role("alert")).to_have_count(0)

        # The office sends them back, and red becomes yellow.
        desk.get_by_label("Status").select_option("inspected")
        desk.wait_for_url("**state=inspected**")
        follow(desk, "Example Tower")
        press(desk, "Inspect again")
        press(desk, "Mark as collapsed")  # yellow answers this only if the phone says that its card showed it
        desk.get_by_label("Inspector").select_option(label="Volunteer 1")
        press(desk, "Assign")
        expect(desk.get_by_text("Cases given to Volunteer 1: 1")).to_be_visible()
        case = desk.url
        phone.reload()
        inspecting.start(phone, "Tower")
        expect(phone.locator("#standing")).to_contain_text("Red: do not use")
        inspecting.rate(phone, structure="moderate")
        inspecting.choose(phone, restrictions="Ground floor only")
        inspecting.finish(phone)
        inspecting.go_home(phone)
        inspecting.all_sent(phone)
        counts(board, red=0, yellow=1, disputed=0, waiting=1)
        passer_by.reload()
        expect(passer_by.get_by_role("alert")).to_contain_text("outdated")
        expect(passer_by.locator(".notice-yellow")).to_contain_text("Ground floor only")
        follow(desk, "The building’s page")
        expect(desk.locator(".placard").first).to_contain_text("Ground floor only")
        expect(desk.locator("img[src*='/notices/photos/']")).to_have_count(1)

        # The evening: the reports name no caller, and then nothing does.
        pages = PdfReader(downloaded(board, "Evening report")).pages
        book = openpyxl.load_workbook(downloaded(board, "XLSX"))
        cells = (str(cell) for each in book for row in each.values for cell in row)
        for report in (" ".join(each.extract_text() for each in pages), " ".join(cells)):
            report = " ".join(report.split())
            assert "Example Tower" in report and "Ground floor only" in report
            assert "Caller " not in report and "080000001" not in report
        desk.goto(case)
        expect(desk.locator("main")).to_contain_text("Caller 3")
        follow(desk, "Settings")
        press(desk, "Close the response")
        desk.get_by_role("link", name="Erase personal details").click()
        press(desk, "Erase for good")
        expect(desk.get_by_text("The personal details are erased.")).to_be_visible()
        desk.goto(case)
        expect(desk.locator(".calls li")).to_have_count(2)
        expect(desk.locator("main")).not_to_contain_text("Caller 3")
        expect(desk.locator("main")).not_to_contain_text("080000001")
        phone.reload()
        expect(phone.locator("#no-cards")).to_contain_text("No response is open to you")
        passer_by.reload()
        expect(passer_by.locator(".notice-yellow")).to_be_visible()
