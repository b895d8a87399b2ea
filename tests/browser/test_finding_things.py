"""From the home page to each role's main job, by mouse and by keyboard."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.browser.chromium import DESKTOP, PHONE
from tests.cast import make_building, make_user


@pytest.mark.parametrize(
    ("role", "clicks", "job"),
    [
        ("surveyor", ["main a[href='/field/']"], "#survey"),
        ("officer", ["text=Start reviewing"], "button[value=approved]"),
        ("manager", ["nav >> text=Plan", "main tbody a"], "text=Download PDF"),
        ("national", ["nav >> text=Plan"], "main tbody a"),
        ("engineer", ["text=Run all these buildings"], "#job"),
        ("admin", [".own-menu summary", "nav >> text=People"], "text=Invite someone"),
    ],
)
def test_each_role_reaches_its_main_job_in_two_clicks(open_page, organisation, surveyor, role, clicks, job):
    make_building(organisation, surveyor=surveyor)
    page = open_page(make_user(organisation, role, "newcomer"), DESKTOP, service_workers="block")
    for target in clicks:
        page.locator(target).first.click()
    expect(page.locator(job).first).to_be_visible()


def tab_to(page, target):
    """Presses Tab until the focus is on the target, then Enter."""
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("(element) => element === document.activeElement"):
            return page.keyboard.press("Enter")
    pytest.fail(f"Tab never reached {target}")


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_menu_tabs_and_drop_downs_work_by_keyboard(open_page, building, officer, device):
    page = open_page(officer, device, at=building.get_absolute_url(), service_workers="block")
    main = page.get_by_role("main")
    tab_to(page, main.get_by_role("link", name="Law", exact=True))
    expect(page.get_by_role("heading", name="Regulation", exact=True)).to_be_visible()
    expect(page.locator(".verdict")).to_be_hidden()
    tab_to(page, main.get_by_role("link", name="History", exact=True))
    expect(page.get_by_role("heading", name="Survey history")).to_be_visible()

    page.goto(building.get_absolute_url())
    tab_to(page, main.locator(".drop-down > summary"))
    assert serious_faults(page) == []
    page.keyboard.press("Escape")
    expect(main.get_by_role("link", name="See on the map")).to_be_hidden()
    page.keyboard.press("Enter")
    tab_to(page, main.get_by_role("link", name="See on the map"))
    expect(page).to_have_url(re.compile("/map/"))

    page.goto("/review/")
    with page.expect_navigation():
        tab_to(page, page.get_by_role("link", name="Assign", exact=True))
    expect(page.get_by_role("heading", level=1)).to_have_text("Survey queue")
    tab_to(page, page.locator(".own-menu > summary"))
    assert serious_faults(page) == []
    tab_to(page, page.get_by_role("link", name="Jobs"))
    expect(page.get_by_role("heading", level=1)).to_have_text("Jobs")


def test_a_click_elsewhere_closes_a_drop_down(open_page, building, officer):
    page = open_page(officer, DESKTOP, at="/buildings/")
    page.get_by_text("Export this list").click()
    page.get_by_text("For this list").click()
    expect(page.locator(".drop-down[open] > summary")).to_have_text(["For this list"])
    page.get_by_role("heading", level=1).click()
    expect(page.locator(".drop-down[open]")).to_have_count(0)
