from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.test_fragility import check_page
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED
from tests.screening.analysis.frames.frames import needs_opensees, two_records, work


@needs_opensees
def test_an_engineer_describes_a_frame_and_follows_its_run(open_page, organisation, engineer):
    kiosk = make_building(organisation, MEASURED)
    two_records(engineer)
    page = open_page(engineer, at=reverse("fragility:building", args=[kiosk.uid]))
    page.get_by_role("link", name="Open the detailed frame").click()
    page.get_by_role("link", name="Describe the frame").click()
    expect(page.get_by_role("img", name="Plan, storey 1")).to_be_visible()

    page.get_by_label("Spans along x").fill("4")
    page.get_by_label("Spans along y").fill("4")
    page.get_by_label("Storey heights").fill("3")
    page.get_by_role("button", name="Draw the frame").click()
    expect(page.get_by_role("alert")).to_contain_text("The frame has only 2 of these.")
    check_page(page)
    while (remove := page.get_by_role("button", name="Remove: Infill panels")).count():
        with page.expect_navigation():
            remove.last.click()
    page.get_by_role("button", name="Save this version").last.click()
    expect(page.get_by_role("img", name="Elevation along x, line 1, 2")).to_be_visible()

    page.get_by_label("Earthquake records").select_option(label="Two bursts")
    page.get_by_label("Intensities").fill("2")
    page.get_by_role("button", name="Run this frame").click()
    page.get_by_role("button", name="Cancel the run").click()
    page.get_by_role("button", name="Resume the run").click()
    expect(page.get_by_role("button", name="Cancel the run")).to_be_visible()
    work()
    expect(page.get_by_text("Analyses done: 4 of 4")).to_be_visible()
    expect(page.get_by_role("img", name="Fragility curves of the detailed frame")).to_be_visible()
    check_page(page)
