"""The sample province, from a budget to the brief and the follow-ups."""

from django.core.management import call_command
from playwright.sync_api import expect
from pypdf import PdfReader

from screening.buildings.models import FollowUp, Plan
from tests.browser.checks import serious_faults


def check(page):
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_from_a_budget_to_the_brief_and_the_follow_ups(open_page, admin, manager):
    call_command("samples", language="en")
    page = open_page(manager, at="/plans/")
    page.get_by_label("Budget (million baht)").fill("50")
    page.click(".filter-bar summary")
    page.select_option("#id_province", "57")
    page.keyboard.press("Escape")
    expect(page.locator(".filter-chip")).to_contain_text("Chiang Rai")
    check(page)
    page.get_by_role("button", name="Make the plan").click()

    expect(page.locator("h1")).to_have_text("Chiang Rai")
    plan = Plan.objects.get()
    assert 49e6 < plan.totals["cost_baht"] <= 50e6
    assert plan.totals["deaths_avoided_50y"] > plan.totals["worst_first"]["deaths_avoided_50y"]
    assert plan.totals["high_after"] < plan.totals["high"]
    expect(page.locator(".figure-card").first).to_contain_text(str(plan.works.count()))
    expect(page.locator("small-map .leaflet-container")).to_have_count(2)
    check(page)

    page.locator("summary", has_text="Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="brief, in English").click()
    first, second = (sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    assert "50 million baht" in first
    assert f"{plan.totals['cost_baht']:,}" in second

    page.locator("summary", has_text="Accept").click()
    page.get_by_label("Owner").fill("Provincial works office")
    page.get_by_role("button", name="Accept and start the follow-ups").click()
    page.get_by_role("link", name="See the follow-ups").click()
    expect(page.locator("#results")).to_contain_text("Provincial works office")
    noted = FollowUp.objects.filter(current=True, note__startswith="In an accepted plan")
    assert set(noted.values_list("building", flat=True)) == plan.after_works().keys()
