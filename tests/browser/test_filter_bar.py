import re

from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.rows import add_rows
from tests.screening.bridges.made import make_bridge


def test_a_filter_applies_at_once_and_the_export_follows_it(open_page, organisation, manager):
    add_rows(organisation, 2, name="North hall")
    add_rows(organisation, name="Nan shed", province="55", district="5501", risk_level="low")
    page = open_page(manager, at="/buildings/")
    rows = page.locator("#results tbody tr")
    page.click(".filter-bar summary")
    page.get_by_label("Province").click()  # a tap on what the button unfolded must not fold it again
    page.get_by_label("Province").select_option("57")
    expect(rows).to_have_count(2)
    page.get_by_label("District").select_option("5701")
    expect(page).to_have_url(re.compile(r"\?province=57&district=5701$"))
    page.get_by_label("Province").select_option("55")
    expect(rows).to_contain_text(["Nan shed"])
    expect(page.locator("#page-actions [name=query]").first).to_have_value("province=55")
    assert serious_faults(page) == []

    search = page.get_by_label("Name, reference or place")
    search.press_sequentially("hall")
    expect(page.get_by_text("No building matches")).to_be_visible()
    expect(search).to_be_focused()
    page.go_back()
    expect(rows).to_contain_text(["Nan shed"])


def test_old_results_never_stand_under_a_new_filter(open_page, organisation, manager):
    add_rows(organisation)
    page = open_page(manager, at="/buildings/")
    page.context.clear_cookies()
    page.click(".filter-bar summary")
    page.get_by_label("Risk", exact=True).select_option("low")
    expect(page).to_have_url(re.compile("sign-in"))


def test_the_bridges_filter_applies_at_once_and_their_tabs_follow_it(open_page, organisation, officer):
    make_bridge(organisation)
    page = open_page(officer, at="/bridges/")
    page.click(".filter-bar summary")
    page.get_by_label("Province").select_option("55")
    expect(page.get_by_text("No bridge matches.")).to_be_visible()
    expect(page.get_by_label("District")).to_be_enabled()
    expect(page.get_by_role("link", name="Ranked list")).to_have_attribute("href", re.compile("province=55$"))
