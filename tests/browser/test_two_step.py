import base64

from django_otp.oath import totp
from playwright.sync_api import expect

from tests.browser.checks import scrolls_sideways, serious_faults
from tests.cast import PASSWORD


def test_turn_on_two_step_sign_in_and_use_a_recovery_code(open_page, officer):
    page = open_page(officer, at="/accounts/profile/")
    page.get_by_role("link", name="Set up two-step sign-in").click()
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)
    assert page.get_by_alt_text("QR code").evaluate("(image) => image.naturalWidth")
    key = base64.b32decode(page.locator("#key").inner_text().replace(" ", ""))
    page.get_by_label("Current password").fill(PASSWORD)
    page.get_by_label("6-digit code").fill(f"{totp(key):06}")
    page.get_by_role("button", name="Turn on").click()
    recovery_code = page.locator("#link").inner_text().split()[0]

    page.get_by_role("link", name="Back to your account").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("Username").fill(officer.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Code", exact=True).fill(recovery_code)
    with page.expect_navigation():
        page.get_by_role("button", name="Sign in").click()
    page.goto("/accounts/profile/two-step/")
    expect(page.locator("main")).to_contain_text("Recovery codes left: 9")
