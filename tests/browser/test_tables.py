from django.urls import reverse
from playwright.sync_api import expect

from screening.buildings.surveys.review import approve
from tests.browser.checks import serious_faults
from tests.cast import make_building
from tests.screening.buildings.tables.test_switching import HARSH, SOUND


def check(page):
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_table_is_applied_and_reaches_an_open_form(open_page, organisation, admin, officer):
    building = make_building(organisation, SOUND)
    approve(building.survey, officer)
    page = open_page(admin, at="/tables/", service_workers="block")
    form = page.context.new_page()
    form.goto(f"{reverse('field:form')}?survey={building.survey.uid}")
    score = form.locator("#live-score [data-method=dpt]")
    expect(score).to_contain_text("Meets the cut-off")

    check(page)
    content = f"region,building_type,item,value\n{HARSH}".encode()
    page.set_input_files("[name=file]", {"name": "dpt.csv", "mimeType": "text/csv", "buffer": content})
    page.fill("[name=source]", "Test table")
    page.click("text=See what would change >> nth=-1")
    page.wait_for_selector("text=Apply this table")
    check(page)
    page.click("text=Apply this table")
    page.click("text=wait for a reviewer")
    page.wait_for_selector("text=Acknowledge all")
    check(page)

    form.context.set_offline(True)
    form.context.set_offline(False)
    expect(score).to_contain_text("Under the cut-off")
