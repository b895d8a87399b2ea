from playwright.sync_api import expect

from screening.accounts.setup import first_admin_link
from tests.browser.chromium import DESKTOP
from tests.browser.form import sign_in
from tests.cast import PASSWORD


def create_account(page, username):
    page.fill("[name=name]", username)
    page.fill("[name=username]", username)
    page.fill("[name=new_password1]", PASSWORD)
    page.fill("[name=new_password2]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=new_password2]", "Enter")


def test_first_admin_invites_a_surveyor_then_disables_them(open_page):
    desk = open_page(device=DESKTOP, permissions=["clipboard-read", "clipboard-write"])
    desk.goto(first_admin_link())
    desk.get_by_label("Organisation").fill("Test municipality")
    create_account(desk, "admin")
    desk.click(".own-menu summary")
    desk.get_by_role("link", name="People", exact=True).click()
    desk.get_by_role("link", name="Invite someone").click()
    desk.get_by_role("button", name="Make the invitation link").click()
    desk.get_by_role("button", name="Copy the link").click()
    expect(desk.get_by_role("status")).to_have_text("Copied.")

    phone = open_page(locale="th-TH")
    phone.goto(desk.evaluate("navigator.clipboard.readText()"))
    expect(phone.locator("main")).to_contain_text("ในบทบาทผู้สำรวจ")
    create_account(phone, "surveyor")
    expect(phone.locator("main")).to_contain_text("บัญชีของคุณพร้อมใช้งานแล้ว")

    desk.get_by_role("link", name="Back to people").click()
    desk.get_by_role("link", name="surveyor").click()
    desk.get_by_role("button", name="Disable this account").click()
    expect(desk.get_by_role("status")).to_have_text("surveyor is disabled and signed out.")
    phone.reload()
    expect(phone.get_by_role("heading", level=1)).to_have_text("เข้าสู่ระบบ")


def test_sign_in_and_out_on_a_phone(open_page, surveyor):
    page = sign_in(open_page(service_workers="block"), surveyor)
    page.get_by_role("link", name="surveyor", exact=True).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")
    page.goto("/accounts/profile/")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")
