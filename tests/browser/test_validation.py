from playwright.sync_api import expect

from screening.analysis.models import DamageComparison
from screening.core.models import Job
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.screening.analysis.validation.surveys import SURVEY


def test_an_engineer_goes_from_a_building_to_the_evidence_and_uploads_a_survey(open_page, building, engineer):
    page = open_page(engineer, at=f"{building.get_absolute_url()}#tab-working")
    page.get_by_role("link", name="How well do these scores").click()
    expect(page.locator("[data-method=priority_index]").first).to_contain_text("0.652")
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("link", name="Try another damage survey").click()
    file = {"name": "quake.csv", "mimeType": "text/csv", "buffer": SURVEY.encode()}
    page.get_by_label("Damage survey").set_input_files(file)
    page.get_by_role("button", name="Compare the file").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Check the methods")
    assert DamageComparison.objects.get().job == Job.objects.get(size=3)
