from playwright.sync_api import expect

from tests.browser.checks import scrolls_sideways, serious_faults
from tests.browser.chromium import DESKTOP
from tests.cast import PASSWORD


def check(page):
    assert serious_faults(page) == []
    assert not scrolls_sideways(page)


def test_a_volunteer_joins_waits_is_admitted_and_comes_back_on_another_phone(open_page, officer):
    desk = open_page(officer, device=DESKTOP)
    desk.clock.install()
    desk.get_by_role("link", name="Earthquakes").click()
    desk.get_by_role("link", name="Open a response").click()
    desk.get_by_label("Name of the earthquake").fill("Drill")
    desk.get_by_label("When it struck").fill("2025-03-28T13:20")
    check(desk)
    desk.get_by_role("button", name="Open the response").click()
    check(desk)
    desk.get_by_role("button", name="Make a QR code").click()
    check(desk)
    code = desk.inner_text("#link")
    desk.get_by_role("link", name="Back to the volunteers").click()

    phone = open_page(locale="th-TH", service_workers="block")
    phone.clock.install()
    phone.goto(code)
    check(phone)
    said = {"name": "อาสาสมัคร 1", "phone": "๐๘๐-๐๐๐-๐๐๐๑", "licence": "สย.๑", "password": PASSWORD}
    for name, typed in said.items():
        phone.fill(f"[name={name}]", typed)
    phone.get_by_role("button", name="เข้าร่วม").click()
    expect(phone.get_by_role("heading", level=1)).to_contain_text("รอเจ้าหน้าที่")
    check(phone)

    desk.clock.run_for(11_000)
    desk.get_by_role("link", name="Show the new arrivals: 1").click()
    expect(desk.get_by_role("link", name="0800000001")).to_be_visible()
    desk.get_by_label("Tick all").check()
    check(desk)
    desk.set_viewport_size({"width": 360, "height": 740})
    desk.get_by_text("More", exact=True).click()
    check(desk)
    desk.get_by_role("button", name="Admit those ticked").click()
    check(desk)
    phone.clock.run_for(11_000)
    phone.wait_for_url("**/field/inspections/")
    expect(phone.locator(".account-link")).to_have_text("อาสาสมัคร 1")
    expect(phone.locator(".site-nav nav a:visible")).to_have_count(0)

    other = open_page(service_workers="block")
    other.goto("/")
    other.get_by_label("Username").fill("080 000 0001")
    other.get_by_label("Password").fill(PASSWORD)
    other.get_by_role("button", name="Sign in").click()
    expect(other.locator(".account-link")).to_have_text("อาสาสมัคร 1")

    desk.get_by_role("link", name="Settings").click()
    desk.get_by_role("button", name="Close the response").click()
    check(desk)
    other.goto("/")
    expect(other.get_by_role("heading", level=1)).to_have_text("The response has ended")
    check(other)
    desk.goto("/")
    desk.set_viewport_size(DESKTOP["viewport"])
    desk.get_by_role("link", name="Earthquakes").click()
    desk.get_by_role("link", name="Drill").click()
    expect(desk.get_by_role("link", name="Board")).to_have_attribute("aria-current", "page")
