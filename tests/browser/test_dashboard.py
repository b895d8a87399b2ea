from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.cast import make_building


def test_a_manager_follows_up_the_worst_building(open_page, organisation, surveyor, manager):
    make_building(organisation, surveyor=surveyor, name="Small block", campus="North", occupants=40)
    make_building(organisation, surveyor=surveyor, name="Main hall", campus="North", occupants=900)
    page = open_page(manager, at="/dashboard/")

    def check_and_follow(link):
        assert serious_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        with page.expect_navigation():
            page.get_by_role("link", name=link).first.click()

    check_and_follow("Strengthen first")
    check_and_follow("Main hall")
    page.get_by_role("main").get_by_role("link", name="Follow-up", exact=True).click()
    check_and_follow("Start a follow-up")
    page.get_by_label("Date").fill("2024-01-31")
    page.get_by_role("button", name="Save this step").click()
    expect(page.get_by_role("region", name="Follow-up")).to_contain_text("Overdue")
    page.goto("/dashboard/follow-up/")
    check_and_follow("Main hall")
