from playwright.sync_api import expect

from screening.buildings.models import Assignment
from tests.browser.checks import serious_faults
from tests.cast import make_campus_record


def test_an_officer_ticks_and_assigns_campuses_on_a_phone(open_page, organisation, officer, surveyor):
    for name, district in [("Phan school", "พาน"), ("Mae Chan school", "แม่จัน"), ("Thoeng school", "เทิง")]:
        make_campus_record(organisation, name, district=district)
    page = open_page(officer, at="/assignments/queue/")
    page.get_by_label("Tick every row on this page").check()
    page.get_by_label("Phan school").uncheck()
    expect(page.locator("#ticked-count")).to_have_text("(2)")
    page.get_by_role("button", name="Assign", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("Choose who surveys them.")
    expect(page.locator("#ticked-count")).to_have_text("(2)")
    page.get_by_label("Who surveys it").select_option(label=str(surveyor))
    page.get_by_role("button", name="Assign", exact=True).click()
    expect(page.get_by_text("Records assigned to surveyor: 2.")).to_be_visible()
    assert {each.campus.name for each in Assignment.objects.all()} == {"Mae Chan school", "Thoeng school"}
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert serious_faults(page) == []

    page.get_by_label("Assigned to").select_option(label="Nobody yet")
    expect(page.locator("#queue tbody tr")).to_have_count(1)
    expect(page.locator("#ticked-count")).to_have_text("(0)")
    page.get_by_label("Tick every row on this page").check()
    page.get_by_label("Who surveys it").select_option(label=str(officer))
    page.get_by_role("button", name="Assign", exact=True).click()
    expect(page.get_by_text("No waiting record matches")).to_be_visible()
    assert Assignment.objects.get(surveyor=officer).campus.name == "Phan school"

    page.goto("/map/?province=57")
    expect(page.locator("#unplaced")).to_contain_text("3")
