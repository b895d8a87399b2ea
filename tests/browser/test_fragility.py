from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED
from tests.workers import one_slot


def check_page(page):
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def see_result(page):
    page.get_by_role("link", name="See the result").click(timeout=180_000)
    return page.locator("[data-chances]").inner_text()


def test_an_engineer_runs_a_school_then_edits_its_model(open_page, organisation, engineer, tmp_path):
    school = make_building(organisation, MEASURED)
    page = open_page(engineer)
    with one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        page.goto(f"{school.get_absolute_url()}#tab-curves")
        page.get_by_role("main").get_by_role("link", name="Fragility curves").click()
        page.get_by_role("button", name="Run from the survey").click()
        surveyed = see_result(page)
        for fold in ("Records by damage state", "Pushover curves", "The storey model"):
            page.get_by_role("heading", name=fold).click()
        expect(page.get_by_role("main").get_by_role("figure")).to_have_count(4)
        check_page(page)

        page.get_by_role("link", name="Edit the model").click()
        page.get_by_label("Storey 2, Mass (t)").fill("20")
        page.get_by_label("Storey 1, Height (m)").fill("tall")
        with page.expect_request("**/edit/") as sent:
            page.get_by_role("button", name="Run this model").click()
        assert "springs" not in sent.value.post_data
        expect(page.get_by_role("alert")).to_contain_text("Storey 1, Height (m): Enter a number.")
        check_page(page)
        page.get_by_label("Storey 1, Height (m)").fill("4.35")
        page.get_by_role("button", name="Run this model").click()
        edited = see_result(page)

    assert edited != surveyed
    assert school.fragility_runs.get(is_latest=True).edited_model["y"]["storeys"][1]["mass_t"] == 20
    page.get_by_role("link", name=str(school)).click()
    expect(page.get_by_text("The model was edited by engineer.")).to_be_visible()
    assert page.locator("[data-chances]").inner_text() == edited
