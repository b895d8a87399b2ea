"""The whole loop: assign, survey, send back, correct, approve, map, area report."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from screening.buildings.models import Source, State, Survey
from tests.browser import form
from tests.browser.chromium import DESKTOP
from tests.cast import jpeg, make_building

THAI_LETTERS = {"a": "ฟ", "j": "่", "k": "า", "o": "น", "r": "พ", "x": "ป"}


def press_in_thai(page, letters):
    """The keys that carry these Latin letters, with a Thai layout switched on."""
    keyboard = page.context.new_cdp_session(page)
    for letter in letters:
        key = {"key": THAI_LETTERS[letter], "code": f"Key{letter.upper()}"}
        keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", "text": key["key"], **key})


def check_page(page):
    page.wait_for_load_state()
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def start(phone, shelf, action):
    form.open_home(phone).locator(f"#{shelf} li", has_text="Ban Du").get_by_role("link", name=action).click()
    phone.wait_for_selector("#steps")


def test_assign_survey_send_back_correct_approve_map_and_report(open_page, organisation, surveyor, officer):
    school = make_building(organisation, source=Source.DESK, name="Ban Du School")
    unchecked = make_building(organisation, surveyor=surveyor, name="Unchecked hall", latitude=19.9)
    desk, phone = form.phone_of(open_page, officer, device=DESKTOP), form.phone_of(open_page, surveyor)

    desk.goto(f"{school.get_absolute_url()}#tab-work")
    form.reveal(desk.get_by_label("Who surveys it")).select_option(str(surveyor.uid))
    with desk.expect_navigation():
        desk.get_by_role("button", name="Assign", exact=True).click()

    start(phone, "assignments", "Survey this building")
    form.walk_around(phone, name="Ban Du School", short_columns=True, height_m=10.5, storeys=6)
    form.send(phone)

    desk.goto("/review/")
    expect(desk.locator(".review-row").last).to_contain_text("Storeys against height")
    check_page(desk)
    with desk.expect_navigation():
        press_in_thai(desk, "jjo")
    press_in_thai(desk, "r")
    desk.keyboard.type("Count again, add a photo")
    desk.keyboard.press("Control+Enter")
    expect(desk.locator(".alert-success")).to_have_text("Sent back: Ban Du School.")

    start(phone, "returned", "Put it right")
    expect(phone.locator("#draft-origin")).to_contain_text("Count again, add a photo")
    form.answer(phone, storeys=3)
    form.add_photo(phone, jpeg(), "front", "Street side")
    form.send(phone)

    survey = Survey.objects.get(building=school, source=Source.FIELD)
    desk.goto(f"/review/{survey.uid}/")
    expect(desk.locator(".review-differences tbody tr").first.locator("td")).to_have_text(["6", "3"])
    photo, answers = (desk.locator(part).bounding_box() for part in (".review-photos img", ".review-answers"))
    assert photo["x"] + photo["width"] < answers["x"]
    check_page(desk)
    with desk.expect_navigation():
        desk.keyboard.press("q")
    press_in_thai(desk, "jjx")
    expect(desk.locator("#ticked-count")).to_have_text("1")
    press_in_thai(desk, "a")
    expect(desk.locator(".alert-success")).to_have_text("Approved: Ban Du School.")
    for building in (school, unchecked):
        building.refresh_from_db()
    assert (school.state, school.storeys, unchecked.state) == (State.APPROVED, 3, State.SUBMITTED)

    phone.locator("a[href$='#tab-history']").first.click()
    phone.get_by_role("link", name="Every change").click()
    expect(phone.locator(".review-events")).to_contain_text("Count again, add a photo")
    check_page(phone)

    desk.locator(".sections").get_by_role("link", name="Overview").click()
    desk.get_by_role("button", name="2 buildings here").click()
    expect(desk.get_by_role("button", name="Ban Du School")).to_be_visible()
    expect(desk.locator("#panel .tone-high").locator("dd a")).to_have_text("2")
    expect(desk.locator("#panel")).to_contain_text("Not yet reviewed: 1")

    desk.get_by_role("link", name="Area report").click()
    check_page(desk)
    with desk.expect_download() as download:
        desk.locator("main form[method=post] .btn-primary").click()
    text = " ".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    assert "Ban Du School" in text and "Chiang Rai" in text
    assert "Unchecked hall" in text
